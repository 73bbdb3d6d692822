package dev.subspan.view;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A stream's past, ready to draw. It never changes and holds no NaN. A position counts the stream's accepted readings
 * from 0, a time is in epoch milliseconds, and cluster -1 stands for warming.
 *
 * @param timeline oldest first
 * @param outliers the latest few, newest first, as are the events and dead letters
 * @param course null for a live stream, whose signal is in Kafka
 * @param scene null but for the groups preset
 */
public record History(
        List<Span> timeline,
        Projection projection,
        List<Track> tracks,
        List<Outlier> outliers,
        List<Change> events,
        List<DeadLetter> deadLetters,
        @Nullable Course course,
        @Nullable Scene scene) {

    public History(
            List<Span> timeline,
            Projection projection,
            List<Track> tracks,
            List<Outlier> outliers,
            List<Change> events,
            List<DeadLetter> deadLetters) {
        this(timeline, projection, tracks, outliers, events, deadLetters, null, null);
    }

    /** With its course on one axis alone. */
    History along(boolean time) {
        return new History(
                timeline,
                projection,
                tracks,
                outliers,
                events,
                deadLetters,
                course == null ? null : course.along(time),
                scene);
    }

    /**
     * Consecutive readings, summed up.
     *
     * @param shares how many were assigned to each cluster; the rest were warming or outliers
     * @param blame the channels behind the highest score, if that was an outlier's
     */
    public record Span(
            long position,
            @Nullable Long time,
            int count,
            int warming,
            int outliers,
            List<Share> shares,
            float meanScore,
            float maxScore,
            List<String> blame) {}

    public record Share(int cluster, int count) {}

    /** A thinned set of samples on a plane, with the channels that weigh most along each axis. */
    public record Projection(List<Point> points, List<String> xChannels, List<String> yChannels) {}

    public record Point(long position, float x, float y, int cluster, boolean outlier) {}

    /** The latest places of one track, oldest first, and its latest answer. */
    public record Track(String name, int cluster, boolean outlier, float[] x, float[] y) {}

    /**
     * The ways of a scene's objects, thinned.
     *
     * @param timed false where the numbers of frames stand in for times
     */
    public record Scene(boolean geographic, boolean timed, List<Path> paths) {}

    /** One object's positions and the answers to them, oldest first. */
    public record Path(String name, long[] times, double[] x, double[] y, int[] clusters) {}

    public record Outlier(
            long position, @Nullable Long time, @Nullable String id, int cluster, float score, List<String> blame) {}

    public record Change(long position, @Nullable Long time, String type, List<Integer> clusters, String detail) {}

    public record DeadLetter(String place, String reason) {}
}
