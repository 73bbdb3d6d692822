package dev.subspan.engine.state;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What format 2 adds to a {@link SensorState}: how the signal moves, its segments, and what a user has taught.
 *
 * @param causes one for each of the sensor state's events
 * @param time that of the latest sample
 * @param learned null during warm-up
 * @param health null with no baseline
 * @param detail the level that a user chose for this stream alone, if any
 * @param aliases for each regime that a user has merged away, the id that it answers under
 * @param stagger the factor on its gaps between routine solves, if it has one
 */
public record DynamicsState(
        List<Cause> causes,
        @Nullable Long time,
        Settling settling,
        @Nullable Learned learned,
        @Nullable HealthState health,
        @Nullable String detail,
        @Nullable Map<Integer, Integer> aliases,
        @Nullable Double stagger) {

    public DynamicsState(
            List<Cause> causes,
            @Nullable Long time,
            Settling settling,
            @Nullable Learned learned,
            @Nullable HealthState health) {
        this(causes, time, settling, learned, health, null, null, null);
    }

    public record Cause(@Nullable Long sampleTime, List<Deviation> channels) {}

    public record Deviation(String name, double expected, double actual) {}

    /**
     * How far the segments have come.
     *
     * @param settled how many samples are settled
     * @param times those of the last settled sample and of all since; the least long stands for none
     * @param ready segments that have not been handed out yet
     */
    public record Settling(
            long settled, long[] times, @Nullable Segment open, List<Segment> ready) {}

    public record Segment(
            int cluster,
            @Nullable String name,
            int previous,
            long position,
            long samples,
            @Nullable Long start,
            @Nullable Long end,
            boolean ended) {}

    /**
     * What a model past its warm-up knows of how the signal moves.
     *
     * @param regimes one for each of the sensor state's clusters
     * @param trail the latest hops; the last may be unfinished
     * @param window the hops before those that solves see
     * @param clips whether single cells are so often wrong that their standard values are clipped
     */
    public record Learned(
            Describer describer,
            @Nullable Scales motion,
            List<Regime> regimes,
            @Nullable Space space,
            Path path,
            Schedule schedule,
            List<Hop> trail,
            List<Hop> window,
            boolean clips) {}

    public record Describer(int octaves, int halved, int lags, int partners, int formed, List<double[]> memory) {}

    public record Scales(double[] centre, double[] unit) {}

    /** Samples, one after another. */
    public record Members(long[] positions, double[] rows, float[] bands) {
        public static final Members NONE = new Members(new long[0], new double[0], new float[0]);
    }

    public record Regime(SensorState.@Nullable Moments motion, double @Nullable [] centre, Members pending) {}

    public record Space(double[] sizes, Window brief, Window broad) {}

    /** The map holds one dimension's weights of the used features after another. */
    public record Window(int hops, int[] used, double[] centre, int dimensions, double[] map) {}

    /**
     * Where the first answers stand.
     *
     * @param levels the cost of the cheapest path that ends in each regime
     * @param visit the usual length of a visit where each sample is a point, and else 0
     */
    public record Path(double[] levels, double regret, boolean white, boolean ordered, int visit) {
        public Path(double[] levels, double regret, boolean white, boolean ordered) {
            this(levels, regret, white, ordered, 0);
        }
    }

    /** If it is afresh, the next solve may merge regimes that are known to be two, as after a change of detail. */
    public record Schedule(
            long last, int patience, double credit, double misfit, int outliers, int run, long epoch, boolean afresh) {

        public Schedule(long last, int patience, double credit, double misfit, int outliers, int run, long epoch) {
            this(last, patience, credit, misfit, outliers, run, epoch, false);
        }
    }

    /**
     * The masks have a bit for each sample, the first one lowest.
     *
     * @param kept their positions are counted from the hop's
     * @param costs for each sample, its cost in each regime; empty once the hop has left the trail
     * @param brief what the brief window that ends here adds to a point, if that has been worked out; likewise the broad
     */
    public record Hop(
            long position,
            long start,
            long end,
            double[] statistics,
            int[] regimes,

            int outlierMask,
            int taughtMask,
            Members kept,
            double[] distances,
            float[] costs,
            double[] brief,
            double[] broad) {}
}
