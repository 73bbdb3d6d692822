package dev.subspan.engine;

import dev.subspan.engine.ChannelScales.Spread;
import dev.subspan.engine.state.SensorState;
import dev.subspan.linalg.Matrix;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** Decides what a run of successive samples is: a known regime that has moved, a new one, noise, or none of these yet. */
final class RunJudge {

    static final int SHORT_RUN = 2 * Scorer.BLOCK;
    static final int LONG_RUN = 4 * Scorer.BLOCK;

    /** A short run earns an id only at this separation from every cluster. */
    private static final double PLAINLY_NEW = 1.5;

    /** A run is one regime if its halves are closer than this, and than this share of its own separation. */
    private static final double MOST_UNEVEN = 2;

    private static final double UNEVEN_SHARE = 0.7;
    private static final double NOISIER = 4;

    /** Residuals this rough are white. For a while after noise, the lower figure is enough. */
    private static final double WHITE = 0.7;

    private static final double STILL_WHITE = 0.55;
    private static final int NOISE_MEMORY = 600;

    private final Roster roster;
    private final Lifecycle lifecycle;
    private final SlowPath path;
    private final int noisePatience;
    private SensorState.@Nullable Noise noise;

    /** How many of the run's last samples went to a cluster, and whether it was noise. */
    record Verdict(int placed, boolean noise) {
        static final Verdict OPEN = new Verdict(0, false);
        static final Verdict NOISE = new Verdict(0, true);
    }

    RunJudge(SensorState.Runs state, Roster roster, Lifecycle lifecycle, ModelOptions options) {
        this.roster = roster;
        this.lifecycle = lifecycle;
        path = new SlowPath(state.path(), roster);
        noise = state.noise();
        noisePatience = options.halfLife();
    }

    static SensorState.Runs blank() {
        return new SensorState.Runs(SlowPath.none(), null);
    }

    SensorState.Runs state() {
        return new SensorState.Runs(path.state(), noise);
    }

    void trace(List<Waiting> block) {
        path.trace(block);
    }

    /**
     * Gives the run to a standing cluster or a new one, if it can.
     *
     * @param answered the cluster that the run's last sample was given
     * @param unusual false in an audit, where a known run is left to be learned in the ordinary way
     */
    Verdict examine(List<Waiting> answers, Cluster answered, boolean unusual, long position, RandomGenerator random) {
        List<Kept> run = Waiting.samples(answers);
        double[][] rows = Group.completed(withDeadChannels(run, answered, random), random);
        Group group = Group.of(run, rows);
        Roster.Neighbour nearest = roster.nearest(group.subspace(), null);
        if (nearest == null || (nearest.separation() < 1 && !unusual)) {
            return Verdict.OPEN;
        }
        Cluster home = nearest.separation() < 1 ? nearest.cluster() : path.home(group, rows);
        boolean isShort = run.size() < LONG_RUN;
        if (home == null && isShort && nearest.separation() < PLAINLY_NEW) {
            return Verdict.OPEN;
        }
        if (home == null && unevenness(group, rows) > Math.min(MOST_UNEVEN, UNEVEN_SHARE * nearest.separation())) {
            List<Waiting> end = answers.subList(run.size() - SHORT_RUN, run.size());
            return isShort ? Verdict.OPEN : examine(end, answered, false, position, random);
        }
        SensorState.Noise spell = noise != null && position - noise.last() <= NOISE_MEMORY ? noise : null;
        if (isNoise(group, rows, nearest.cluster().subspace(), spell != null) || (home != null && isFitful(answers))) {
            noise = new SensorState.Noise(spell == null ? position : spell.first(), position);
            // Noise that goes on for a half-life is the new normal.
            if (position - noise.first() < noisePatience) {
                return Verdict.NOISE;
            }
        }
        if (home == null) {
            lifecycle.bear(group, random);
        } else {
            lifecycle.vouch(home, group, random);
        }
        path.follow(
                home == null
                        ? roster.clusters().get(roster.clusters().size() - 1).id()
                        : home.id());
        return new Verdict(run.size(), false);
    }

    /** The run in standard units. A channel that it hardly shows is drawn from its cluster, and so tells nothing. */
    private double[][] withDeadChannels(List<Kept> run, Cluster cluster, RandomGenerator random) {
        double[][] rows = roster.scales().standardize(Kept.rows(run));
        int[] dead = Arrays.stream(Rows.missing(rows[0]))
                .filter(c ->
                        Arrays.stream(rows).filter(row -> !Double.isNaN(row[c])).count() < rows.length / 5)
                .toArray();
        for (int i = 0; dead.length > 0 && i < rows.length; i++) {
            double[] full = cluster.subspace().complete(rows[i], random);
            for (int c : dead) {
                rows[i][c] = full[c];
            }
        }
        return rows;
    }

    /** A regime that moves takes all its samples along. Under a fitful fault, ordinary samples and outliers take turns. */
    private static boolean isFitful(List<Waiting> run) {
        int leaps = 0;
        for (int i = 1; i < run.size(); i++) {
            leaps += run.get(i - 1).excess() < 1 && run.get(i).isOutlier() ? 1 : 0;
        }
        return leaps > run.size() / 10;
    }

    /** Whether the run is a known regime under a haze, or no more than a haze. */
    private boolean isNoise(Group group, double[][] rows, Subspace nearest, boolean inSpell) {
        if (nearest.dimension() == 0 || !group.subspace().isNoisier(nearest, NOISIER)) {
            return false;
        }
        Matrix residuals = nearest.residuals(rows);
        double size = Rows.dot(residuals.data(), residuals.data()) / rows.length;
        double whiteness = Rows.meanSquaredStep(residuals.toColumns()) / (2 * size);
        return inSpell
                ? whiteness > STILL_WHITE
                : whiteness > WHITE && (group.isScattered() || roster.isEnvelopedBy(group));
    }

    /**
     * The separation of the run's halves, which is large if it straddles a change. It is measured in the units that the
     * stream would have with this regime, as those of a quiet start magnify everything.
     */
    private double unevenness(Group group, double[][] rows) {
        ChannelScales now = roster.scales();
        ChannelScales then = roster.scalesWith(List.of(Spread.of(Kept.rows(group.members()))));
        double[] ratios = new double[now.width()];
        Arrays.setAll(ratios, c -> now.unit()[c] / then.unit()[c]);
        double[][] scaled = Matrix.ofColumns(rows).scaleRows(ratios).toColumns();
        int half = rows.length / 2;
        return Separation.atAGlance(
                Arrays.copyOfRange(scaled, 0, half),
                new Subspace(Shape.of(Arrays.copyOfRange(scaled, half, rows.length))));
    }
}
