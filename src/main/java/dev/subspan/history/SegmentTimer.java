package dev.subspan.history;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.subspan.engine.Segment;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Joins a model's segments, which count samples, to the samples' times: it cuts them at each break that a {@link
 * SampleClock} finds, and says what time each accounts for.
 */
public final class SegmentTimer {

    /** As for a {@link SampleClock}. */
    public record Options(long maxGap, long today) {}

    /** From this position on, first answers had this id. */
    record Guess(long position, int cluster) {}

    /**
     * All that it knows, to be stored.
     *
     * @param placed how many samples have been put in a segment, or found to be in none
     * @param news the model's starts and ends that lie ahead of them
     * @param current the start of the model's segment that they are in
     * @param open the part of it whose start has been handed out
     * @param lastEnded the latest part whose end has
     * @param distances null but for an object that moves
     */
    public record State(
            long placed,
            SampleClock.State clock,
            List<Segment> news,
            @Nullable Segment current,
            @Nullable TimedSegment open,
            @Nullable TimedSegment lastEnded,
            List<Guess> guesses,
            @JsonInclude(JsonInclude.Include.NON_NULL) Distances.@Nullable State distances) {

        public static final State NONE = after(0, null, null);

        /** For a stream of whose times only the latest is known. {@code open} is a start that has been handed out. */
        public static State after(long samples, @Nullable Long last, @Nullable Segment open) {
            return new State(
                    samples,
                    SampleClock.State.at(last == null ? SampleClock.NO_TIME : last),
                    List.of(),
                    open,
                    open == null ? null : new TimedSegment(open, open.start(), null, null),
                    null,
                    List.of(),
                    null);
        }

        public long samples() {
            return placed + clock.waiting().size();
        }
    }

    /**
     * What the samples that are in no ended segment would come to if the stream ended now, by their first answers.
     *
     * @param gapLimit the longest silence from now on that would be no gap
     * @param last the corrected time of the latest sample
     */
    public record Tail(
            List<TimedSegment> segments,
            long gapLimit,
            @Nullable Long last) {}

    private final Options options;
    private final SampleClock clock;
    private final Deque<Segment> news;
    private final Deque<Guess> guesses;
    private final Distances distances;
    private long placed;

    /** The model has settled the samples before this position, whether it has told of them or not. */
    private long overdue;

    private @Nullable Segment current;
    private @Nullable TimedSegment open;
    private @Nullable TimedSegment lastEnded;

    public SegmentTimer(State state, Options options) {
        this.options = options;
        clock = new SampleClock(state.clock(), options.maxGap(), options.today());
        news = new ArrayDeque<>(state.news());
        guesses = new ArrayDeque<>(state.guesses());
        distances = new Distances(state.distances());
        placed = state.placed();
        current = state.current();
        open = state.open();
        lastEnded = state.lastEnded();
    }

    public State state() {
        return new State(
                placed,
                clock.state(),
                List.copyOf(news),
                current,
                open,
                lastEnded,
                List.copyOf(guesses),
                distances.state());
    }

    /** How many it has had. */
    public long samples() {
        return placed + clock.waiting();
    }

    /** How many of them are in a segment whose start has been handed out, or in none. */
    public long placed() {
        return placed;
    }

    /** Whether some samples are in no segment that has ended, and may yet be. */
    public boolean isUnsettled() {
        return open != null || (clock.waiting() > 0 && !guesses.isEmpty());
    }

    /** Notes the next sample, and its first answer or -1. */
    public void add(@Nullable Long time, int firstAnswer) {
        add(time, firstAnswer, Double.NaN);
    }

    /** Likewise, with how far an object has come since the sample before, or NaN. */
    public void add(@Nullable Long time, int firstAnswer, double distance) {
        distances.add(distance);
        if (firstAnswer >= 0 && (guesses.isEmpty() || guesses.getLast().cluster() != firstAnswer)) {
            guesses.add(new Guess(samples(), firstAnswer));
        }
        clock.add(time);
    }

    /**
     * Takes all that the model has told since the last call, and returns the starts and ends that are now certain.
     *
     * @param delay the most later samples that the model waits for before it tells a sample's segment
     * @param names asked for the name of a regime whose segment is cut
     */
    public List<TimedSegment> admit(List<Segment> told, int delay, IntFunction<@Nullable String> names) {
        overdue = samples() - delay;
        news.addAll(told);
        Segment last = news.peekLast();
        return advance(last != null && last.ended() && border(last) >= samples(), names);
    }

    /** Like {@link #admit}, where the model has settled all its samples. */
    public List<TimedSegment> finish(List<Segment> told, IntFunction<@Nullable String> names) {
        news.addAll(told);
        return advance(true, names);
    }

    /** Changes nothing. A stream that is in no segment has no tail. */
    public Tail tail() {
        SegmentTimer copy = new SegmentTimer(state(), options);
        Segment last = news.isEmpty() ? current : news.getLast();
        boolean resumes = lastEnded != null && border(lastEnded.segment()) == placed;
        if (last != null || resumes) {
            copy.guessFrom(last == null ? placed : last.ended() ? border(last) : settled(), last);
        }
        List<TimedSegment> all = copy.advance(true, id -> null);
        return new Tail(
                all.stream().filter(each -> each.segment().ended()).toList(), copy.clock.gapLimit(), copy.clock.time());
    }

