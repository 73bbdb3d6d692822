package dev.subspan.bench;

import dev.subspan.SharedData;
import dev.subspan.SharedData.Labelled;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The speed of {@code cluster}, as whole processes. */
final class SolverSpeed {

    private static final int LRR_RUNS = 5;

    /** One LRR solve with the reference's own functions, at the better of its two λ. */
    private static final String REFERENCE_LRR = """
            import sys
            sys.path.insert(0, "../shared/reference")
            import numpy as np
            from scores import accuracy, load
            from solvers import lrr, project, shape_affinity, spectral, strongest, unit
            x, y = load("yaleb10.csv.gz")
            w = strongest(shape_affinity(lrr(project(unit(x), 300), 2)[0]), 6)
            print(f"accuracy {accuracy(y, spectral(w, 10, np.random.default_rng(0))[0]):.4f}", file=sys.stderr)
            """;

    private SolverSpeed() {}

    /** The best of several runs of each, taken in turn. The first also lets the launcher build. */
    static void lrr() throws IOException, InterruptedException {
        String file = SharedData.path("yaleb10.csv.gz").toString();
        Timed ours = new Timed(Double.POSITIVE_INFINITY, "");
        Timed peer = ours;
        for (int run = 0; run < LRR_RUNS; run++) {
            ours = ours.faster(Timed.run(
                    "",
                    "./subspan",
                    "cluster",
                    file,
                    "--method=lrr",
                    "--preset=images",
                    "--k=10",
                    "--label-column=label"));
            peer = peer.faster(Timed.run("", "python3", "-B", "-c", REFERENCE_LRR));
        }
        System.err.println("accuracy " + ours.figure("accuracy") + " and " + peer.figure("accuracy"));
        SpeedBench.row(
                "LRR on `yaleb10`, as a whole process",
                "%.2f s",
                ours.seconds(),
                "NumPy",
                peer.seconds(),
                peer.seconds() / ours.seconds());
    }

    static void million() throws IOException, InterruptedException {
        Timed.run("", "./subspan", "--version");
        Labelled activities = SharedData.load("activities_p1.csv.gz");
        Timed small = cluster(activities, 100_000);
        Timed large = cluster(activities, 1_000_000);
        System.err.println("NMI " + large.figure("NMI") + " and " + small.figure("NMI"));
        SpeedBench.row(
                "`cluster` on 1,000,000 rows, in a 2 GiB heap",
                "%.1f s",
                large.seconds(),
                "100,000 rows",
                small.seconds(),
                large.seconds() / small.seconds());
    }

    private static Timed cluster(Labelled data, int rows) throws IOException, InterruptedException {
        Path file = Files.createTempFile("subspan-rows", ".csv");
        try {
            write(data, rows, file);
            return Timed.run("-Xmx2g", "./subspan", "cluster", file.toString(), "--label-column=label");
        } finally {
            Files.delete(file);
        }
    }

    /** Rows drawn at random, each moved in its last digit so that no two are alike. */
    private static void write(Labelled data, int rows, Path file) throws IOException {
        Random random = new Random(1);
        try (Writer out = Files.newBufferedWriter(file)) {
            out.write(IntStream.range(0, data.rows()[0].length)
                    .mapToObj(i -> ",c" + i)
                    .collect(Collectors.joining("", "label", "\n")));
            for (int row = 0; row < rows; row++) {
                int source = random.nextInt(data.rows().length);
                StringBuilder line = new StringBuilder().append(data.labels()[source]);
                for (double value : data.rows()[source]) {
                    line.append(',').append(Math.round(value * 1e4) + random.nextInt(3) - 1);
                }
                out.append(line).append('\n');
            }
        }
    }
}
