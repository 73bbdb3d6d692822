package dev.subspan.engine;

import dev.subspan.engine.state.SensorState;
import java.util.ArrayList;
import java.util.List;
import java.util.random.RandomGenerator;

/**
 * The latest samples, held back from learning until it is clear that they are not the start of a new regime. Runs that
 * look unusual go to the {@link RunJudge}. So does an ordinary run now and then, since a broad cluster can make a new
 * regime look ordinary.
 */
final class Probation {

    /** Standard deviations beyond and short of a cluster's usual distance. */
    private static final double UNUSUALLY_FAR = 1;

    private static final double UNUSUALLY_NEAR = -1.2;
    private static final double MAJORITY = 0.6;
    private static final double NEARLY_ALL = 0.9;

    /** A run that is this close to its cluster at a glance needs no closer look. */
    private static final double FAMILIAR = 0.9;

    private final Roster roster;
    private final RunJudge judge;
    private final List<Waiting> line = new ArrayList<>();
    private long quietUntil;

    Probation(SensorState.Line state, Roster roster, Lifecycle lifecycle, ModelOptions options) {
        this.roster = roster;
        judge = new RunJudge(state.runs(), roster, lifecycle, options);
        state.samples().forEach(sample -> line.add(Waiting.of(sample)));
        quietUntil = state.quietUntil();
    }

    static SensorState.Line empty() {
        return new SensorState.Line(List.of(), 0, RunJudge.blank());
    }

    SensorState.Line state() {
        return new SensorState.Line(line.stream().map(Waiting::state).toList(), quietUntil, judge.state());
    }

    void add(Waiting sample) {
        line.add(sample);
    }

    List<Kept> samples() {
        return Waiting.samples(line);
    }

    /** Takes out the samples that have waited long enough. */
    List<Waiting> release() {
        List<Waiting> oldest = line.subList(0, Math.max(0, line.size() - RunJudge.LONG_RUN + Scorer.BLOCK));
        List<Waiting> released = List.copyOf(oldest);
        oldest.clear();
        return released;
    }

    /** Answers the waiting samples again, after the clusters have changed under them. */
    void reconsider() {
        List<Waiting> judged = roster.judge(samples());
        line.clear();
        line.addAll(judged);
    }

    /** To be called after each block. */
    void watch(long position, RandomGenerator random) {
        judge.trace(latest(Math.min(line.size(), Scorer.BLOCK)));
        int unusual = unusualLength();
        boolean suspect = unusual == RunJudge.SHORT_RUN || unusual >= RunJudge.LONG_RUN;
        boolean audit = position % RunJudge.LONG_RUN == 0 && line.size() >= RunJudge.LONG_RUN;
        if (position < quietUntil || !(suspect || audit)) {
            return;
        }
        List<Waiting> run = latest(suspect ? Math.min(unusual, RunJudge.LONG_RUN) : RunJudge.LONG_RUN);
        Cluster cluster = roster.find(run.get(run.size() - 1).cluster());
        if (cluster == null || !(suspect || deservesAudit(run, cluster))) {
            return;
        }
        if (isFamiliar(run, cluster, random)) {
            quietUntil = suspect ? position + RunJudge.SHORT_RUN : quietUntil;
            return;
        }
        RunJudge.Verdict verdict = judge.examine(List.copyOf(run), cluster, suspect, position, random);
        latest(verdict.placed()).clear();
        quietUntil = verdict.noise() ? position + RunJudge.LONG_RUN : quietUntil;
    }

    /** A rough cluster has no runs to speak of, and is reviewed instead. */
    private static boolean deservesAudit(List<Waiting> run, Cluster cluster) {
        int own = 0;
        for (Waiting each : run) {
            own += each.cluster() == cluster.id() ? 1 : 0;
        }
        return cluster.roughness() < Group.ROUGH && own >= 0.9 * run.size();
    }

    private boolean isFamiliar(List<Waiting> run, Cluster cluster, RandomGenerator random) {
        List<double[]> rows = new ArrayList<>();
        for (Waiting each : run) {
            if (each.cluster() == cluster.id() && !each.isOutlier()) {
                rows.add(cluster.subspace()
                        .complete(roster.scales().standardize(each.sample().row()), random));
            }
        }
        return rows.size() >= NEARLY_ALL * run.size()
                && Separation.atAGlance(rows.toArray(double[][]::new), cluster.subspace()) < FAMILIAR;
    }

    /** How many of the latest samples are in blocks that are all too far from their clusters, or all too near. */
    private int unusualLength() {
        int length = 0;
        int side = 0;
        int switches = 0;
        int outliers = 0;
        while (length + Scorer.BLOCK <= line.size()) {
            int end = line.size() - length;
            int far = 0;
            int near = 0;
            for (int i = end - Scorer.BLOCK; i < end; i++) {
                Waiting each = line.get(i);
                far += each.excess() > UNUSUALLY_FAR ? 1 : 0;
                near += each.excess() < UNUSUALLY_NEAR ? 1 : 0;
                outliers += each.isOutlier() ? 1 : 0;
                switches += i > 0 && each.cluster() != line.get(i - 1).cluster() ? 1 : 0;
            }
            int blockSide = Math.max(far, near) > MAJORITY * Scorer.BLOCK ? Integer.signum(far - near) : 0;
            int longer = length + Scorer.BLOCK;
            boolean interleaved = switches > 0.3 * longer && outliers < 0.9 * longer;
            if (blockSide == 0 || blockSide == -side || interleaved) {
                break;
            }
            side = blockSide;
            length = longer;
        }
        return length;
    }

    private List<Waiting> latest(int count) {
        return line.subList(line.size() - count, line.size());
    }
}