    /** The sample before {@code from} keeps its segment until the first answers change. */
    private void guessFrom(long from, @Nullable Segment last) {
        Segment going = last == null || last.ended() ? null : last;
        Guess standing = guesses.peekFirst();
        for (Guess guess : guesses) {
            standing = guess.position() <= from ? guess : standing;
        }
        if (going == null && standing != null && from < samples()) {
            going = started(standing.cluster(), from);
            news.add(going);
        }
        for (Guess guess : guesses) {
            if (going != null && guess.position() > from && guess.cluster() != going.cluster()) {
                long length = guess.position() - going.position();
                news.add(new Segment(going.cluster(), null, -1, going.position(), length, null, null, true));
                going = started(guess.cluster(), guess.position());
                news.add(going);
            }
        }
    }

    private static Segment started(int cluster, long position) {
        return new Segment(cluster, null, -1, position, 1, null, null, false);
    }

    /** The segment of each sample before this position is known. */
    private long settled() {
        Segment last = news.peekLast();
        long told = last == null ? 0 : last.ended() ? border(last) : last.position() + 1;
        return Math.min(samples(), Math.max(placed, Math.max(told, overdue)));
    }

    private List<TimedSegment> advance(boolean ending, IntFunction<@Nullable String> names) {
        List<TimedSegment> out = new ArrayList<>();
        long settled = ending ? samples() : settled();
        while (!news.isEmpty() && border(news.element()) < placed) {
            takeLate(news.remove(), out);
        }
        while (placed < settled) {
            long before = clock.millis();
            SampleClock.Link link = clock.place(ending);
            if (link == SampleClock.Link.UNDECIDED) {
                break;
            }
            boolean joined = link == SampleClock.Link.JOINED;
            if (!joined || (!news.isEmpty() && border(news.element()) <= placed) || open == null) {
                cut(before, joined, names, out);
            }
            distances.place(clock.waiting(), joined && open != null);
            placed++;
        }
        if (ending) {
            Segment told = news.peekFirst();
            end(placed, clock.millis(), afterLast(clock.millis()), told == null ? null : told.name(), out);
            current = null;
            news.clear();
        }
        while (guesses.size() > 1) {
            Guess oldest = guesses.remove();
            if (guesses.element().position() > placed) {
                guesses.addFirst(oldest);
                break;
            }
        }
        return out;
    }

    /** Ends and starts what is due between the sample just placed and the one before it. */
    private void cut(long before, boolean joined, IntFunction<@Nullable String> names, List<TimedSegment> out) {
        long until = joined ? clock.millis() : afterLast(before);
        boolean told = false;
        while (!news.isEmpty() && border(news.element()) <= placed) {
            Segment next = news.remove();
            end(placed, before, until, next.name(), out);
            current = next.ended() ? null : next;
            told = true;
        }
        Segment going = current;
        if (going != null && (open == null || !joined)) {
            String name = told ? going.name() : names.apply(going.cluster());
            end(placed, before, until, name, out);
            // After a pause that ended a segment and proves to be no gap, the next one accounts for it.
            Long claimed = joined && followsLast(placed) && lastEnded != null ? lastEnded.until() : null;
            Long start = clock.time();
            begin(going, name, placed, start, claimed != null && claimed < clock.millis() ? claimed : start, out);
        }
    }

    /** A border among samples whose times it never had, or no longer has, keeps the times that the model gave it. */
    private void takeLate(Segment told, List<TimedSegment> out) {
        TimedSegment going = open;
        if (told.ended() && going != null) {
            boolean within = border(told) > going.segment().position();
            Long stated = told.end();
            long end = within && stated != null ? stated : clock.millis();
            Segment next = news.peekFirst();
            Long until = next != null && next.position() == border(told) && within ? next.start() : null;
            end(within ? border(told) : placed, end, until == null ? afterLast(end) : until, told.name(), out);
        }
        current = told.ended() ? null : told;
        long position = Math.max(told.position(), lastEnded == null ? 0 : border(lastEnded.segment()));
        if (!told.ended() && open == null && position < placed) {
            begin(told, told.name(), position, told.start(), told.start(), out);
        }
    }

    private void begin(
            Segment told,
            @Nullable String name,
            long position,
            @Nullable Long start,
            @Nullable Long from,
            List<TimedSegment> out) {
        int previous =
                lastEnded != null && followsLast(position) ? lastEnded.segment().cluster() : told.previous();
        open = new TimedSegment(
                new Segment(told.cluster(), name, previous, position, 1, start, null, false), from, null, null);
        out.add(open);
    }

    private void end(long position, long last, long until, @Nullable String name, List<TimedSegment> out) {
        TimedSegment going = open;
        if (going == null) {
            return;
        }
        Segment begun = going.segment();
        Long start = begun.start();
        Long end = start == null ? null : Long.valueOf(Math.max(start, last));
        var ended = new Segment(
                begun.cluster(),
                name,
                begun.previous(),
                begun.position(),
                position - begun.position(),
                start,
                end,
                true);
        lastEnded = new TimedSegment(
                ended, going.from(), end == null ? null : Long.valueOf(Math.max(end, until)), distances.take());
        out.add(lastEnded);
        open = null;
    }

    private long afterLast(long time) {
        return time + clock.lastStep();
    }

    private boolean followsLast(long position) {
        return lastEnded != null && border(lastEnded.segment()) == position;
    }

    /** The position of the first sample after a start or an end. */
    private static long border(Segment segment) {
        return segment.position() + (segment.ended() ? segment.samples() : 0);
    }
}
