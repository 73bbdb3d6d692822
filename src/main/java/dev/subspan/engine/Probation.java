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
    private static final double EVEN = K.of("even", 1);
    private static final long NO_NOISE = -1;

    private final Roster roster;
    private final Lifecycle lifecycle;
    private final int noisePatience;
    private final List<Waiting> line = new ArrayList<>();
    private long quietUntil;
    private long noiseSince;

    Probation(SensorState.Line state, Roster roster, Lifecycle lifecycle, ModelOptions options) {
        this.roster = roster;
        this.lifecycle = lifecycle;
        noisePatience = options.halfLife();
        state.samples().forEach(sample -> line.add(Waiting.of(sample)));
        quietUntil = state.quietUntil();
        noiseSince = state.noiseSince();
    }

    static SensorState.Line empty() {
        return new SensorState.Line(List.of(), 0, NO_NOISE);
    }

    SensorState.Line state() {
        return new SensorState.Line(line.stream().map(Waiting::state).toList(), quietUntil, noiseSince);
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
        if (unusual < SHORT_RUN) {
            noiseSince = NO_NOISE;
        } else if (position >= quietUntil && (unusual == SHORT_RUN || unusual >= LONG_RUN)) {
            examine(Math.min(unusual, LONG_RUN), position, random);
        }
    }

    private void examine(int length, long position, RandomGenerator random) {
        List<Kept> run = latest(length);
        double[][] rows = Group.completed(roster.scales().standardize(Kept.rows(run)), random);
        Group group = Group.of(run, rows);
        Roster.Neighbour nearest = roster.nearest(group.subspace(), null);
        if (nearest == null) {
            return;
        }
        boolean known = nearest.separation() < NEW;
        if (K.TRACE && !known) {
            System.out.printf(
                    "  %d run %d near %d sep %.2f uneven %.2f noise %b%n",
                    position, length, nearest.cluster().id(), nearest.separation(), unevenness(rows), group.isNoise());
        }
        if (!known && length < LONG_RUN && nearest.separation() < PLAINLY_NEW) {
            return;
        }
        if (!known
                && unevenness(rows)
                        > Math.min(EVEN * K.of("evenMost", 1.5), EVEN * nearest.separation() * K.of("evenRel", 0.6))) {
            return;
        }
        if (group.isNoise() && nearest.cluster().subspace().dimension() > 0 && roster.isEnvelopedBy(group)) {
            // Noise that goes on for a half-life is the new normal.
            noiseSince = noiseSince == NO_NOISE ? position : noiseSince;
            if (position - noiseSince < noisePatience) {
                quietUntil = position + LONG_RUN;
                return;
            }
        }
        line.subList(line.size() - length, line.size()).clear();
        if (known) {
            lifecycle.vouch(nearest.cluster(), group, random);
            quietUntil = position + (int) K.of("quiet", 0);
        } else {
            lifecycle.bear(group, random);
        }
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
    private static double unevenness(double[][] rows) {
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
