package dev.subspan.history;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Places a stream's samples on the time axis, one by one. It corrects times that are wrong, and finds the breaks: the
 * silences, and the jumps back of a resend or a backfill.
 *
 * <p>A sample whose step is unusual is judged by the {@value #LOOKAHEAD} samples from it on, and never by more, so the
 * result does not depend on how the samples were batched.
 */
public final class SampleClock {

    /** How a sample follows the one before it. */
    public enum Link {
        /** More samples must come first. */
        UNDECIDED,
        JOINED,
        BROKEN
    }

    static final long NO_TIME = Long.MIN_VALUE;

    private static final int LOOKAHEAD = 256;

    /** Fewer samples than this, sent late or twice, are not worth a segment of their own. */
    private static final int FEW = 32;

    /** So many steps back within the lookahead show that the samples come in no strict order. */
    private static final int SHUFFLED = 8;

    /** A shorter silence is a hiccup of the network, however fast the stream. */
    private static final long SHORTEST_GAP = Duration.ofSeconds(30).toMillis();

    /** A short run of samples this far from its neighbours has a wrong date. */
    private static final long FAR = Duration.ofDays(300).toMillis();

    /** A jump of this size is a clock that was reset or rolled over, however long it lasts. So is a far one into the future. */
    private static final long RESET = Duration.ofDays(8 * 365).toMillis();

    /** Keeps all sums of times within a long. */
    private static final long LATEST = 1L << 52;

    record State(List<Long> waiting, long time, long runStart, long reached, long offset, Pace.State pace) {
        static State at(long time) {
            return new State(List.of(), time, time, time, 0, Pace.State.NONE);
        }
    }

    private final long maxGap;
    private final long today;
    private final TimeQueue waiting;
    private final Pace pace;

    /** That of the sample placed last. */
    private long time;

    private long runStart;

    /** The latest time that any sample has had. */
    private long reached;

    /** What is added to the times of a clock that has been reset. */
    private long offset;

    /** How many of the first that wait are known to have no time. */
    private int untimed;

    /**
     * @param maxGap in milliseconds; 0 finds it from the stream's pace
     * @param today of two clocks that are many years apart, the one nearer to this is right
     */
    public SampleClock(long maxGap, long today) {
        this(State.at(NO_TIME), maxGap, today);
    }

    SampleClock(State state, long maxGap, long today) {
        this.maxGap = maxGap;
        this.today = today;
        waiting = new TimeQueue(state.waiting());
        pace = new Pace(state.pace());
        time = state.time();
        runStart = state.runStart();
        reached = state.reached();
        offset = state.offset();
    }

    State state() {
        return new State(waiting.differences(), time, runStart, reached, offset, pace.state());
    }

    public void add(@Nullable Long stated) {
        waiting.add(stated == null ? NO_TIME : Math.max(-LATEST, Math.min(LATEST, stated)));
    }

    public int waiting() {
        return waiting.size();
    }

    /** That of the sample placed last; null until the stream has shown one. */
    public @Nullable Long time() {
        return time == NO_TIME ? null : time;
    }

    long millis() {
        return time;
    }

    /** How long the sample placed last accounts for, if a break follows it. */
    long lastStep() {
        return maxGap == 0 ? pace.typical() : Math.min(maxGap, pace.typical());
    }

    /** The longest silence after the sample placed last that would be no gap. */
    long gapLimit(long... following) {
        return maxGap > 0 ? maxGap : Math.max(Math.max(SHORTEST_GAP, pace.limit(following)), pace.heartbeatLimit());
    }

    /** Places the first sample that waits. {@code ending} says that no more are to be waited for. */
    public Link place(boolean ending) {
        long next = read(0);
        if (time != NO_TIME && next != NO_TIME && pace.isUsual(next - time)) {
            return take(next, maxGap == 0 || next - time <= maxGap);
        } else if (!ending && waiting.size() < LOOKAHEAD) {
            return Link.UNDECIDED;
        } else if (time == NO_TIME) {
            return begin();
        }
        if (next != NO_TIME && isShuffled()) {
            if (next < time && next >= runStart && time - next <= reach()) {
                waiting.set(0, time);
                return take(time, true);
            }
            next = bringEarliestForward(next);
        }
        int strays = strays(next);
        if (strays > 0) {
            long span = read(strays) - time;
            for (int i = 0; i < strays; i++) {
                waiting.set(i, time + span * (i + 1) / (strays + 1));
            }
            return take(waiting.get(0), true);
        } else if (next == NO_TIME) {
            return take(time + lastStep(), true);
        } else if (isReset(waiting.get(0)) && (next < time || next - time > FAR)) {
            offset = time + lastStep() - waiting.get(0);
            return take(time + lastStep(), true);
        }
        return take(next, next >= time && next - time <= longestStep());
    }

    /** A resend or a backfill steps back once, but samples that overtake each other do so all the time. */
    private boolean isShuffled() {
        long reach = reach();
        int descents = 0;
        for (int i = 1; i < window() && descents < SHUFFLED; i++) {
            long before = read(i - 1);
            descents += read(i) < before && read(i) >= before - reach ? 1 : 0;
        }
        return descents == SHUFFLED;
    }

    /** One step of a selection sort, among the times that are near. Returns the first waiting time. */
    private long bringEarliestForward(long next) {
        long lowest = Math.max(time + 1, next - reach());
        int earliest = 0;
        for (int i = 1; i < window(); i++) {
            earliest = read(i) >= lowest && read(i) < read(earliest) ? i : earliest;
        }
        long first = waiting.get(0);
        waiting.set(0, waiting.get(earliest));
        waiting.set(earliest, first);
        return read(0);
    }

    /** How far from its place in the order a sample's time can be, and still be only late or early. */
    private long reach() {
        return 2L * LOOKAHEAD * pace.typical();
    }

    /** A resend that jumps ahead to where the stream was must not claim the time between. */
    private long longestStep() {
        long[] following = stepsFrom(0);
        long limit = gapLimit(following);
        return time < reached ? Math.min(limit, Math.max(SHORTEST_GAP, pace.limit(following))) : limit;
    }

    /** How many samples come before the stream is back where it was, if they belong in between; else 0. */
    private int strays(long next) {
        long step = pace.typical();
        long slack = pace.limit();
        for (int count = 1; count < window(); count++) {
            long back = read(count);
            if (back >= time && back <= time + 2L * (count + 1) * step + slack && (next < time || back < next)) {
                // If time went on while they came, their clock was wrong. If not, they are late, early or sent again.
                boolean tookTime = 2 * (back - time) > (count + 2L) * step;
                return tookTime || areFar(count) || (count < FEW && areNear(count)) ? count : 0;
            }
        }
        return 0;
    }

    private boolean areFar(int count) {
        return IntStream.range(0, count)
                .mapToLong(waiting::get)
                .allMatch(each -> each == NO_TIME || Math.abs(each - time) > FAR);
    }

    private boolean areNear(int count) {
        long reach = reach();
        return IntStream.range(0, count)
                .mapToLong(this::read)
                .allMatch(
                        each -> each == NO_TIME || (each >= Math.min(runStart, time - reach) && each <= time + reach));
    }

    /** The first samples have none before them, so the bulk of those after them says which are wrong. */
    private Link begin() {
        while (untimed < window() && waiting.get(untimed) == NO_TIME) {
            untimed++;
        }
        if (untimed == window()) {
            untimed--;
            waiting.remove();
            return Link.JOINED;
        }
        long[] times = IntStream.range(0, window())
                .mapToLong(waiting::get)
                .filter(each -> each != NO_TIME)
                .toArray();
        long usual = Pace.median(IntStream.range(1, times.length)
                .mapToLong(i -> Math.abs(times[i] - times[i - 1]))
                .toArray());
        long middle = Pace.median(times);
        int first = firstWithin(middle, Math.max(FAR, 2L * LOOKAHEAD * usual));
        first = first - untimed < FEW ? first : firstWithin(middle, Math.max(RESET, 2L * LOOKAHEAD * usual));
        long step = Pace.median(stepsFrom(first));
        for (int i = 0; i < first; i++) {
            waiting.set(i, waiting.get(first) - (first - i) * step);
        }
        pace.add(step, waiting.get(0));
        pace.add(step, waiting.get(0));
        return take(waiting.get(0), false);
    }

    private int firstWithin(long middle, long distance) {
        int index = 0;
        while (waiting.get(index) == NO_TIME || Math.abs(waiting.get(index) - middle) > distance) {
            index++;
        }
        return index;
    }

    /** The steps after a waiting sample, as far as time runs forward. */
    private long[] stepsFrom(int index) {
        long[] steps = new long[Pace.STEPS];
        int count = 0;
        long before = read(index);
        for (int i = index + 1; i < window() && count < steps.length; i++) {
            long next = read(i);
            if (next != NO_TIME && next < before) {
                break;
            } else if (next > before) {
                steps[count++] = next - before;
                before = next;
            }
        }
        return Arrays.copyOf(steps, count);
    }

    private Link take(long next, boolean joined) {
        offset = waiting.get(0) == next ? 0 : offset;
        // Silences that keep coming are the stream's pace; the jumps of a resend are not.
        if (time != NO_TIME && (joined || time >= reached)) {
            pace.add(next - time, next);
        }
        waiting.remove();
        time = next;
        runStart = joined ? runStart : next;
        reached = Math.max(reached, next);
        return joined ? Link.JOINED : Link.BROKEN;
    }

    private long read(int index) {
        long stated = waiting.get(index);
        return offset != 0 && stated != NO_TIME && isReset(stated) ? stated + offset : stated;
    }

    private boolean isReset(long stated) {
        long least = stated - today > FAR ? FAR : RESET;
        return Math.abs(stated - time) > least && Math.abs(stated - today) > Math.abs(time - today);
    }

    private int window() {
        return Math.min(LOOKAHEAD, waiting.size());
    }
}
