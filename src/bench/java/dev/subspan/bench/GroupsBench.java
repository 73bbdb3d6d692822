package dev.subspan.bench;

import dev.subspan.codec.state.ModelFile;
import dev.subspan.engine.StreamModel;
import dev.subspan.engine.TrackPoint;
import dev.subspan.engine.groups.LabelledScene;
import dev.subspan.engine.groups.Travellers;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** The tables of the groups preset: its accuracy on real and simulated scenes, and how its cost grows. */
public final class GroupsBench {

    private static final int STEPS = 200;
    private static final int ROUNDS = 7;

    private GroupsBench() {}

    public static void main(String[] args) {
        accuracy();
        cost();
    }

    private static void accuracy() {
        System.out.println("| Scene | F1 |\n| --- | --- |");
        for (String name : List.of("eth", "hotel", "zara02")) {
            row("`" + name + "`", LabelledScene.pedestrians(name).liveF1());
        }
        for (Travellers kind : Travellers.values()) {
            row(
                    kind.name().toLowerCase(Locale.ROOT).replace('_', ' '),
                    IntStream.range(100, 110)
                            .mapToDouble(seed -> kind.scene(seed).liveF1())
                            .average()
                            .orElseThrow());
        }
    }

    private static void row(String scene, double f1) {
        System.out.printf(Locale.ROOT, "| %s | %.2f |%n", scene, f1);
    }

    /** The two take turns, and the round of each with the least processor time counts. The small scene runs ten times in a round. */
    private static void cost() {
        List<TrackPoint> small = LabelledScene.crowd(1, 100, STEPS).points();
        List<TrackPoint> large = LabelledScene.crowd(1, 1000, STEPS).points();
        double smallSeconds = Double.POSITIVE_INFINITY;
        double largeSeconds = Double.POSITIVE_INFINITY;
        for (int round = 0; round < ROUNDS; round++) {
            smallSeconds = Math.min(smallSeconds, seconds(small, 10));
            largeSeconds = Math.min(largeSeconds, seconds(large, 1));
        }
        System.out.println("\n| Objects | Positions a second | Cost | Saved model |\n| --- | --- | --- | --- |");
        costRow(100, small, smallSeconds, 1);
        costRow(1000, large, largeSeconds, largeSeconds / smallSeconds);
    }

    private static double seconds(List<TrackPoint> points, int times) {
        ThreadMXBean clock = ManagementFactory.getThreadMXBean();
        long start = clock.getCurrentThreadCpuTime();
        for (int i = 0; i < times; i++) {
            StreamModel.create(LabelledScene.OPTIONS).accept(points);
        }
        return (clock.getCurrentThreadCpuTime() - start) / 1e9 / times;
    }

    private static void costRow(int objects, List<TrackPoint> points, double seconds, double cost) {
        StreamModel model = StreamModel.create(LabelledScene.OPTIONS);
        model.accept(points);
        int kilobytes = ModelFile.encode(model.state()).length / 1000;
        System.out.printf(
                Locale.ROOT, "| %,d | %,.0f | %.1f | %,d kB |%n", objects, points.size() / seconds, cost, kilobytes);
    }
}
