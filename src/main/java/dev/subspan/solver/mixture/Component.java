package dev.subspan.solver.mixture;

import dev.subspan.linalg.Cholesky;
import dev.subspan.linalg.Matrix;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * One cluster as a Student distribution. A member is coded by the fit to the other members, so that it cannot hold
 * itself in place, and a cluster too small to be estimated pays for that.
 */
final class Component {

    private static final double FREEDOM = 5;
    private static final double STRAY_PRIOR = 0.01;

    private final Matrix x;
    private final int[] members;
    private final double[] mean;
    private final Matrix whitener;
    private final double base;
    private final double[] memberCosts;
    private final double total;

    private double @Nullable [] costs;

    /**
     * Fits some of the columns.
     *
     * @param floor variances below this count as noise
     * @param shrinkage the covariance gains this many samples' worth of its own total variance in every direction
     */
    Component(Matrix x, int[] members, double floor, double shrinkage) {
        this.x = x;
        this.members = members;
        int n = members.length;
        Matrix samples = x.selectColumns(members);
        mean = samples.meanColumn();
        Matrix offsets = samples.minusColumn(mean);
        Cholesky covariance =
                Cholesky.of(offsets.rowGram().scale(1.0 / n), floor + shrinkage * Math.pow(offsets.norm() / n, 2));
        whitener = covariance.whitener();
        base = covariance.logDeterminant() / 2 - Math.log((double) n / x.columns());
        memberCosts = whitener.times(offsets).squaredColumnNorms();
        if (n < 3) {
            // So few predict nothing of each other, and are a little worse off than strays.
            double[] lengths = samples.squaredColumnNorms();
            Arrays.setAll(memberCosts, j -> strayCost(lengths[j], x.rows()) + 1);
        } else {
            Arrays.setAll(memberCosts, j -> heldOut(memberCosts[j], n));
        }
        total = Arrays.stream(memberCosts).sum();
    }

    /** A stray may come from any distance, so its variance is fitted to it, but is at least twice a typical sample's.
     * The farther out it is, the less it needs to prove. */
    static double strayCost(double squaredLength, int channels) {
        double variance = Math.max(2, squaredLength / channels);
        return channels * Math.log(variance) / 2
                + tail(squaredLength / variance, channels)
                - Math.log(Math.min(1, STRAY_PRIOR * variance));
    }

    /** The part of a sample's cost that grows with its squared distance. */
    private static double tail(double distance, int channels) {
        return (FREEDOM + channels) / 2 * Math.log(1 + distance / FREEDOM);
    }

    private double heldOut(double distance, int n) {
        double rest = Math.max(1e-9, 1 - distance / (n - 1));
        return base + Math.log(rest) / 2 + tail(distance / rest * n / (n - 1), x.rows());
    }

    int[] members() {
        return members;
    }

    /** The nats that the members take, up to a constant for each. */
    double total() {
        return total;
    }

    /** The nats that each sample would take here. */
    double[] costs() {
        double[] known = costs;
        if (known != null) {
            return known;
        }
        double[] whitened = whitener.times(x).data();
        double[] centre = whitener.times(Matrix.ofColumns(mean)).data();
        double[] all = new double[x.columns()];
        for (int j = 0; j < all.length; j++) {
            double distance = 0;
            for (int i = 0, at = j * centre.length; i < centre.length; i++, at++) {
                distance += (whitened[at] - centre[i]) * (whitened[at] - centre[i]);
            }
            all[j] = base + tail(distance, centre.length);
        }
        for (int j = 0; j < members.length; j++) {
            all[members[j]] = memberCosts[j];
        }
        costs = all;
        return all;
    }
}
