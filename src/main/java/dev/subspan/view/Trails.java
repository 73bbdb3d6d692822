package dev.subspan.view;

import dev.subspan.engine.Answer;
import dev.subspan.engine.TrackPoint;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The latest places of the tracks seen last. */
final class Trails {

    private final int capacity;
    private final int length;
    private final Map<String, Trail> leastRecentFirst = new LinkedHashMap<>(16, 0.75f, true);
    private long frame;

    Trails(int capacity, int length) {
        this.capacity = capacity;
        this.length = length;
    }

    void add(TrackPoint point, Answer answer) {
        if (!Float.isFinite((float) point.x()) || !Float.isFinite((float) point.y())) {
            return;
        }
        frame = point.frame();
        leastRecentFirst
                .computeIfAbsent(point.track(), name -> new Trail(length))
                .add(point, answer);
        if (leastRecentFirst.size() > capacity) {
            leastRecentFirst.remove(leastRecentFirst.keySet().iterator().next());
        }
    }

    /** Leaves out the tracks that ended more than a trail's length ago. */
    List<History.Track> tracks() {
        return leastRecentFirst.entrySet().stream()
                .filter(entry -> Math.abs(frame - entry.getValue().frame) <= length)
                .map(entry -> entry.getValue().track(entry.getKey()))
                .toList();
    }

    private static final class Trail {
        private final float[] x;
        private final float[] y;
        private long count;
        private long frame;
        private int cluster;
        private boolean outlier;

        Trail(int length) {
            x = new float[length];
            y = new float[length];
        }

        void add(TrackPoint point, Answer answer) {
            int at = (int) (count++ % x.length);
            x[at] = (float) point.x();
            y[at] = (float) point.y();
            frame = point.frame();
            cluster = answer.cluster();
            outlier = answer.status() == Answer.Status.OUTLIER;
        }

        History.Track track(String name) {
            return new History.Track(name, cluster, outlier, inOrder(x), inOrder(y));
        }

        private float[] inOrder(float[] ring) {
            float[] ordered = new float[(int) Math.min(count, ring.length)];
            for (int i = 0; i < ordered.length; i++) {
                ordered[i] = ring[(int) ((count - ordered.length + i) % ring.length)];
            }
            return ordered;
        }
    }
}
