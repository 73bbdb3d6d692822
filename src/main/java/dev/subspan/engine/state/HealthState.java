package dev.subspan.engine.state;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A baseline, and how far the stream has left it.
 *
 * @param levels for each norm, the cost of the cheapest path that ends in it
 * @param grace how many more samples may pass for being on the way between regimes
 * @param unrest the smoothed excess of single samples
 * @param shares each channel's smoothed part in that
 */
public record HealthState(
        List<Norm> norms,
        double[] levels,
        double grace,
        double unrest,
        double[] shares,
        double departure,
        Alarm alarm) {

    /**
     * One regime as it was when healthy. Its gauges and its trace are in standard units: (value − mean) / unit.
     *
     * @param passage whether it is only the way between regimes
     * @param mean NaN for a channel that sent nothing
     */
    public record Norm(
            boolean passage,
            double[] mean,
            double[] unit,
            Gauge single,
            Gauge brief,
            @Nullable Gauge lasting,
            Trace trace) {}

    /** The cube root of a squared distance is {@code usual} on average, and too large by {@code room} more. */
    public record Gauge(Ellipsoid ellipsoid, double usual, double room) {}

    /** The inverse covariance of each block of channels, and the log determinant of the whole covariance. */
    public record Ellipsoid(List<double[]> precisions, double logDeterminant) {}

    /** The brief and the lasting mean of a norm's latest samples, the worst of them, and its fading squared distance. */
    public record Trace(double[] brief, double[] lasting, double[] worst, double worstDistance) {}

    /**
     * Whether a departure has been announced, and the evidence so far for the opposite.
     *
     * @param suspect the norm in which it must be seen to end, or -1 for any
     * @param channels those that were blamed for it
     */
    public record Alarm(boolean raised, double evidence, int suspect, int[] channels) {}
}
