package dev.subspan.engine;

import dev.subspan.linalg.Matrix;
import dev.subspan.solver.partition.Quantiles;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * Samples that may be one regime, in time order, fitted without their outliers.
 *
 * @param roughness near 1 where successive members are unrelated, and near 0 where they follow a smooth path
 */
record Group(List<Kept> members, Subspace subspace, Reach reach, double roughness) {

    static final double ROUGH = 0.8;

    /** A gap of this many samples ends a visit. */
    private static final int GAP = 100;

    private static final int TRIMS = 3;
    private static final int COMPLETIONS = 4;
    private static final double STRUCTURE = 0.25;

    static Group of(List<Kept> samples, ChannelScales scales, RandomGenerator random) {
        return of(samples, completed(scales.standardize(Kept.rows(samples)), random));
    }

    /** @param rows the samples in standard units, with no gaps */
    static Group of(List<Kept> samples, double[][] rows) {
        Matrix all = Matrix.ofColumns(rows);
        boolean[] member = withoutFarRows(rows);
        for (int round = 1; ; round++) {
            int[] inside =
                    IntStream.range(0, rows.length).filter(i -> member[i]).toArray();
            Subspace subspace = new Subspace(Shape.of(Rows.select(rows, inside)));
            double[] distances = subspace.distances(all, member);
            Reach reach = Reach.of(distances);
            int changes = 0;
            for (int i = 0; i < rows.length; i++) {
                double excess = reach.excess(distances[i]);
                boolean belongs = excess <= 1.25 * Reach.LIMIT;
                changes += belongs == member[i] ? 0 : excess > 3 * Reach.LIMIT ? rows.length : 1;
                member[i] = belongs;
            }
            // A few rows just past the limit bend the fit too little to be worth another.
            if (changes <= rows.length / 25 || round == TRIMS) {
                double roughness = roughness(Rows.meanSquaredStep(Rows.select(rows, inside)), subspace);
                return new Group(Arrays.stream(inside).mapToObj(samples::get).toList(), subspace, reach, roughness);
            }
        }
    }

    /** Rows with their gaps drawn from the rows' own subspace, by a few rounds of fitting and drawing. */
    static double[][] completed(double[][] rows, RandomGenerator random) {
        if (Arrays.stream(rows).allMatch(row -> Rows.missing(row).length == 0)) {
            return rows;
        }
        double[] mean = ChannelScales.Spread.of(Arrays.asList(rows)).mean();
        double[][] full = new double[rows.length][mean.length];
        for (int i = 0; i < rows.length; i++) {
            for (int c = 0; c < mean.length; c++) {
                // Of a channel that these rows never show, all that is known is its spread in the stream.
                double guess = Double.isNaN(mean[c]) ? random.nextGaussian() : mean[c];
                full[i][c] = Double.isNaN(rows[i][c]) ? guess : rows[i][c];
            }
        }
        for (int round = 0; round < COMPLETIONS; round++) {
            Subspace subspace = new Subspace(Shape.of(full));
            Arrays.setAll(full, i -> subspace.complete(rows[i], random));
        }
        return full;
    }

    static double roughness(double meanSquaredStep, Subspace subspace) {
        return meanSquaredStep / (2 * subspace.shape().totalVariance() + 1e-12);
    }

    /** On how many separate occasions the members came. */
    int visits() {
        return 1
                + (int) IntStream.range(1, size())
                        .filter(i ->
                                members.get(i).position() - members.get(i - 1).position() > GAP)
                        .count();
    }

    int size() {
        return members.size();
    }

    /** Whether this is hardly closer to a subspace than unrelated channels are. */
    boolean isShapeless() {
        return isLikeUnrelatedChannels(subspace.noise());
    }

    /** Whether this is shapeless, and no tighter than the whole stream either. */
    boolean isScattered() {
        return isLikeUnrelatedChannels(Math.max(0.5, subspace.noise()));
    }

    private boolean isLikeUnrelatedChannels(double leastVariance) {
        Shape shape = subspace.shape();
        double unrelated = 0;
        for (double variance : shape.variance()) {
            unrelated += Math.log(Math.max(variance, leastVariance));
        }
        double fitted = (shape.width() - subspace.dimension()) * Math.log(subspace.noise());
        for (int j = 0; j < subspace.dimension(); j++) {
            fitted += Math.log(Math.max(shape.spectrum()[j], subspace.noise()));
        }
        return (unrelated - fitted) / 2 < STRUCTURE * shape.width();
    }

    /** Leaves out rows so far from the rest that, once in, they would hide each other. */
    private static boolean[] withoutFarRows(double[][] rows) {
        double[] lengths =
                Arrays.stream(rows).mapToDouble(row -> Rows.dot(row, row)).toArray();
        double middle = Quantiles.at(lengths, 0.5);
        int centre = 0;
        while (Double.compare(lengths[centre], middle) != 0) {
            centre++;
        }
        Matrix all = Matrix.ofColumns(rows);
        double[] typical = rows[centre];
        Arrays.setAll(lengths, i -> Rows.squaredGap(all, i, typical));
        double limit = 25 * Quantiles.at(lengths, 0.75) + 1e-9;
        boolean[] near = new boolean[rows.length];
        for (int i = 0; i < rows.length; i++) {
            near[i] = lengths[i] <= limit;
        }
        return near;
    }
}
