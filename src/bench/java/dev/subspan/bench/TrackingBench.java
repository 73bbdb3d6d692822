package dev.subspan.bench;

import dev.subspan.SharedData;
import dev.subspan.SharedData.Labelled;
import dev.subspan.engine.Answer;
import dev.subspan.engine.ModelOptions;
import dev.subspan.engine.StreamModel;
import dev.subspan.engine.TrackPoint;
import dev.subspan.linalg.Matrix;
import dev.subspan.score.Scores;
import dev.subspan.solver.Preset;
import dev.subspan.solver.Solver;
import dev.subspan.solver.SolverOptions;
import dev.subspan.solver.motion.Film;
import dev.subspan.solver.partition.Partitions;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleBiFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Accuracy on tracked points, with rows shuffled. The arguments are the number of seeds, 1 by default, and a pattern that picks rows. */
public final class TrackingBench {

    private static int seeds = 1;
    private static Pattern wanted = Pattern.compile("");

    private TrackingBench() {}

    public static void main(String[] args) {
        seeds = args.length > 0 ? Integer.parseInt(args[0]) : seeds;
        wanted = args.length > 1 ? Pattern.compile(args[1]) : wanted;
        List<Labelled> hopkins = load(files("hopkins155"));
        List<Labelled> occluded = load(files("hopkins12"));
        System.out.println("| Data | Measure | Mean | Range over seeds |\n| --- | --- | --- | --- |");
        row("Hopkins 155, k given", "error, %", hopkins, (set, seed) -> error(set, solve(set, set.classes(), seed)));
        row("Hopkins 155, no k", "k is right, %", hopkins, TrackingBench::countIsRight);
        row("One body of each whole sequence, no k", "k is right, %", singleBodies(), TrackingBench::countIsRight);
        for (int bodies : new int[] {3, 5, 8, 10}) {
            List<Labelled> films = films(bodies);
            row(
                    bodies + " simulated bodies, k given",
                    "error, %",
                    films,
                    (set, seed) -> error(set, solve(set, bodies, seed)));
            row(bodies + " simulated bodies, no k", "k is right, %", films, TrackingBench::countIsRight);
        }
        List<Labelled> driving = load(files("kitti"));
        row("`kitti`, k given", "error, %", driving, (set, seed) -> error(set, solve(set, set.classes(), seed)));
        row(
                "`kitti` backwards, k given",
                "error, %",
                driving,
                (set, seed) -> error(set, solve(backwards(set), set.classes(), seed)));
        row("`kitti`, no k", "error, %", driving, (set, seed) -> error(set, solve(set, 0, seed)));
        row("`kitti`, no k", "k is right, %", driving, TrackingBench::countIsRight);
        row(
                "`cars1` to `cars9`, 40% seen, k given",
                "NMI x 100", load(cars()), (set, seed) -> {
                    Labelled seen = hidden(set, seed);
                    return 100 * Scores.nmi(set.labels(), solve(seen, set.classes(), seed));
                });
        row("`hopkins12`, k given", "error, %", occluded, (set, seed) -> error(set, solve(set, set.classes(), seed)));
        row(
                "`hopkins12_unmasked`, k given",
                "error, %",
                load(files("hopkins12_unmasked")),
                (set, seed) -> error(set, solve(set, set.classes(), seed)));
        row("Hopkins 155 as a stream, no k", "error, %", hopkins, (set, seed) -> streamError(set, seed));
        row("`hopkins12` as a stream, no k", "error, %", occluded, (set, seed) -> streamError(set, seed));
        row("`kitti` as a stream, no k", "error, %", driving, (set, seed) -> streamError(set, seed));
        row("`kitti` as a stream, no k, every frame", "error, %", driving, TrackingBench::placedError);
        row("One body as a stream, no k", "k is right, %", singleBodies(), TrackingBench::streamCountIsRight);
        for (int bodies : new int[] {3, 5, 8}) {
            row(
                    bodies + " simulated bodies as a stream",
                    "k is right, %",
                    films(bodies),
                    TrackingBench::streamCountIsRight);
        }
    }

    /** The mean error, from 0 to 1, of the last frame's answers when Hopkins 155 is fed frame by frame with no k. */
    public static double frameByFrameError(long seed) {
        return mean(load(files("hopkins155")), seed, (set, same) -> streamError(set, seed)) / 100;
    }

