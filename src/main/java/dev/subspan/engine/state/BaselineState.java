package dev.subspan.engine.state;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A baseline. A sample is healthy if it is so by any one part.
 *
 * @param regimes one that was fitted regime by regime, as format 2 stored it
 * @param sensitivity one that was chosen for this baseline alone
 * @param fleet the fleet whose baseline it is, or null for a stream's own
 */
public record BaselineState(
        List<Part> parts,
        @Nullable OfRegimes regimes,
        List<Range> ranges,
        @Nullable Long setAt,
        @Nullable String sensitivity,
        @Nullable String fleet) {

    /** The layout names the channels that the baseline knows by their places. */
    public record OfRegimes(HealthState baseline, SensorState.Layout layout) {}

    public record Range(@Nullable Long from, @Nullable Long to, long samples) {}

    /**
     * What was fitted at one time. All but the scaling is in standard units: (value − centre) / unit.
     *
     * @param departingShare of the samples that were held out of a fit
     */
    public record Part(
            SensorState.Layout layout,
            Scaling scaling,
            List<Component> mixture,
            Limit sudden,
            Shifts shifts,
            @Nullable Motion motion,
            long samples,
            double departingShare) {}

    /** The centre is NaN for a channel that sent nothing. */
    public record Scaling(double[] centre, double[] unit) {}

    /** A Gaussian, with the Cholesky factors of its covariance's blocks, row by row. */
    public record Component(double share, double[] mean, float[] factors) {}

    /** A distance is {@code usual} when healthy, and departs above {@code most}. */
    public record Limit(double usual, double most) {}

    /**
     * The limits of mean residuals.
     *
     * @param factors of the covariance of single residuals
     * @param reach for each channel, the shift in it alone that meets the tightest limit
     */
    public record Shifts(float[] factors, List<Span> spans, double[] reach) {}

    public record Span(int samples, float[] factors, Limit limit) {}

    /** How the channels move from sample to sample. */
    public record Motion(Steps steps, Stillness stillness, List<Wave> waves) {}

    /**
     * Each array has the channels of one lag after another.
     *
     * @param usual for each component, the mean size of a step
     * @param least the limits of the logarithm of the steps' size over that
     */
    public record Steps(List<float[]> usual, float[] least, float[] most) {}

    /**
     * How long channels may stand still.
     *
     * @param surprise for each component and channel, the nats of one value that repeats the last
     * @param most for each channel, the limit of their sum
     * @param longest for each channel, the most healthy samples in a row with one value
     */
    public record Stillness(List<float[]> surprise, float[] most, int[] longest) {}

    /**
     * A channel that rises from below {@code low} to above {@code high} at a steady pace. Lengths are in samples.
     *
     * @param silence the longest healthy wait for a rise
     * @param components those in which it runs
     */
    public record Wave(
            int channel,
            double low,
            double high,
            double period,
            double shortest,
            double longest,
            double silence,
            List<Integer> components) {}
}
