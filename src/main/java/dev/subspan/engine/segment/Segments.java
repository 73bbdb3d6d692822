package dev.subspan.engine.segment;

import dev.subspan.engine.Segment;
import dev.subspan.engine.regime.Regime;
import dev.subspan.engine.state.DynamicsState;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Settles a stream's samples one by one, and gathers those with one id into segments. It outlives a reset. */
public final class Segments {
    /** A program that never asks for segments must not run out of memory. */
    private static final int MOST_READY = 10_000;

    private final Deque<Segment> ready = new ArrayDeque<>();
    private long settled;
    private @Nullable Segment open;

    /** A ring of the times of the last settled sample and of all since. */
    private long[] times;

    private int first;
    private int count;

    /** Goes on after so many samples. The state may lack the times of the latest. */
    public Segments(DynamicsState.Settling state, long position) {
        settled = state.settled();
        times = state.times().clone();
        count = times.length;
        while (settled + count <= position) {
            await(Hop.NO_TIME);
        }
        open = state.open() == null ? null : restored(state.open());
        state.ready().forEach(segment -> ready.add(restored(segment)));
    }

    /** For a stream whose segments start after so many samples. */
    public static DynamicsState.Settling startingAt(long position) {
        return new DynamicsState.Settling(position, new long[] {Hop.NO_TIME}, null, List.of());
    }

    public DynamicsState.Settling state(boolean withReady) {
        List<DynamicsState.Segment> waiting =
                withReady ? ready.stream().map(Segments::state).toList() : List.of();
        return new DynamicsState.Settling(settled, timesInOrder(), open == null ? null : state(open), waiting);
    }

    /** The position of the next sample to settle. */
    public long settled() {
        return settled;
    }

    /** Notes a sample that has had its first answer. */
    public void await(long time) {
        if (count == times.length) {
            times = Arrays.copyOf(timesInOrder(), 2 * count);
            first = 0;
        }
        times[(first + count++) % times.length] = time;
    }

    /** Settles the next sample. With no regime, it is in no segment. */
    public void settle(@Nullable Regime regime) {
        Segment before = open;
        if (before != null && (regime == null || (regime.id() != before.cluster() && regime.id() != Regime.OVERFLOW))) {
            end();
        }
        if (open == null && regime != null && regime.id() != Regime.OVERFLOW) {
            open = new Segment(
                    regime.id(),
                    regime.name(),
                    before == null ? -1 : before.cluster(),
                    settled,
                    1,
                    boxed(time(1)),
                    null,
                    false);
            hand(open);
        }
        settled++;
        first = (first + 1) % times.length;
        count--;
    }

    /** The regime of the open segment if that has fewer samples, and else -1. */
    public int openWithFewerThan(int samples) {
        return open != null && settled - open.position() < samples ? open.cluster() : -1;
    }

    /** Ends the open segment with the last settled sample. */
    public void end() {
        Segment last = open;
        if (last != null) {
            hand(new Segment(
                    last.cluster(),
                    last.name(),
                    last.previous(),
                    last.position(),
                    settled - last.position(),
                    last.start(),
                    boxed(time(0)),
                    true));
        }
        open = null;
    }

    /** The open segment ends under the name that its regime has by then. */
    public void rename(int id, @Nullable String name) {
        Segment last = open;
        if (last != null && last.cluster() == id) {
            open = new Segment(id, name, last.previous(), last.position(), last.samples(), last.start(), null, false);
        }
    }

    public List<Segment> drain() {
        List<Segment> drained = ready.isEmpty() ? List.of() : List.copyOf(ready);
        ready.clear();
        return drained;
    }

    private void hand(Segment segment) {
        if (ready.size() == MOST_READY) {
            ready.remove();
        }
        ready.add(segment);
    }

    private long[] timesInOrder() {
        return IntStream.range(0, count).mapToLong(this::time).toArray();
    }

    private long time(int index) {
        return times[(first + index) % times.length];
    }

    private static @Nullable Long boxed(long time) {
        return time == Hop.NO_TIME ? null : time;
    }

    private static Segment restored(DynamicsState.Segment s) {
        return new Segment(
                s.cluster(), s.name(), s.previous(), s.position(), s.samples(), s.start(), s.end(), s.ended());
    }

    private static DynamicsState.Segment state(Segment s) {
        return new DynamicsState.Segment(
                s.cluster(), s.name(), s.previous(), s.position(), s.samples(), s.start(), s.end(), s.ended());
    }
}
