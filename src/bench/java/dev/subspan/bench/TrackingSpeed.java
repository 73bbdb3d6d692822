package dev.subspan.bench;

import dev.subspan.SharedData;
import dev.subspan.SharedData.Labelled;
import dev.subspan.linalg.Matrix;
import dev.subspan.score.Scores;
import dev.subspan.solver.Progress;
import dev.subspan.solver.graph.Affinity;
import dev.subspan.solver.graph.Spectral;
import dev.subspan.solver.ilrr.FullSvdIlrr;
import dev.subspan.solver.ilrr.Ilrr;
import dev.subspan.solver.motion.Picture;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;

/** The rows of the speed table that are about tracked points. */
final class TrackingSpeed {

    private static final Ilrr.Options ILRR = Ilrr.Options.of(2);

    private TrackingSpeed() {}

    /** {@code --k} holds for all files of a call, so ours is two processes, one after the other. */
    static void hopkins() throws IOException, InterruptedException {
        Map<Integer, List<String>> byCount = TrackingBench.files("hopkins155").stream()
                .collect(Collectors.groupingBy(name -> SharedData.load(name).classes()));
        Path results = Files.createTempDirectory("subspan-hopkins");
        // The launcher builds the program on its first call.
        time(List.of("./subspan", "--version"));
        double ours = 0;
        for (Map.Entry<Integer, List<String>> entry : byCount.entrySet()) {
            List<String> command = new ArrayList<>(List.of("./subspan", "cluster", "--preset", "tracking"));
            command.addAll(
                    List.of("--k", "" + entry.getKey(), "--label-column", "label", "--output-dir", "" + results));
            entry.getValue().forEach(name -> command.add(SharedData.path(name).toString()));
            ours += time(command);
        }
        try (var files = Files.list(results)) {
            for (Path file : files.toList()) {
                Files.delete(file);
            }
        }
        Files.delete(results);
        double peer = time(List.of("python3", "-B", "../shared/reference/measure.py", "tracking"));
        SpeedBench.row("Hopkins 155 with `auto`, as whole processes", "%.1f s", ours, "NumPy", peer, peer / ours);
    }

    static void ilrr() {
        List<Labelled> cars = TrackingBench.load(TrackingBench.cars());
        Ilrr.solve(prepared(cars.get(0)), ILRR, Progress.NONE);
        FullSvdIlrr.solve(prepared(cars.get(3)), ILRR);
        double[] seconds = new double[2];
        double[] nmi = new double[2];
        for (Labelled set : cars) {
            Matrix m = prepared(set);
            for (int side = 0; side < 2; side++) {
                long start = System.nanoTime();
                Matrix z = side == 0
                        ? Ilrr.solve(m, ILRR, Progress.NONE).representation().z()
                        : FullSvdIlrr.solve(m, ILRR);
                seconds[side] += (System.nanoTime() - start) / 1e9;
                Spectral cuts = Spectral.of(Affinity.ofAngles(Affinity.shape(z), 4), set.classes());
                nmi[side] += Scores.nmi(set.labels(), cuts.labels(set.classes(), new Random(1))) / cars.size();
            }
        }
        System.err.printf(Locale.ROOT, "NMI %.2f and %.2f%n", nmi[0], nmi[1]);
        SpeedBench.row(
                "ILRR on the car sequences",
                "%.1f s",
                seconds[0],
                "A full SVD in every step",
                seconds[1],
                seconds[1] / seconds[0]);
    }

    private static Matrix prepared(Labelled set) {
        Matrix seen = Matrix.ofColumns(TrackingBench.hidden(set, 1).rows());
        return Picture.of(seen)
                .normalise(seen)
                .scale(1 / Math.sqrt(seen.rows()))
                .withConstantRow(Math.sqrt(0.5));
    }

    private static double time(List<String> command) throws IOException, InterruptedException {
        return Timed.run("", command.toArray(String[]::new)).seconds();
    }
}
