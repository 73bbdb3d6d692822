package dev.subspan.bench;

import dev.subspan.SharedData;
import dev.subspan.SharedData.Labelled;
import dev.subspan.score.Scores;
import dev.subspan.solver.Damage;
import dev.subspan.solver.Preset;
import dev.subspan.solver.Solution;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The rows of the solvers' table. Every set is shuffled. */
final class SolverTasks {

    enum Measure {
        ACCURACY("%.1f%%"),
        ERROR("%.2f%%"),
        NMI("%.3f"),
        RIGHT_K("%.1f%%"),
        AUC("%.3f");

        final String format;

        Measure(String format) {
            this.format = format;
        }

        double of(Labelled truth, Solution solution) {
            return switch (this) {
                case ACCURACY -> 100 * Scores.accuracy(truth.labels(), solution.labels());
                case ERROR -> 100 - ACCURACY.of(truth, solution);
                case NMI -> Scores.nmi(truth.labels(), solution.labels());
                case RIGHT_K -> solution.clusters() == truth.classes() ? 100 : 0;
                case AUC -> Scores.auc(Damage.strangers(truth), solution.scores());
            };
        }
    }

    /** A set, and the k that the solver is told. */
    record Case(Labelled data, int k) {}

    record Task(String name, String published, Preset preset, Measure measure, Supplier<List<Case>> cases) {}

    private SolverTasks() {}

    static List<Task> all() {
        return List.of(
                tracks("Hopkins 155, mean error", "LRS 1.41%, LRR 1.59%", Measure.ERROR, () -> folder("hopkins155")),
                tracks("Hopkins 155, k is right", "LRR 77.6%", Measure.RIGHT_K, () -> withoutK(folder("hopkins155"))),
                tracks("`cars1` to `cars9`, 40% seen, NMI", "ILRR 0.90", Measure.NMI, SolverTasks::cars),
                tracks("`hopkins12`, mean error", "", Measure.ERROR, () -> folder("hopkins12")),
                images("yaleb10", "LatRSLRR 97.5%"),
                new Task(
                        "`yaleb10`, a fifth of the pixels corrupted",
                        "LatRSLRR 79.4%",
                        Preset.IMAGES,
                        Measure.ACCURACY,
                        () -> List.of(load("yaleb10.csv.gz", data -> Damage.corrupt(data, 0.2, 1)))),
                new Task(
                        "`yaleb10` with outliers, AUC",
                        "LRR 0.99",
                        Preset.IMAGES,
                        Measure.AUC,
                        () -> List.of(load("yaleb10.csv.gz", data -> Damage.withOtherImages(data, 64)))),
                images("jaffe", "LRS 96.7%"),
                images("palm", "LRS 85.8%"),
                images("ar", ""),
                images("coil20", ""),
                images("mnist5k", "LatRSLRR 71.7%"),
                images("msra25", "LRS 93.1%"),
                new Task("Six gene sets, mean", "ORLRS 70.1%", Preset.GENES, Measure.ACCURACY, () -> folder("genes")),
                sensors("`activities_p1`, NMI", () -> List.of(load("activities_p1.csv.gz", data -> data))),
                sensors(
                        "`activities_p1`, no k, NMI",
                        () -> withoutK(List.of(load("activities_p1.csv.gz", data -> data)))),
                sensors(
                        "`activities_p1`, 80% seen, NMI",
                        () -> List.of(load("activities_p1.csv.gz", data -> Damage.hide(data, 0.2, 1)))),
                sensors("`gas_drift`, NMI", () -> List.of(load("gas_drift.csv.gz", data -> data))));
    }

    private static Task tracks(String name, String published, Measure measure, Supplier<List<Case>> cases) {
        return new Task(name, published, Preset.TRACKING, measure, cases);
    }

    private static Task images(String name, String published) {
        return new Task(
                "`" + name + "`",
                published,
                Preset.IMAGES,
                Measure.ACCURACY,
                () -> List.of(load(name + ".csv.gz", data -> data)));
    }

    private static Task sensors(String name, Supplier<List<Case>> cases) {
        return new Task(name, "", Preset.SENSORS, Measure.NMI, cases);
    }

    private static List<Case> cars() {
        return IntStream.rangeClosed(1, 9)
                .mapToObj(i -> load("hopkins155/cars" + i + ".csv.gz", data -> Damage.hide(data, 0.6, i)))
                .toList();
    }

    /** The five-motion {@code dancing} is not one of the Hopkins 155. */
    private static List<Case> folder(String name) {
        try (Stream<Path> files = Files.list(SharedData.path(name))) {
            return files.map(file -> name + "/" + file.getFileName())
                    .filter(file -> !file.contains("dancing"))
                    .sorted()
                    .map(file -> load(file, data -> data))
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static Case load(String name, UnaryOperator<Labelled> damage) {
        Labelled data = SharedData.load(name);
        return new Case(damage.apply(data).shuffled(1), data.classes());
    }

    private static List<Case> withoutK(List<Case> cases) {
        return cases.stream().map(one -> new Case(one.data(), 0)).toList();
    }
}
