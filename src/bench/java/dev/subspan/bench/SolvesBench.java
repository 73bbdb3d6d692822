package dev.subspan.bench;

import dev.subspan.SharedData;
import dev.subspan.SharedData.Labelled;
import dev.subspan.engine.ModelOptions;
import dev.subspan.engine.Regimes;
import dev.subspan.engine.Run;
import dev.subspan.engine.Sample;
import dev.subspan.engine.StreamModel;
import dev.subspan.engine.Streams;
import dev.subspan.solver.Preset;
import dev.subspan.solver.Solver;
import dev.subspan.solver.SolverOptions;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** The papers' kinds of data as shuffled streams: the accuracy on the last quarter, beside a frozen model of a solve of the rest. */
public final class SolvesBench {
    static final List<String> SETS = List.of("yaleb10", "coil20", "palm", "mnist5k", "half-missing", "tenth-corrupt");

    private SolvesBench() {}

    /** With no argument, every set. */
    public static void main(String[] sets) {
        System.out.println("| Set | Frozen | Live, with k | Live, without |");
        System.out.println("| --- | --- | --- | --- |");
        for (String set : sets.length == 0 ? SETS : List.of(sets)) {
            Labelled data = data(set);
            ModelOptions options = options(set);
            System.out.printf(
                    Locale.ROOT,
                    "| %s | %.2f | %.2f | %.2f |%n",
                    set,
                    frozen(data, options),
                    live(data, options.withK(data.classes())),
                    live(data, options));
        }
    }

    static Labelled data(String set) {
        Labelled planes = new Regimes(1, 60, 5, 5, 5, 5, 5).interleaved(3000);
        return switch (set) {
            case "half-missing" -> Streams.withMissing(planes, 0.5, 2);
            case "tenth-corrupt" -> Streams.withCorruption(planes, 0.1, 2);
            default -> SharedData.load(set + ".csv.gz").shuffled(1);
        };
    }

    static ModelOptions options(String set) {
        return ModelOptions.defaults(set.contains("-") ? Preset.SENSORS : Preset.IMAGES)
                .withMaxClusters(200);
    }

    static double live(Labelled data, ModelOptions options) {
        return Run.of(data, options).from(split(data)).accuracy();
    }

    static double frozen(Labelled data, ModelOptions options) {
        int split = split(data);
        int[] labels = Solver.solve(
                        Arrays.copyOf(data.rows(), split),
                        SolverOptions.defaults(options.preset()).withK(data.classes()))
                .labels();
        List<Sample> samples = Run.samples(data);
        StreamModel model = StreamModel.fromClusters(samples.subList(0, split), labels, options);
        model.freeze(true);
        int[] truth = Arrays.copyOfRange(data.labels(), split, samples.size());
        return new Run(truth, model.accept(samples.subList(split, samples.size())), List.of(), model).accuracy();
    }

    private static int split(Labelled data) {
        return data.labels().length * 3 / 4;
    }
}
