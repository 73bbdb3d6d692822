package dev.subspan.engine;

import dev.subspan.engine.state.SensorState;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;

/**
 * The latest samples, held back from learning until it is clear that they are not the start of a new regime. A run that
 * is unusual throughout, and the same from end to end, is either a new regime or a known one that has moved.
 */
final class Probation {

    private static final int SHORT_RUN = 50;
    private static final int LONG_RUN = (int) K.of("long", 100);
    private static final double UNUSUALLY_FAR = K.of("far", 1.0);
    private static final double UNUSUALLY_NEAR = K.of("near", 1.2);

    /** A short run earns an id only when it is this far from every cluster. */
    private static final double PLAINLY_NEW = K.of("plain", 2);

    private static final double NEW = K.of("new", 1);
    private static final long NO_NOISE = -1;

    private final Roster roster;
    private final Lifecycle lifecycle;
    private final int noisePatience;
    private final List<Waiting> line = new ArrayList<>();
    private final SlowPath path;
    private long quietUntil;
    private long noiseSince;

    Probation(SensorState.Line state, Roster roster, Lifecycle lifecycle, ModelOptions options) {
        this.roster = roster;
        this.lifecycle = lifecycle;
        noisePatience = options.halfLife();
        state.samples().forEach(sample -> line.add(Waiting.of(sample)));
        path = new SlowPath(state.path(), roster);
        quietUntil = state.quietUntil();
        noiseSince = state.noiseSince();
    }

    static SensorState.Line empty() {
        return new SensorState.Line(List.of(), 0, NO_NOISE, SlowPath.none());
    }

    SensorState.Line state() {
        return new SensorState.Line(line.stream().map(Waiting::state).toList(), quietUntil, noiseSince, path.state());
    }

    void add(Waiting sample) {
        line.add(sample);
    }

    List<Kept> samples() {
        return latest(line.size());
    }

    /** Takes out the samples that have waited long enough. */
    List<Waiting> release() {
        List<Waiting> oldest = line.subList(0, Math.max(0, line.size() - LONG_RUN + Scorer.BLOCK));
        List<Waiting> released = List.copyOf(oldest);
        oldest.clear();
        return released;
    }

    /** Answers the waiting samples again, after the clusters have changed under them. */
    void reconsider() {
        line.replaceAll(waiting -> roster.judge(waiting.sample()));
    }

    void watch(long position, RandomGenerator random) {
        int unusual = unusualLength();
        path.trace(line.subList(Math.max(0, line.size() - Scorer.BLOCK), line.size()));
        if (unusual < SHORT_RUN) {
            noiseSince = NO_NOISE;
        }
        if (position < quietUntil) {
            return;
        }
        if (unusual == SHORT_RUN || unusual >= LONG_RUN) {
            examine(Math.min(unusual, LONG_RUN), true, position, random);
        } else if (position % (int) K.of("audit", 100) == 0 && needsAudit()) {
            examine(LONG_RUN, false, position, random);
        }
    }

    private boolean needsAudit() {
        if (line.size() < LONG_RUN) {
            return false;
        }
        int id = line.get(line.size() - 1).cluster();
        Cluster cluster = roster.find(id);
        return cluster != null
                && line.stream().filter(w -> w.cluster() == id).count() >= K.of("auditShare", 0.9) * line.size();
    }

    private void examine(int length, boolean unusual, long position, RandomGenerator random) {
        List<Kept> run = latest(length);
        double[][] rows = Group.completed(roster.scales().standardize(Kept.rows(run)), random);
        Group group = Group.of(run, rows);
        Roster.Neighbour nearest = roster.nearest(group.subspace(), null);
        if (nearest == null) {
            return;
        }
        boolean known = nearest.separation() < NEW;
        if (known && !unusual) {
            return;
        }
        Cluster home = known ? nearest.cluster() : path.home(group, rows);
        if (home == null) {
            if (length < LONG_RUN && nearest.separation() < PLAINLY_NEW) {
                return;
            }
            double uneven = unevenness(group, rows);
            if (K.TRACE) {
                System.out.printf(
                        "  %d run %d %b near %d sep %.2f uneven %.2f rough %.2f%n",
                        position,
                        length,
                        unusual,
                        nearest.cluster().id(),
                        nearest.separation(),
                        uneven,
                        group.roughness());
            }
            if (uneven > Math.min(K.of("evenMost", 1.5), nearest.separation() * K.of("evenRel", 0.6))) {
                if (K.of("hold", 0) > 0.5) {
                    line.replaceAll(
                            w -> new Waiting(w.sample(), w.isOutlier() ? w.cluster() : -7, w.distance(), w.excess()));
                }
                return;
            }
        }
        if (isNoise(group, rows, nearest.cluster().subspace())) {
            // Noise that goes on for a half-life is the new normal.
            noiseSince = noiseSince == NO_NOISE ? position : noiseSince;
            if (position - noiseSince < noisePatience) {
                quietUntil = position + LONG_RUN;
                return;
            }
        }
        line.subList(line.size() - length, line.size()).clear();
        if (home != null) {
            lifecycle.vouch(home, group, random);
        } else {
            lifecycle.bear(group, random);
        }
        path.follow(roster.judge(run.get(run.size() - 1)).cluster());
    }

    /** Whether the run is a known regime under a haze, or no more than a haze. */
    private boolean isNoise(Group group, double[][] rows, Subspace nearest) {
        if (nearest.dimension() == 0 || group.subspace().noise() < K.of("noisier", 4) * nearest.noise()) {
            return false;
        }
        double[][] residuals = nearest.residuals(rows).toColumns();
        double size = Arrays.stream(residuals).mapToDouble(r -> Rows.dot(r, r)).sum() / rows.length;
        if (K.TRACE) {
            System.out.printf(
                    "    white %.2f unstructured %b enveloped %b%n",
                    Rows.meanSquaredStep(residuals) / 2 / size, group.isNoise(), roster.isEnvelopedBy(group));
        }
        return Rows.meanSquaredStep(residuals) > 2 * K.of("white", 0.7) * size
                && (group.isNoise() || roster.isEnvelopedBy(group));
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
                near += each.excess() < -UNUSUALLY_NEAR ? 1 : 0;
                outliers += each.isOutlier() ? 1 : 0;
                switches += i > 0 && each.cluster() != line.get(i - 1).cluster() ? 1 : 0;
            }
            int blockSide =
                    far > K.of("major", 0.6) * Scorer.BLOCK ? 1 : near > K.of("major", 0.6) * Scorer.BLOCK ? -1 : 0;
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

    /** A run that straddles a change has ends that differ. */
    private double unevenness(Group group, double[][] standard) {
        ChannelScales now = roster.scales();
        ChannelScales then = K.of("tent", 1) > 0
                ? roster.scalesWith(List.of(ChannelScales.Spread.of(Kept.rows(group.members()))))
                : now;
        double[][] rows = new double[standard.length][now.width()];
        for (int i = 0; i < rows.length; i++) {
            for (int c = 0; c < now.width(); c++) {
                rows[i][c] = standard[i][c] * now.unit()[c] / then.unit()[c];
            }
        }
        int half = rows.length / 2;
        return Separation.between(
                new Subspace(Shape.of(Arrays.copyOfRange(rows, 0, half))),
                new Subspace(Shape.of(Arrays.copyOfRange(rows, half, rows.length))));
    }

    private List<Kept> latest(int count) {
        return line.subList(line.size() - count, line.size()).stream()
                .map(Waiting::sample)
                .toList();
    }
}
