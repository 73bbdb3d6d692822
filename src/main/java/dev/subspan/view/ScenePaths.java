package dev.subspan.view;

import dev.subspan.engine.Answer;
import dev.subspan.engine.TrackPoint;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The ways that a scene's objects have gone, in bounded memory. When full it keeps every second position of each object,
 * or at the coarsest drops the oldest. Each object's latest position is always kept.
 */
final class ScenePaths {

    /** The number counts its object's positions. */
    private record Fix(String track, long number, long time, double x, double y, int cluster) {}

    private final int capacity;
    private final int coarsest;
    private final List<Fix> kept = new ArrayList<>();
    private final Map<String, Fix> latest = new LinkedHashMap<>(16, 0.75f, true);
    private int every = 1;
    private boolean geographic;
    private boolean timed;

    ScenePaths(int capacity, int coarsest) {
        this.capacity = capacity;
        this.coarsest = coarsest;
    }

    void add(TrackPoint point, Answer answer) {
        if (!point.position().isFix()) {
            return;
        }
        if (geographic != point.geographic()) {
            // The model was reset.
            kept.clear();
            latest.clear();
        }
        geographic = point.geographic();
        timed = point.timestamp() != null;
        Fix before = latest.get(point.track());
        Fix fix = new Fix(
                before == null ? point.track() : before.track,
                before == null ? 0 : before.number + 1,
                point.timestamp() == null ? point.frame() : point.timestamp(),
                point.x(),
                point.y(),
                answer.cluster());
        latest.put(fix.track, fix);
        if (latest.size() > capacity / 4) {
            latest.remove(latest.keySet().iterator().next());
        }
        if (fix.number % every == 0) {
            kept.add(fix);
        }
        if (kept.size() >= capacity) {
            makeRoom();
        }
    }

    History.Scene scene() {
        long since = kept.isEmpty() ? Long.MIN_VALUE : kept.get(0).time;
        Map<String, List<Fix>> byTrack = Stream.concat(
                        kept.stream(),
                        latest.values().stream().filter(fix -> fix.number % every != 0 && fix.time >= since))
                .sorted(Comparator.comparingLong(Fix::time))
                .collect(Collectors.groupingBy(Fix::track, LinkedHashMap::new, Collectors.toList()));
        return new History.Scene(
                geographic,
                timed,
                byTrack.values().stream().map(ScenePaths::path).toList());
    }

    private void makeRoom() {
        // Thinning frees nothing where nearly all that is left are first positions.
        long thinned =
                kept.stream().filter(fix -> fix.number % (2L * every) == 0).count();
        if (every < coarsest && thinned <= capacity * 3L / 4) {
            every *= 2;
            kept.removeIf(fix -> fix.number % every != 0);
        } else {
            kept.subList(0, capacity / 8).clear();
        }
    }

    private static History.Path path(List<Fix> fixes) {
        return new History.Path(
                fixes.get(0).track,
                fixes.stream().mapToLong(Fix::time).toArray(),
                fixes.stream().mapToDouble(fix -> rounded(fix.x)).toArray(),
                fixes.stream().mapToDouble(fix -> rounded(fix.y)).toArray(),
                fixes.stream().mapToInt(Fix::cluster).toArray());
    }

    /** A tenth of a metre on the Earth, and half as many digits to send. */
    private static double rounded(double coordinate) {
        return Math.rint(coordinate * 1e6) / 1e6;
    }
}
