package dev.subspan.engine.describe;

import dev.subspan.engine.assign.Scorer;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * Some hops, with the jumps of each channel from one steady level to another taken apart from the rest. Left in, frequent
 * jumps would pass for the stream's usual movement, and the windows that span them for regimes of their own.
 */
public final class Jumps {
    /** The hops on each side that must be steady. */
    private static final int SIDE = 2;

    /** A squared jump is over so many times the two sides' variances, which the swings of a loud regime are not. */
    private static final double STEEP = 8;

    /** It is also over so many times the median squared move from hop to hop, which ramps and random walks are not. */
    private static final double RARE = 100;

    /** The slowest band rings for so many hops. */
    private static final int RINGING = 3;

    /** It is over within a few samples: their squared steps add up to this share of its square. */
    private static final double SHARP = 0.35;

    /** Jumps that come once in so many hops are left in the usual movement, and of more frequent ones no more than those would add. */
    private static final double SELDOM = 70;

    /** The mean hops between jumps below which long windows span too many. */
    private static final int FREQUENT = 20;

    private final Plan plan;
    private final boolean uncorrelated;
    private final List<double[]> hops;
    private final List<double[]> calm;
    private final double[] leastSpreads;
    private final double[][] levels;
    private final double[][] offsets;
    private final BitSet at = new BitSet();

    /** For each channel, the hops from which on its level is another. */
    private final BitSet[] landings;

    /**
     * Finds the jumps in the statistics of some hops.
     *
     * @param uncorrelated whether noise is all that moves between jumps, so that no part of them belongs to the usual movement
     */
    public Jumps(Plan plan, List<double[]> hops, double[] leastSpreads, boolean uncorrelated) {
        this.uncorrelated = uncorrelated;
        this.leastSpreads = leastSpreads;
        this.plan = plan;
        this.hops = hops;
        calm = new ArrayList<>(hops);
        offsets = new double[hops.get(0).length / plan.statistics()][];
        levels = new double[offsets.length][hops.size()];
        double[][] variances = new double[offsets.length][hops.size()];
        for (int h = 0; h < hops.size(); h++) {
            double[] hop = hops.get(h);
            for (int c = 0; c < levels.length; c++) {
                levels[c][h] = hop[c * plan.statistics() + Describer.LEVEL];
                variances[c][h] = hop[c * plan.statistics() + Describer.VARIANCE];
            }
        }
        landings = new BitSet[offsets.length];
        Moves moves = new Moves(hops.size());
        for (int c = 0; c < offsets.length; c++) {
            landings[c] = new BitSet();
            offsets[c] = takeApart(c, levels[c], variances[c], moves);
        }
        subtractOffsets();
    }

    public Plan plan() {
        return plan;
    }

    /** Whether a channel jumps in one of these hops, both included. */
    public boolean isBetween(int first, int last) {
        int next = at.nextSetBit(Math.max(0, first));
        return next >= 0 && next <= last;
    }

    double[] leastSpreads() {
        return leastSpreads;
    }

    double[][] levels() {
        return levels;
    }

    List<double[]> hops() {
        return hops;
    }

    /** The hops less their offsets, and without the ringing of the jumps. */
    List<double[]> calm() {
        return calm;
    }

    /** For each hop, what has been taken from the channel's level. It is empty for a channel with none. */
    double[] offsets(int channel) {
        return offsets[channel];
    }

    private double[] takeApart(int channel, double[] levels, double[] variances, Moves moves) {
        int first = channel * plan.statistics();

        BitSet found = find(first, levels, variances, moves);
        at.or(found);
        if (found.isEmpty()) {
            return new double[0];
        }
        double share = uncorrelated ? 1 : Math.max(0, 1 - Math.sqrt(levels.length / SELDOM / found.cardinality()));
        double[] sums = new double[levels.length];
        for (int h = found.nextSetBit(0); h >= 0; h = found.nextSetBit(h + 1)) {
            double jump = jump(levels, h);
            boolean late = Math.abs(levels[h] - levels[h - 1]) < Math.abs(levels[h] - levels[h + 1]);
            sums[late ? h + 1 : h] += share * jump;
            landings[channel].set(late ? h + 1 : h);
            mend(first, h, late, steadyAfter(levels, variances, h, jump));
        }
        for (int h = 1; h < sums.length; h++) {
            sums[h] += sums[h - 1];
        }
        return sums;
    }