    /** The sequences in a folder. {@code dancing} is shipped with Hopkins 155, but is not one of the 155. */
    static List<String> files(String folder) {
        try (Stream<Path> files = Files.list(SharedData.path(folder))) {
            return files.map(file -> folder + "/" + file.getFileName())
                    .filter(name -> !name.contains("dancing"))
                    .sorted()
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The first class of each sequence that is not a subset of another. */
    private static List<Labelled> singleBodies() {
        return load(files("hopkins155").stream()
                        .filter(name -> !name.contains("_g"))
                        .toList())
                .stream()
                .map(set -> set.select(IntStream.range(0, set.labels().length)
                        .filter(j -> set.labels()[j] == 0)
                        .toArray()))
                .toList();
    }

    private static List<Labelled> films(int bodies) {
        int[] sizes =
                IntStream.range(0, bodies).map(body -> body == 0 ? 100 : 25).toArray();
        return LongStream.range(100, 110)
                .mapToObj(seed -> new Film(seed, 0.3, sizes))
                .map(film -> labelled(film.trajectories(30), film.labels()))
                .toList();
    }

    private static Labelled labelled(Matrix columns, int[] labels) {
        return new Labelled(
                IntStream.range(0, labels.length).mapToObj(columns::column).toArray(double[][]::new), labels);
    }

    private static Labelled backwards(Labelled set) {
        double[][] rows = Arrays.stream(set.rows())
                .map(row -> IntStream.range(0, row.length)
                        .mapToDouble(i -> row[row.length - 2 - i / 2 * 2 + i % 2])
                        .toArray())
                .toArray(double[][]::new);
        return new Labelled(rows, set.labels());
    }

    static List<String> cars() {
        return IntStream.rangeClosed(1, 9)
                .mapToObj(i -> "hopkins155/cars" + i + ".csv.gz")
                .toList();
    }

    static List<Labelled> load(List<String> files) {
        return files.stream().map(SharedData::load).toList();
    }

    static Labelled hidden(Labelled set, long seed) {
        return labelled(Film.hide(Matrix.ofColumns(set.rows()), 0.4, seed), set.labels());
    }

    private static void row(String data, String measure, List<Labelled> sets, ToDoubleBiFunction<Labelled, Long> f) {
        if (!wanted.matcher(data).find()) {
            return;
        }
        var all = LongStream.rangeClosed(1, seeds)
                .mapToDouble(seed -> mean(sets, seed, f))
                .summaryStatistics();
        System.out.printf(
                Locale.ROOT,
                "| %s | %s | %.2f | %.2f to %.2f |%n",
                data,
                measure,
                all.getAverage(),
                all.getMin(),
                all.getMax());
    }

    private static double mean(List<Labelled> sets, long seed, ToDoubleBiFunction<Labelled, Long> f) {
        return sets.stream()
                .mapToDouble(set -> f.applyAsDouble(set.shuffled(seed), seed))
                .average()
                .orElseThrow();
    }

    private static int[] solve(Labelled set, int k, long seed) {
        return Solver.solve(
                        set.rows(),
                        SolverOptions.defaults(Preset.TRACKING).withK(k).withSeed(seed))
                .labels();
    }

    private static double error(Labelled set, int[] found) {
        return 100 * (1 - Scores.accuracy(set.labels(), found));
    }

    private static double countIsRight(Labelled set, long seed) {
        return Arrays.stream(solve(set, 0, seed)).distinct().count() == set.classes() ? 100 : 0;
    }

    /** Each frame's answers, a cluster for each track, or -1 for one that is warming. */
    private static List<int[]> stream(Labelled set, long seed) {
        StreamModel model =
                StreamModel.create(ModelOptions.defaults(Preset.TRACKING).withSeed(seed));
        double[][] rows = set.rows();
        return IntStream.range(0, rows[0].length / 2)
                .mapToObj(frame -> IntStream.range(0, rows.length)
                        .mapToObj(j ->
                                new TrackPoint(null, null, frame, "" + j, rows[j][2 * frame], rows[j][2 * frame + 1]))
                        .toList())
                .map(points -> model.acceptAndSolve(points).stream()
                        .mapToInt(Answer::cluster)
                        .toArray())
                .toList();
    }

    /** Of all tracks at the last frame. Warming tracks count as wrong. */
    private static double streamError(Labelled set, long seed) {
        List<int[]> frames = stream(set, seed);
        int[] found = frames.get(frames.size() - 1);
        int[] placed =
                IntStream.range(0, found.length).filter(j -> found[j] >= 0).toArray();
        double right = Scores.accuracy(set.select(placed).labels(), Partitions.select(found, placed));
        return 100 * (1 - right * placed.length / found.length);
    }

    /** Of the points in view that are not warming, with ids matched to bodies once for the whole stream. */
    private static double placedError(Labelled set, long seed) {
        List<int[]> frames = stream(set, seed);
        IntStream.Builder truth = IntStream.builder();
        IntStream.Builder found = IntStream.builder();
        for (int frame = 0; frame < frames.size(); frame++) {
            for (int j = 0; j < set.labels().length; j++) {
                if (frames.get(frame)[j] >= 0 && !Double.isNaN(set.rows()[j][2 * frame])) {
                    truth.add(set.labels()[j]);
                    found.add(frames.get(frame)[j]);
                }
            }
        }
        return 100 * (1 - Scores.accuracy(truth.build().toArray(), found.build().toArray()));
    }

    private static double streamCountIsRight(Labelled set, long seed) {
        List<int[]> frames = stream(set, seed);
        return Arrays.stream(frames.get(frames.size() - 1)).distinct().count() == set.classes() ? 100 : 0;
    }
}
