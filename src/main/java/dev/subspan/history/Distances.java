package dev.subspan.history;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** Adds up how far an object comes in each segment. A sample's distance waits here until its segment is known. */
public final class Distances {

    /**
     * What is stored of them.
     *
     * @param waiting those of the latest samples
     * @param open the sum in the open segment
     */
    record State(double[] waiting, double open) {}

    private final Deque<Double> waiting = new ArrayDeque<>();
    private boolean measured;
    private double open;

    /** The state is null for a stream that has had no distance. */
    Distances(@Nullable State state) {
        if (state != null) {
            Arrays.stream(state.waiting).forEach(waiting::add);
            measured = true;
            open = state.open;
        }
    }

    /** The sum of those that are known, or null if neither is. */
    public static @Nullable Double sum(@Nullable Double one, @Nullable Double other) {
        return one == null ? other : other == null ? one : Double.valueOf(one + other);
    }

    /** To three decimals, as users are shown it. */
    public static @Nullable Double rounded(@Nullable Double distance) {
        return distance == null ? null : Double.valueOf(Math.rint(1000 * distance) / 1000);
    }

    @Nullable
    State state() {
        return measured
                ? new State(waiting.stream().mapToDouble(Double::doubleValue).toArray(), open)
                : null;
    }

    /** Notes the next sample's, or NaN. */
    void add(double distance) {
        measured |= !Double.isNaN(distance);
        if (measured) {
            waiting.add(Double.isNaN(distance) ? 0 : distance);
        }
    }

    /**
     * Counts the sample that has just been put in the open segment.
     *
     * @param later how many samples came after it
     * @param joined false after a gap, in which no regime has covered the distance
     */
    void place(long later, boolean joined) {
        double distance = waiting.size() > later ? waiting.remove() : 0;
        open += joined ? distance : 0;
    }

    /** Returns the open segment's sum, or null if none is measured, and starts the next. */
    @Nullable
    Double take() {
        double sum = open;
        open = 0;
        return measured ? Double.valueOf(sum) : null;
    }
}
