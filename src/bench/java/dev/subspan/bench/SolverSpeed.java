package dev.subspan.bench;

import dev.subspan.SharedData;
import dev.subspan.SharedData.Labelled;
import dev.subspan.bench.TrackingSpeed.Race;
import java.io.IOException;
import java.io.Writer;
import java.lang.ProcessBuilder.Redirect;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The speed of {@code cluster}, as whole processes. The argument {@code lrr} or {@code million} picks one row. */
public final class SolverSpeed {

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

    private record Run(double seconds, String messages) {

        String figure(String name) {
            Matcher matcher = Pattern.compile(name + " ([0-9.]+)").matcher(messages);
            return matcher.find() ? matcher.group(1) : "unknown";
        }

        Run faster(Run other) {
            return seconds <= other.seconds ? this : other;
        }
    }

    private SolverSpeed() {}

    public static void main(String[] args) throws IOException, InterruptedException {
        System.out.println(
                "| Work | Beside | Seconds | Peer's | Ratio | Note |\n| --- | --- | --- | --- | --- | --- |");
        if (args.length == 0 || args[0].equals("lrr")) {
            Race race = lrr();
            print("LRR on `yaleb10`, as a whole process", "The NumPy reference", race, "%.1f × as fast", race.ratio());
        }
        if (args.length == 0 || args[0].equals("million")) {
            Race race = million();
            print(
                    "`cluster` on 1,000,000 rows of 45 channels",
                    "The same on 100,000",
                    race,
                    "%.1f × the time",
                    1 / race.ratio());
        }
    }

    /** The best of several runs of each, taken in turn. The first also lets the launcher build. */
    public static Race lrr() throws IOException, InterruptedException {
        String file = SharedData.path("yaleb10.csv.gz").toString();
        Run ours = new Run(Double.POSITIVE_INFINITY, "");
        Run peer = ours;
        for (int run = 0; run < LRR_RUNS; run++) {
            ours = ours.faster(run(
                    "",
                    "./subspan",
                    "cluster",
                    file,
                    "--method=lrr",
                    "--preset=images",
                    "--k=10",
                    "--label-column=label"));
            peer = peer.faster(run("", "python3", "-B", "-c", REFERENCE_LRR));
        }
        return new Race(
                ours.seconds, peer.seconds, "accuracy " + ours.figure("accuracy") + " and " + peer.figure("accuracy"));
    }

    /** Ours is the million, and the peer the hundred thousand. */
    public static Race million() throws IOException, InterruptedException {
        run("", "./subspan", "--version");
        Labelled activities = SharedData.load("activities_p1.csv.gz");
        Run small = cluster(activities, 100_000);
        Run large = cluster(activities, 1_000_000);
        return new Race(
                large.seconds,
                small.seconds,
                "2 GiB heap, no k; NMI " + large.figure("NMI") + " and " + small.figure("NMI"));
    }

    private static Run cluster(Labelled data, int rows) throws IOException, InterruptedException {
        Path file = Files.createTempFile("subspan-rows", ".csv");
        try {
            write(data, rows, file);
            return run("-Xmx2g", "./subspan", "cluster", file.toString(), "--label-column=label");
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

    private static Run run(String javaOptions, String... command) throws IOException, InterruptedException {
        ProcessBuilder builder = new ProcessBuilder(List.of(command)).redirectOutput(Redirect.DISCARD);
        builder.environment().merge("JAVA_OPTS", javaOptions, (given, ours) -> given + " " + ours);
        long start = System.nanoTime();
        Process process = builder.start();
        String messages = new String(process.getErrorStream().readAllBytes(), StandardCharsets.UTF_8);
        if (process.waitFor() != 0) {
            throw new IllegalStateException(command[0] + " failed: " + messages);
        }
        return new Run((System.nanoTime() - start) / 1e9, messages);
    }

    private static void print(String work, String peer, Race race, String format, double ratio) {
        System.out.printf(
                Locale.ROOT,
                "| %s | %s | %.2f | %.2f | " + format + " | %s |%n",
                work,
                peer,
                race.ours(),
                race.peer(),
                ratio,
                race.note());
    }
}
