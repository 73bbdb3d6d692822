package dev.subspan.bench;

import static dev.subspan.bench.SpeedBench.row;

import com.yahoo.labs.samoa.instances.DenseInstance;
import dev.subspan.SharedData;
import dev.subspan.SharedData.Labelled;
import dev.subspan.engine.Run;
import dev.subspan.engine.Sample;
import dev.subspan.engine.ScoringKernel;
import dev.subspan.engine.StreamModel;
import dev.subspan.engine.Streams;
import dev.subspan.linalg.Backend;
import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import moa.clusterers.clustream.Clustream;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/** The streaming engine's rows of the speed table. */
final class EngineSpeed {

    private static final int TURNS = 5;

    private EngineSpeed() {}

    /** A new model each turn, so that births and the early solves count. CluStream only learns; it answers nothing. */
    static void engine() {
        Labelled data = Streams.inBouts(SharedData.load("activities_p1.csv.gz"), 250, 1);
        List<Sample> samples = Run.samples(data);
        double[][] standard = Peer.standardised(data.rows());
        double peer = rate(samples.size(), 2, () -> {
            Clustream learner = new Clustream();
            learner.prepareForUse();
            Arrays.stream(standard).forEach(values -> learner.trainOnInstanceImpl(new DenseInstance(1, values)));
        });
        for (Backend backend : List.of(Backend.OPENBLAS, Backend.OJALGO)) {
            backend.use();
            double ours = rate(
                    samples.size(),
                    3 * TURNS,
                    () -> StreamModel.create(Run.DEFAULTS).acceptAndSolve(samples));
            row("The engine, " + name(backend), "%,.0f samples/s", ours, "MOA's CluStream", peer, ours / peer);
        }
        Backend.AUTO.use();
    }

    static void replay() throws IOException, InterruptedException {
        Labelled data = SharedData.load("activities_p1.csv.gz");
        Path small = write(data, 10);
        Path large = write(data, 100);
        try {
            Timed.run("", "./subspan", "--version");
            double ours = Double.POSITIVE_INFINITY;
            for (int turn = 0; turn < 2; turn++) {
                ours = Math.min(
                        ours,
                        Timed.run("-Xmx256m", "./subspan", "replay", "" + small).seconds());
            }
            double longer =
                    Timed.run("-Xmx256m", "./subspan", "replay", "" + large).seconds();
            row(
                    "`replay` of ten times the rows, in the same 256 MiB heap",
                    "%.1f s",
                    longer,
                    "475,000 rows",
                    ours,
                    longer / ours);
        } finally {
            Files.delete(small);
            Files.delete(large);
        }
    }

    static void scoring() throws RunnerException {
        Collection<RunResult> results = new Runner(new OptionsBuilder()
                        .include(ScoringKernel.class.getName())
                        .verbosity(VerboseMode.SILENT)
                        .build())
                .run();
        double peer = score(results, "product", Backend.OPENBLAS);
        for (Backend backend : List.of(Backend.OPENBLAS, Backend.OJALGO)) {
            double ours = score(results, "scoring", backend);
            row(
                    "Scoring a block, " + name(backend),
                    "%,.0f samples/s",
                    ours,
                    "One OpenBLAS product",
                    peer,
                    ours / peer);
        }
    }

    /** Samples a second, in the fastest of some turns. */
    static double rate(int samples, int turns, Runnable work) {
        double best = 0;
        for (int turn = 0; turn < turns; turn++) {
            long start = System.nanoTime();
            work.run();
            best = Math.max(best, samples * 1e9 / (System.nanoTime() - start));
        }
        return best;
    }

    private static double score(Collection<RunResult> results, String method, Backend backend) {
        return results.stream()
                .filter(result -> result.getParams().getBenchmark().endsWith(method)
                        && result.getParams().getParam("backend").equals(backend.name()))
                .findFirst()
                .orElseThrow()
                .getPrimaryResult()
                .getScore();
    }

    private static String name(Backend backend) {
        return backend == Backend.OJALGO ? "on ojAlgo" : "on OpenBLAS";
    }

    /** The activities several times over, each time in other bouts. */
    private static Path write(Labelled data, int times) throws IOException {
        Path file = Files.createTempFile("subspan-replay", ".csv");
        String[] lines = Arrays.stream(data.rows())
                .map(row -> Arrays.stream(row)
                        .mapToObj(value ->
                                BigDecimal.valueOf(value).stripTrailingZeros().toPlainString())
                        .collect(Collectors.joining(",", "", "\n")))
                .toArray(String[]::new);
        double[][] numbers =
                IntStream.range(0, lines.length).mapToObj(i -> new double[] {i}).toArray(double[][]::new);
        try (Writer out = Files.newBufferedWriter(file)) {
            out.write(IntStream.range(0, data.rows()[0].length)
                    .mapToObj(c -> "c" + c)
                    .collect(Collectors.joining(",", "", "\n")));
            for (int seed = 1; seed <= times; seed++) {
                for (double[] number : Streams.inBouts(new Labelled(numbers, data.labels()), 250, seed)
                        .rows()) {
                    out.write(lines[(int) number[0]]);
                }
            }
        }
        return file;
    }
}
