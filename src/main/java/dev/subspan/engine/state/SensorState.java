package dev.subspan.engine.state;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A saved model of samples.
 *
 * @param position how many samples the model has accepted
 * @param camps the samples of a warm-up that is still going on
 * @param learned what the model knows; null during warm-up
 */
public record SensorState(
        long position,
        long version,
        int nextId,
        boolean frozen,
        long nextSolve,
        @Nullable Solved lastSolve,
        List<Change> events,
        List<Camp> camps,
        @Nullable Learned learned) {

    public record Solved(String method, int samples, int clusters, int steps, boolean converged) {}

    /** An event that has not been handed out yet. */
    public record Change(String type, List<Integer> clusters, long position, long version, String detail) {}

    /** The names are empty where position names the channels. */
    public record Layout(int width, List<String> names, List<String> ignored) {}

    public record Camp(Layout layout, List<double[]> rows) {}

    /** A sample in the channels' own units. */
    public record Row(long position, double[] values) {}

    /** A sample's standard form is (value − centre) / unit. */
    public record Learned(
            Layout layout,
            double[] centre,
            double[] unit,
            List<Cluster> clusters,
            long lastBirth,
            Order order,
            Line line,
            Pool pool) {}

    /** In standard units. {@code axes} holds one axis after another, and {@code spectrum} their variances. */
    public record Moments(double weight, double[] mean, double[] variance, double[] axes, double[] spectrum) {}

    /** Of the cube roots of squared distances. */
    public record Calibration(double weight, double mean, double variance) {}

    /** The anchor is what the moments were when drift was last announced. */
    public record Cluster(
            int id,
            @Nullable String name,
            Moments moments,
            Moments anchor,
            Calibration reach,
            double roughness,
            Usage usage,
            long learned,
            long nextReview,
            List<Row> pending,
            List<Row> members) {}

    public record Usage(long size, long lastSeen, double hits, boolean retired) {}

    /** The arrays have an entry for each cluster of {@code ids}. */
    public record Order(int[] ids, double[] levels, double[] shares, int previous, double switches, double chance) {}

    /** An answered sample that has not been learned from yet. */
    public record Waiting(Row row, int cluster, double distance, double excess) {}

    public record Line(List<Waiting> samples, long quietUntil, Runs runs) {}

    public record Runs(Path path, @Nullable Noise noise) {}

    /** The positions of the first and the last run in the latest spell of noise. */
    public record Noise(long first, long last) {}

    /** The last sample, and the cluster that the signal has been in since its last jump. */
    public record Path(double[] last, @Nullable Integer cluster) {}

    public record Pool(List<Row> samples, int fresh, int patience) {}
}