    private void subtractOffsets() {
        int each = plan.statistics();
        for (int h = 1; !at.isEmpty() && h < hops.size(); h++) {
            double[] hop = calm.get(h);
            for (int c = 0; c < offsets.length; c++) {
                if (offsets[c].length > 0 && offsets[c][h] != 0) {
                    hop = hop == hops.get(h) ? own(h) : hop;
                    hop[c * each + Describer.LEVEL] -= offsets[c][h];
                }
            }
        }
    }

    private BitSet find(int first, double[] levels, double[] variances, Moves moves) {
        BitSet found = new BitSet();
        double least = Double.NaN;
        for (int h = SIDE; h < levels.length - SIDE; h++) {
            double jump = jump(levels, h);
            boolean slight = jump * jump <= least || SIDE * jump * jump <= STEEP * variances[h + 1];
            double spread = slight ? Double.POSITIVE_INFINITY : spread(levels, variances, h);
            if (jump * jump > STEEP * spread) {
                least = Double.isNaN(least) ? RARE * moves.of(levels, 1).median() : least;
                boolean sharpest = h + 1 == levels.length - SIDE || !(spread(levels, variances, h + 1) < spread);
                if (jump * jump > least && sharpest && squaredSteps(first, h) > SHARP * jump * jump) {
                    found.set(h);
                    h += SIDE;
                }
            }
        }
        return found;
    }

    /** Gives the hops that a jump disturbs the statistics of their nearest neighbours that it does not. */
    private void mend(int first, int hop, boolean late, int steady) {
        for (int h = hop; h < steady; h++) {
            boolean before = h == hop && late;
            double[] mended = own(h);
            System.arraycopy(calm.get(before ? h - 1 : steady), first, mended, first, plan.statistics());
            mended[first + Describer.LEVEL] = hops.get(h > hop ? h : late ? h - 1 : h + 1)[first + Describer.LEVEL];
        }
    }

    /** The sum of the squared steps from sample to sample in a hop and the next, which the fastest octave holds. */
    private double squaredSteps(int first, int hop) {
        double energy = 0;
        for (int b = 0; b < plan.bandsIn(1); b++) {
            int band = first + Describer.FIRST_BAND + b;
            energy += hops.get(hop)[band] + hops.get(hop + 1)[band];
        }
        return 4 * Scorer.BLOCK * energy;
    }

    private double[] own(int hop) {
        if (calm.get(hop) == hops.get(hop)) {
            calm.set(hop, hops.get(hop).clone());
        }
        return calm.get(hop);
    }

    private static int steadyAfter(double[] levels, double[] variances, int hop, double jump) {
        int far = Math.min(hop + RINGING, levels.length - 1);
        double move = levels[far] - levels[far - 1];
        return STEEP * (move * move + variances[far]) < jump * jump ? far : far - 1;
    }

    private static double jump(double[] levels, int hop) {
        return (levels[hop + 1] + levels[hop + 2] - levels[hop - 1] - levels[hop - 2]) / SIDE;
    }

    private static double spread(double[] levels, double[] variances, int hop) {
        double before = levels[hop - 1] - levels[hop - 2];
        double after = levels[hop + 2] - levels[hop + 1];
        return (variances[hop - 2] + variances[hop - 1] + variances[hop + 1] + variances[hop + 2]) / SIDE
                + (before * before + after * after) / (SIDE * SIDE);
    }

    /** The channel's levels, with gaps where it jumps. */
    double[] steadied(int channel, double[] levels) {
        BitSet own = landings[channel];
        double[] steady = own.isEmpty() ? levels : levels.clone();
        for (int h = own.nextSetBit(0); h >= 0; h = own.nextSetBit(h + 1)) {
            steady[h - 1] = steady[h] = Double.NaN;
        }
        return steady;
    }

    /** Whether the levels jump too often for long windows. */
    boolean areFrequent() {
        return at.cardinality() * FREQUENT > hops.size();
    }
}
