package dev.subspan.engine;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a model says of one reading.
 *
 * @param cluster the cluster's id, or -1 when warming or rejected
 * @param score the distance from that cluster, where above 1 is an outlier; NaN when warming or rejected
 * @param model the version of the model that answered
 * @param name the cluster's name, if it has been given one
 * @param blame for an outlier, the channels that add most to its score, worst first
 * @param reason why the reading was rejected
 * @param deviations for an outlier, the blamed channels with the values that its regime would have had
 * @param departure how far the stream is from its baseline, where above 1 is no longer as it was; NaN with no baseline
 * @param distance with the movement preset, how far the object has come since the sample before, in metres or in the unit of x
 *     and y; NaN otherwise
 */
public record Answer(
        Status status,
        int cluster,
        double score,
        long model,
        @Nullable String name,
        List<String> blame,
        @Nullable String reason,
        List<Deviation> deviations,
        double departure,
        double distance) {

    @SuppressWarnings("ParameterNumber") // It is released.
    public Answer(
            Status status,
            int cluster,
            double score,
            long model,
            @Nullable String name,
            List<String> blame,
            @Nullable String reason,
            List<Deviation> deviations,
            double departure) {
        this(status, cluster, score, model, name, blame, reason, deviations, departure, Double.NaN);
    }

    public Answer(
            Status status,
            int cluster,
            double score,
            long model,
            @Nullable String name,
            List<String> blame,
            @Nullable String reason) {
        this(status, cluster, score, model, name, blame, reason, List.of(), Double.NaN);
    }

    public enum Status {
        WARMING,
        ASSIGNED,
        OUTLIER,
        /** The reading does not fit the stream, and taught it nothing. The service makes it a dead letter. */
        REJECTED
    }

    public static Answer warming(long model) {
        return new Answer(Status.WARMING, -1, Double.NaN, model, null, List.of(), null);
    }

    public static Answer rejected(long model, String reason) {
        return new Answer(Status.REJECTED, -1, Double.NaN, model, null, List.of(), reason);
    }

    public static Answer scored(int cluster, double score, long model, @Nullable String name, List<String> blame) {
        return new Answer(score > 1 ? Status.OUTLIER : Status.ASSIGNED, cluster, score, model, name, blame, null);
    }

    public Answer blaming(List<Deviation> channels) {
        return channels.isEmpty()
                ? this
                : new Answer(
                        status,
                        cluster,
                        score,
                        model,
                        name,
                        channels.stream().map(Deviation::name).toList(),
                        reason,
                        channels,
                        departure,
                        distance);
    }

    public Answer withDeparture(double value) {
        return new Answer(status, cluster, score, model, name, blame, reason, deviations, value, distance);
    }

    public Answer withDistance(double value) {
        return new Answer(status, cluster, score, model, name, blame, reason, deviations, departure, value);
    }
}
