package dev.subspan.codec.instant;

import dev.subspan.codec.record.Piece;
import dev.subspan.codec.text.BadInput;
import dev.subspan.engine.Sample;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Joins one stream's readings into instants. An instant closes at the first reading that lies past its width or, unless
 * the width was set, that repeats one of its channels at a later time. A reading for a closed instant is late: it gets
 * no answer of its own, and is its channel's value from then on unless a newer one has come.
 */
public final class Joiner {

    static final int MOST_WAITING = 200_000;

    /** A closed instant, at the time of its first reading, with the label and the place of its last. */
    public record Joined(Sample sample, @Nullable String label, long place) {}

    /**
     * All that a joiner knows.
     *
     * @param held each channel's latest reading, in the channels' order
     * @param opened when the open instant began, or NaN
     * @param last the open instant's latest reading
     * @param newest the latest time that has come
     */
    public record State(
            Pace pace,
            List<Tick> held,
            double opened,
            @Nullable Tick last,
            double newest,
            List<Tick> waiting) {}

    private final Pace pace;
    private final int maxChannels;
    private final Map<String, Integer> places = new HashMap<>();
    private final List<Tick> held = new ArrayList<>();
    private final NavigableMap<Double, List<Tick>> waiting = new TreeMap<>();
    private List<String> channels = List.of();
    private int waitingCount;
    private double opened;
    private double newest;
    private @Nullable Tick last;
    private long late;
    private long replaced;

    /** The channels that are known beforehand come first, and are missing until they report. */
    public Joiner(Pace pace, Collection<String> known, int maxChannels) {
        this(
                new State(
                        pace,
                        known.stream()
                                .map(channel -> new Tick(Double.NEGATIVE_INFINITY, channel, Double.NaN, null, 0))
                                .toList(),
                        Double.NaN,
                        null,
                        Double.NEGATIVE_INFINITY,
                        List.of()),
                maxChannels);
    }

    public Joiner(State state, int maxChannels) {
        this.maxChannels = maxChannels;
        pace = state.pace;
        opened = state.opened;
        last = state.last;
        newest = state.newest;
        state.held.forEach(this::admit);
        state.waiting.forEach(this::enqueue);
    }

    public State state() {
        List<Tick> queued = waiting.values().stream().flatMap(List::stream).toList();
        return new State(pace, List.copyOf(held), opened, last, newest, queued);
    }

    /** Throws {@link BadInput} at too many channels, or too many readings that wait. */
    public void add(Tick tick, Consumer<Joined> out) {
        newest = Math.max(newest, tick.time());
        if (pace.patience() == 0) {
            take(tick, out);
            return;
        }
        enqueue(tick);
        release(newest - pace.patience(), out);
    }

    /** Closes all that is open, as at the end of a file. */
    public void finish(Consumer<Joined> out) {
        release(Double.POSITIVE_INFINITY, out);
        close(out);
    }

    /** How many readings this object was given after their instant had closed. */
    public long late() {
        return late;
    }

    /** How many readings gave way to another value of their channel for the very same time. */
    public long replaced() {
        return replaced;
    }

    private void enqueue(Tick tick) {
        if (++waitingCount > MOST_WAITING) {
            throw new BadInput("more than " + MOST_WAITING + " readings wait for earlier ones;"
                    + " give them in the order of their times, or as a file, which is sorted first");
        }
        waiting.computeIfAbsent(tick.time(), time -> new ArrayList<>(2)).add(tick);
    }

    private void release(double upTo, Consumer<Joined> out) {
        while (!waiting.isEmpty() && waiting.firstKey() <= upTo) {
            for (Tick tick : waiting.pollFirstEntry().getValue()) {
                waitingCount--;
                take(tick, out);
            }
        }
    }

    private void take(Tick tick, Consumer<Joined> out) {
        Integer place = places.get(tick.channel());
        if (place == null && Double.isNaN(tick.value())) {
            return;
        }
        double before =
                place == null ? Double.NEGATIVE_INFINITY : held.get(place).time();
        boolean again = !pace.isGrid() && before >= opened && tick.time() > before;
        if (last != null && (again || pace.parts(opened, tick.time()))) {
            close(out);
        }
        if (last == null && !(tick.time() <= opened)) {
            opened = tick.time();
        }
        if (pace.parts(tick.time(), opened) || (last == null && tick.time() < opened)) {
            late++;
        } else {
            last = tick;
        }
        if (place == null) {
            admit(tick);
        } else if (tick.time() >= before) {
            replaced += tick.time() == before
                            && Double.compare(tick.value(), held.get(place).value()) != 0
                    ? 1
                    : 0;
            held.set(place, tick);
        }
    }

    private void admit(Tick tick) {
        if (held.size() == maxChannels) {
            throw new BadInput("more than " + maxChannels + " tags in one stream;"
                    + " pick some with --columns, part them with --stream-column, or set input.max-channels");
        }
        places.put(tick.channel(), held.size());
        held.add(tick);
    }

    private void close(Consumer<Joined> out) {
        Tick ending = last;
        if (ending == null) {
            return;
        }
        last = null;
        if (channels.size() != held.size()) {
            channels = held.stream().map(Tick::channel).toList();
        }
        double[] values = new double[held.size()];
        boolean any = false;
        for (int i = 0; i < values.length; i++) {
            Tick tick = held.get(i);
            values[i] = opened - tick.time() > pace.hold() ? Double.NaN : tick.value();
            any |= !Double.isNaN(values[i]);
        }
        if (any) {
            Long time = opened >= Piece.EPOCH_FROM ? Long.valueOf((long) opened) : null;
            out.accept(new Joined(new Sample(null, time, channels, values), ending.label(), ending.place()));
        }
    }
}
