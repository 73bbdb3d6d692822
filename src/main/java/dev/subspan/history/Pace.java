package dev.subspan.history;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** How often a stream reports, judged by the latest steps between its samples. Steps of zero say nothing of that. */
final class Pace {

    static final int STEPS = 16;

    /**
     * A gap is this many times the second longest step near it. Random (Poisson) arrivals pass that about once in 10,000
     * steps.
     */
    private static final int GAP_RATIO = 4;

    /** A source's heartbeat allows for one that is lost. */
    private static final double HEARTBEAT_RATIO = 2.5;

    /** A heartbeat is forgotten after so many of its own periods without it. */
    private static final int HEARTBEAT_MEMORY = 1000;

    /**
     * @param steps oldest first
     * @param heartbeat the longest step that has come three times in a row, as from a source that reports on change
     */
    record State(List<Long> steps, long heartbeat, long heartbeatAt) {
        static final State NONE = new State(List.of(), 0, 0);
    }

    private final long[] ring = new long[STEPS];
    private long count;
    private long heartbeat;
    private long heartbeatAt;

    Pace(State state) {
        state.steps().forEach(step -> ring[(int) (count++ % STEPS)] = step);
        heartbeat = state.heartbeat();
        heartbeatAt = state.heartbeatAt();
    }

    State state() {
        List<Long> steps = new ArrayList<>();
        for (int back = size() - 1; back >= 0; back--) {
            steps.add(latest(back));
        }
        return new State(steps, heartbeat, heartbeatAt);
    }

    /** Notes the step that ended at this time. */
    void add(long step, long time) {
        if (step <= 0) {
            return;
        }
        ring[(int) (count++ % STEPS)] = step;
        long shortest = Math.min(step, Math.min(latest(1), latest(2)));
        boolean even = Math.max(step, Math.max(latest(1), latest(2))) <= 1.1 * shortest;
        if (even && (1.1 * step >= heartbeat || (time - heartbeatAt) / HEARTBEAT_MEMORY > heartbeat)) {
            heartbeat = step;
            heartbeatAt = time;
        }
    }

    /** The median step, or 0 if there has been none. */
    long typical() {
        return median(Arrays.copyOf(ring, size()));
    }

    boolean isUsual(long step) {
        return step >= 0 && (step <= GAP_RATIO * Math.min(latest(0), latest(1)) || step <= limit());
    }

    /** The longest step that is no gap, by the latest steps and those that follow it. */
    long limit(long... following) {
        long[] steps = Arrays.copyOf(ring, STEPS + following.length);
        System.arraycopy(following, 0, steps, STEPS, following.length);
        long longest = 0;
        long second = 0;
        for (long step : steps) {
            second = Math.max(second, Math.min(longest, step));
            longest = Math.max(longest, step);
        }
        return GAP_RATIO * second;
    }

    long heartbeatLimit() {
        return (long) (HEARTBEAT_RATIO * heartbeat);
    }

    /** The lower median, or 0 of none. It sorts the values. */
    static long median(long[] values) {
        Arrays.sort(values);
        return values.length == 0 ? 0 : values[(values.length - 1) / 2];
    }

    private int size() {
        return (int) Math.min(count, STEPS);
    }

    private long latest(int back) {
        return back >= count ? 0 : ring[(int) ((count - 1 - back) % STEPS)];
    }
}
