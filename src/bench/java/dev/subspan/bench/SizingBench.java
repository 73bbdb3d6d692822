package dev.subspan.bench;

import dev.subspan.SharedData.Labelled;
import dev.subspan.engine.Regimes;
import dev.subspan.engine.Run;
import dev.subspan.engine.Sample;
import dev.subspan.engine.StreamModel;
import dev.subspan.engine.Streams;
import java.lang.management.ManagementFactory;
import java.lang.ref.Reference;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** The engine's time and memory by channels, clusters and streams, on noisy subspaces of five dimensions in bouts. */
public final class SizingBench {

    private static final int BOUT = 400;

    private SizingBench() {}

    /** The parts are {@code engine}, {@code 600} and {@code 10000}; without any, it runs all. */
    public static void main(String[] args) throws Exception {
        List<String> known = List.of("engine", "600", "10000");
        List<String> parts = args.length == 0 ? known : List.of(args);
        if (!known.containsAll(parts)) {
            throw new IllegalArgumentException("the parts are " + known);
        }
        if (parts.contains("engine")) {
            engine();
        }
        if (!parts.equals(List.of("engine"))) {
            System.out.println("\n" + FleetSizing.HEAD);
        }
        if (parts.contains("600")) {
            System.out.println(FleetSizing.measure(600, 384, 500));
        }
        if (parts.contains("10000")) {
            System.out.println(FleetSizing.measure(10_000, 2048, 100));
        }
        // The broker's threads would keep it running.
        System.exit(0);
    }

    private static void engine() {
        System.out.println("| Channels | Regimes | Streams | Missing | Microseconds a sample | Heap a stream |");
        System.out.println("| --- | --- | --- | --- | --- | --- |");
        measure(45, 5, 1, 0);
        for (int channels : new int[] {12, 45, 200, 2000}) {
            System.out.println(measure(channels, 5, 1, 0));
        }
        System.out.println(measure(45, 20, 1, 0));
        System.out.println(measure(45, 60, 1, 0));
        System.out.println(measure(45, 5, 1, 0.3));
        System.out.println(measure(12, 5, 30, 0));
    }

    /** Streams take turns, with 500 samples between them all, as in one poll. The first pass over the rows is not timed. */
    private static String measure(int channels, int clusters, int streams, double missing) {
        int[] dimensions = new int[clusters];
        Arrays.fill(dimensions, 5);
        Labelled data =
                new Regimes(1, channels, dimensions).withOffsets(1).inTurn(Math.max(4000, 2 * BOUT * clusters), BOUT);
        double[][] rows = Streams.withMissing(data, missing, 1).rows();
        int passes = Math.max(1, 4_000_000 / (rows.length * channels * streams)) * (streams == 1 ? 4 : 1);
        long before = heap();
        List<StreamModel> models = new ArrayList<>();
        for (int i = 0; i < streams; i++) {
            models.add(StreamModel.create(Run.DEFAULTS));
        }
        feed(models, rows, 1);
        double rate = EngineSpeed.rate(passes * rows.length * streams, 1, () -> feed(models, rows, passes));
        double megabytes = (heap() - before) / 1e6 / streams;
        Reference.reachabilityFence(List.of(data, rows));
        int found = models.get(0).view().clusters().size();
        return String.format(
                Locale.ROOT,
                "| %,d | %d | %,d | %.0f%% | %.1f | %.2f MB |",
                channels,
                found,
                streams,
                100 * missing,
                1e6 / rate,
                megabytes);
    }

    private static void feed(List<StreamModel> models, double[][] rows, int passes) {
        int batch = Math.max(1, 500 / models.size());
        for (int pass = 0; pass < passes; pass++) {
            for (int from = 0; from < rows.length; from += batch) {
                for (StreamModel model : models) {
                    model.acceptAndSolve(Arrays.stream(rows, from, Math.min(rows.length, from + batch))
                            .map(row -> Sample.of(row.clone()))
                            .toList());
                    model.drainEvents();
                }
            }
        }
    }

    private static long heap() {
        System.gc();
        return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
    }
}
