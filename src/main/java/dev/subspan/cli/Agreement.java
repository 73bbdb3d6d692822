package dev.subspan.cli;

import dev.subspan.codec.record.Row;
import dev.subspan.engine.Answer;
import dev.subspan.engine.TrackPoint;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/** Counts how a stream's answers meet its labels, in memory that does not grow with the rows. */
final class Agreement {

    /** More are not classes, and matching them to clusters would take too long. */
    private static final int MOST_CLASSES = 5000;

    private record Pair(int label, int cluster) {}

    private final Map<String, Integer> classes = new HashMap<>();
    private final Map<Pair, int[]> counts = new HashMap<>();

    /** Motions show only over time, so a track is judged by its last answer. */
    private final Map<String, Pair> tracks = new HashMap<>();

    void add(Row row, Answer answer) {
        if (classes.size() > MOST_CLASSES) {
            return;
        }
        String label = row.label() == null ? "" : row.label();
        Pair pair = new Pair(classes.computeIfAbsent(label, added -> classes.size()), answer.cluster());
        if (row.reading() instanceof TrackPoint point) {
            tracks.put(point.track(), pair);
        } else {
            counts.computeIfAbsent(pair, added -> new int[1])[0]++;
        }
    }

    String describe() {
        if (classes.size() > MOST_CLASSES) {
            return "no accuracy or NMI: the labels have more than " + MOST_CLASSES + " classes";
        }
        Map<Pair, Integer> all = new HashMap<>();
        counts.forEach((pair, count) -> all.put(pair, count[0]));
        tracks.values().forEach(pair -> all.merge(pair, 1, Integer::sum));
        int[] truth = new int[all.values().stream().mapToInt(Integer::intValue).sum()];
        int[] found = new int[truth.length];
        int at = 0;
        for (Map.Entry<Pair, Integer> entry : all.entrySet()) {
            Arrays.fill(truth, at, at + entry.getValue(), entry.getKey().label);
            Arrays.fill(found, at, at + entry.getValue(), entry.getKey().cluster);
            at += entry.getValue();
        }
        return Messages.scores(truth, found) + (tracks.isEmpty() ? "" : ", by each track's last point");
    }
}
