package dev.subspan.bench;

import dev.subspan.SharedData;
import dev.subspan.SharedData.Labelled;
import dev.subspan.engine.Answer;
import dev.subspan.engine.Regimes;
import dev.subspan.engine.Run;
import dev.subspan.engine.Streams;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.LongFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.LongStream;

/** First answers on streams, beside two peers. Each figure is the mean of three seeds. */
public final class StreamsBench {

    private static final long[] SEEDS = {1, 2, 3};

    /** Synthetic streams are judged from this row on. */
    private static final int SETTLED = 2000;

    private static final int AWAY = 100_000;

    /** A figure, and whether a peer, which gives only a cluster, has one too. */
    private record Figure(String format, ToDoubleFunction<Run> of, boolean forPeers) {

        String mean(List<Run> runs) {
            return String.format(
                    Locale.ROOT, format, runs.stream().mapToDouble(of).average().orElseThrow());
        }
    }

    private static final Figure ACCURACY = new Figure("%.1f%%", run -> 100 * run.accuracy(), true);
    private static final Figure NMI = new Figure("NMI %.3f", Run::nmi, true);
    private static final Figure IDS = new Figure("%.1f ids", run -> run.model().nextId(), false);

    private StreamsBench() {}

    public static void main(String[] args) {
        System.out.println("| Stream | Subspan | Mini-batch k-means, told k | CluStream, told k |");
        System.out.println("| --- | --- | --- | --- |");
        recorded();
        fiveSubspaces();
        lifecycle();
        double error = LongStream.of(SEEDS)
                .mapToDouble(TrackingBench::frameByFrameError)
                .average()
                .orElseThrow();
        System.out.printf(Locale.ROOT, "| Hopkins 155, frame by frame | %.1f%% error | | |%n", 100 * error);
    }

    private static void recorded() {
        Labelled activities = SharedData.load("activities_p1.csv.gz");
        Labelled gas = SharedData.load("gas_drift.csv.gz");
        row("Activities in bouts", seed -> Streams.inBouts(activities, 250, seed), 0, 0, ACCURACY, NMI, IDS);
        row("Activities in file order", seed -> activities, 0, 0, ACCURACY, NMI, IDS);
        row("Activities, shuffled", activities::shuffled, 0, 0, ACCURACY, NMI, IDS);
        LongFunction<Labelled> gappy = seed -> Streams.withMissing(Streams.inBouts(activities, 250, seed), 0.3, seed);
        row("Activities in bouts, 30% of cells missing", gappy, 0, 0, ACCURACY, NMI, IDS);
        row("Gas drift in file order", seed -> gas, 0, 0, ACCURACY, NMI, IDS);
    }

    private static void fiveSubspaces() {
        LongFunction<Labelled> five = seed -> Regimes.five(seed).interleaved(20_000);
        row("Five subspaces, interleaved", five, SETTLED, 0, ACCURACY, IDS);
        row(
                "The same, in units 1e6 apart",
                seed -> Streams.withUnequalUnits(five.apply(seed)),
                SETTLED,
                0,
                ACCURACY,
                IDS);
        row(
                "The same, with offsets",
                seed -> Regimes.five(seed).withOffsets(3).interleaved(20_000),
                SETTLED,
                0,
                ACCURACY,
                IDS);
        LongFunction<Labelled> turning =
                seed -> Regimes.five(seed).turningIn(40_000).interleaved(40_000);
        row("The same, turning a right angle in 40,000 rows", turning, SETTLED, 0, ACCURACY, IDS);
    }

    private static void lifecycle() {
        LongFunction<Labelled> newcomer = seed -> {
            Regimes regimes = Regimes.five(seed);
            return regimes.stream(12_000, i -> regimes.any(i < 6000 ? 4 : 5));
        };
        Figure wait = new Figure("an id after %.0f of its samples", run -> run.wait(4), false);
        row("A fifth regime appears among four", newcomer, SETTLED, 0, ACCURACY, wait, IDS);

        LongFunction<Labelled> absent = seed -> {
            Regimes regimes = Regimes.five(seed);
            return regimes.stream(AWAY + 8000, i -> regimes.any(i < 5000 || i >= AWAY + 5000 ? 5 : 4));
        };
        Figure kept = new Figure("old id in %.0f%% of runs", StreamsBench::keptItsId, true);
        row("A regime returns after 100,000 rows", absent, SETTLED, 0, kept, IDS);

        LongFunction<Labelled> dirty = seed -> {
            Regimes regimes = Regimes.five(seed);
            return regimes.stream(20_000, i -> regimes.chance(0.05) ? Regimes.OUTLIER : regimes.any(5));
        };
        Figure auc = new Figure("AUC %.3f", Run::auc, false);
        Figure alarms = new Figure("%.2f%% false alarms", run -> 100 * run.falseAlarms(), false);
        row("Five subspaces with 5% scattered outliers", dirty, SETTLED, 0, auc, alarms, IDS);

        int[] sixteen = new int[16];
        Arrays.fill(sixteen, 3);
        Figure clusters = new Figure("%.1f clusters", run -> run.from(10_000).ids(), true);
        row("`--k 11` on sixteen regimes", seed -> new Regimes(seed, 40, sixteen).inTurn(24_000, 300), 0, 11, clusters);
    }

    private static double keptItsId(Run run) {
        int before = run.between(0, 3000).of(4).usualId();
        return run.from(AWAY + 3000).of(4).usualId() == before ? 100 : 0;
    }

    private static void row(String name, LongFunction<Labelled> stream, int from, int k, Figure... figures) {
        List<Run> ours = new ArrayList<>();
        List<Run> kMeans = new ArrayList<>();
        List<Run> cluStream = new ArrayList<>();
        boolean withPeers = Arrays.stream(figures).anyMatch(Figure::forPeers);
        for (long seed : SEEDS) {
            Labelled data = stream.apply(seed);
            ours.add(Run.of(data, Run.DEFAULTS.withSeed(seed).withK(k)).from(from));
            if (withPeers) {
                double[][] rows = Peer.standardised(data.rows());
                int told = k > 0 ? k : data.classes();
                kMeans.add(asRun(data, Peer.miniBatchKMeans(told, seed).follow(rows))
                        .from(from));
                cluStream.add(asRun(data, Peer.cluStream(told, rows.length).follow(rows))
                        .from(from));
            }
        }
        System.out.printf(
                "| %s | %s | %s | %s |%n",
                name, cell(ours, figures, false), cell(kMeans, figures, true), cell(cluStream, figures, true));
    }

    private static String cell(List<Run> runs, Figure[] figures, boolean peer) {
        return Arrays.stream(figures)
                .filter(figure -> figure.forPeers() || !peer)
                .map(figure -> figure.mean(runs))
                .collect(Collectors.joining(", "));
    }

    private static Run asRun(Labelled data, int[] found) {
        List<Answer> answers = Arrays.stream(found)
                .mapToObj(id -> id < 0 ? Answer.warming(0) : Answer.scored(id, 0, 0, null, List.of()))
                .toList();
        return new Run(data.labels(), answers, List.of(), null);
    }
}
