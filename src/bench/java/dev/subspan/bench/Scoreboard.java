package dev.subspan.bench;

import dev.subspan.SharedData;
import dev.subspan.SharedData.Labelled;
import dev.subspan.engine.Answer;
import dev.subspan.engine.Detail;
import dev.subspan.engine.ModelOptions;
import dev.subspan.engine.Recording;
import dev.subspan.engine.Run;
import dev.subspan.engine.Sample;
import dev.subspan.engine.Signals;
import dev.subspan.engine.StreamModel;
import dev.subspan.score.Scores;
import dev.subspan.solver.partition.Partitions;
import java.io.File;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.LongFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** The adjusted Rand index on labelled streams, for first answers, settled answers and whole recordings. */
public final class Scoreboard {
    static final List<String> SENSORS = List.of(
            "actrectut",
            "actrectut-gesture",
            "cnc-mill",
            "cwru",
            "dsads",
            "emg-myo",
            "hydraulic",
            "mocap",
            "occupancy",
            "skab",
            "t2s-synthetic",
            "tep",
            "tssb",
            "ucr-seg");
    static final List<String> MACHINES =
            List.of("air-handler", "battery", "cow", "etch", "film-coating", "steel", "terrain");
    static final Map<String, LongFunction<Labelled>> MADE_UP = madeUp();

    private static final double STAGGER = Double.parseDouble(System.getProperty("bench.stagger", "1"));

    /** A warm-up of up to so many rows counts as part of the first regime. */
    private static final int WARM_UP = 64;

    /**
     * @param ids the settled answers' ids over the true number; likewise their changes
     * @param best the whole recording at the level of detail that suits it
     */
    record Figures(double first, double settled, double whole, double ids, double changes, double best) {
        /** Ids and changes are medians within a family, and means across families. */
        static Figures of(List<Figures> all, boolean withinFamily) {
            return new Figures(
                    summary(all, Figures::first, false),
                    summary(all, Figures::settled, false),
                    summary(all, Figures::whole, false),
                    summary(all, Figures::ids, withinFamily),
                    summary(all, Figures::changes, withinFamily),
                    summary(all, Figures::best, false));
        }

        private static double summary(List<Figures> all, ToDoubleFunction<Figures> figure, boolean median) {
            double[] values = all.stream().mapToDouble(figure).sorted().toArray();
            return median
                    ? (values[(values.length - 1) / 2] + values[values.length / 2]) / 2
                    : Arrays.stream(values).average().orElseThrow();
        }

        String row(String name) {
            return String.format(
                    Locale.ROOT,
                    "| %s | %.3f | %.3f | %.3f | %.2f | %.2f | %.3f |",
                    name,
                    first,
                    settled,
                    whole,
                    ids,
                    changes,
                    best);
        }
    }

    private Scoreboard() {}

    /** With no argument, every family. */
    public static void main(String[] families) {
        System.out.println("| Family | First | Settled | Whole | Ids | Changes | Best |");
        System.out.println("| --- | --- | --- | --- | --- | --- | --- |");
        for (List<String> group : List.of(SENSORS, MACHINES, List.copyOf(MADE_UP.keySet()))) {
            List<Figures> all = new ArrayList<>();
            for (String family : group) {
                if (families.length == 0 || List.of(families).contains(family)) {
                    all.add(family(family, true));
                    System.out.println(all.get(all.size() - 1).row(family));
                }
            }
            if (all.size() > 1) {
                System.out.println(Figures.of(all, false).row("Mean"));
            }
        }
    }

    static Figures family(String name, boolean atEveryDetail) {
        return Figures.of(
                streams(name).parallelStream()
                        .map(stream -> score(stream, atEveryDetail))
                        .toList(),
                true);
    }

    static List<Labelled> streams(String family) {
        if (MADE_UP.containsKey(family)) {
            return LongStream.rangeClosed(1, 3).mapToObj(MADE_UP.get(family)).toList();
        }
        return Stream.of(SharedData.path("streams/" + family).toFile().listFiles())
                .map(File::getName)
                .filter(file -> file.endsWith(".csv.gz"))
                .sorted()
                .map(file -> SharedData.load("streams/" + family + "/" + file))
                .toList();
    }

    static Figures score(Labelled stream, boolean atEveryDetail) {
        List<Sample> samples = Run.samples(stream);
        StreamModel model = StreamModel.create(Run.DEFAULTS);
        model.stagger(STAGGER);
        List<Answer> later = new ArrayList<>();
        model.onSettled(later::add);
        int[] first = ids(model.acceptAndSolve(samples));
        model.settleAll();
        int[] settled = ids(later);
        int[] truth = stream.labels();
        double whole = whole(samples, truth, Run.DEFAULTS);
        double best = Stream.of(Detail.COARSE, Detail.FINE)
                .filter(detail -> atEveryDetail)
                .mapToDouble(detail -> whole(samples, truth, Run.DEFAULTS.withDetail(detail)))
                .reduce(whole, Math::max);
        return new Figures(
                ari(truth, first),
                ari(truth, settled),
                whole,
                count(settled) / count(truth),
                visits(settled) / visits(truth),
                best);
    }

    private static Map<String, LongFunction<Labelled>> madeUp() {
        Map<String, LongFunction<Labelled>> streams = new LinkedHashMap<>();
        for (int visit : new int[] {8, 30, 70, 600}) {
            streams.put("levels-" + visit, seed -> Signals.levels(seed, 12_000, visit));
        }
        streams.put("slow-waves", seed -> Signals.tones(seed, 120_000, 20_000, 1 / 250.0, 1 / 400.0, 1 / 650.0));
        return streams;
    }

    private static double whole(List<Sample> samples, int[] truth, ModelOptions options) {
        return ari(truth, ids(Recording.segment(samples, options).answers()));
    }

    private static int[] ids(List<Answer> answers) {
        int[] ids = answers.stream().mapToInt(Answer::cluster).toArray();
        int start = IntStream.range(0, ids.length)
                .filter(i -> ids[i] >= 0)
                .findFirst()
                .orElse(0);
        Arrays.fill(ids, 0, start <= WARM_UP ? start : 0, ids[start]);
        return ids;
    }

    private static double ari(int[] truth, int[] found) {
        int[] labelled =
                IntStream.range(0, truth.length).filter(i -> truth[i] >= 0).toArray();
        return Scores.ari(Partitions.select(truth, labelled), Partitions.select(found, labelled));
    }

    private static double count(int[] labels) {
        return Arrays.stream(labels).filter(label -> label >= 0).distinct().count();
    }

    private static double visits(int[] labels) {
        return 1
                + IntStream.range(1, labels.length)
                        .filter(i -> labels[i] != labels[i - 1])
                        .count();
    }
}
