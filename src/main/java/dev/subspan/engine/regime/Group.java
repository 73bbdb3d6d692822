package dev.subspan.engine.regime;

import dev.subspan.engine.channel.ChannelScales;
import dev.subspan.engine.channel.Member;
import dev.subspan.engine.channel.Rows;
import dev.subspan.linalg.Matrix;
import dev.subspan.linalg.Vectors;
import dev.subspan.solver.partition.Quantiles;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * Samples that may be one regime, in time order, fitted without their outliers.
 */
public record Group(List<Member> members, Subspace subspace, Calibration calibration) {

    private static final int TRIMS = 3;
    private static final int COMPLETIONS = 4;

    /** Each round learns less where more is missing, so there are so many more, times the square of the missing share. */
    private static final int MORE_COMPLETIONS = 60;

    public static Group of(List<Member> samples, ChannelScales scales, RandomGenerator random) {
        return of(samples, completed(scales.standardize(Member.rows(samples)), random));
    }

    /** Fits samples whose rows are in standard units and have no gaps. */
    public static Group of(List<Member> samples, double[][] rows) {
        Matrix all = Matrix.ofColumns(rows);
        boolean[] member = withoutFarRows(rows);
        for (int round = 1; ; round++) {
            int[] inside =
                    IntStream.range(0, rows.length).filter(i -> member[i]).toArray();
            Subspace subspace = new Subspace(Shape.of(Rows.select(rows, inside)));
            double[] distances = subspace.distances(all, member);
            Calibration calibration = Calibration.of(distances);
            int changes = 0;
            for (int i = 0; i < rows.length; i++) {
                double excess = calibration.excess(distances[i]);
                boolean belongs = excess <= 1.25 * Calibration.LIMIT;
                changes += belongs == member[i] ? 0 : excess > 3 * Calibration.LIMIT ? rows.length : 1;
                member[i] = belongs;
            }
            // A few rows just past the limit bend the fit too little to be worth another.
            if (changes <= rows.length / 25 || round == TRIMS) {

                return new Group(Arrays.stream(inside).mapToObj(samples::get).toList(), subspace, calibration);
            }
        }
    }

    /** Rows with their gaps drawn from the rows' own subspace, by a few rounds of fitting and drawing. */
    public static double[][] completed(double[][] rows, RandomGenerator random) {
        if (rows.length == 0 || !Double.isNaN(Rows.sum(Rows.mean(rows)))) {
            return rows;
        }
        double[] mean = ChannelScales.Spread.of(Arrays.asList(rows)).mean();
        double share = Arrays.stream(rows)
                        .mapToInt(row -> Rows.missing(row).length)
                        .average()
                        .orElseThrow()
                / mean.length;
        double[][] full = new double[rows.length][mean.length];
        for (int i = 0; i < rows.length; i++) {
            for (int c = 0; c < mean.length; c++) {
                // Of a channel that these rows never show, all that is known is its spread in the stream.
                double guess = Double.isNaN(mean[c]) ? random.nextGaussian() : mean[c];
                full[i][c] = Double.isNaN(rows[i][c]) ? guess : rows[i][c];
            }
        }
        for (int round = 0; round < COMPLETIONS + MORE_COMPLETIONS * share * share; round++) {
            Subspace subspace = new Subspace(Shape.of(full));
            Arrays.setAll(full, i -> subspace.complete(rows[i], random));
        }
        return full;
    }

    public int size() {
        return members.size();
    }

    /** Leaves out rows so far from the rest that, once in, they would hide each other. */
    private static boolean[] withoutFarRows(double[][] rows) {
        double[] lengths = new double[rows.length];
        for (int i = 0; i < rows.length; i++) {
            lengths[i] = Vectors.dot(rows[i], rows[i]);
        }
        double middle = Quantiles.at(lengths, 0.5);
        int centre = 0;
        while (Double.compare(lengths[centre], middle) != 0) {
            centre++;
        }
        double[] typical = rows[centre];
        for (int i = 0; i < rows.length; i++) {
            lengths[i] = Rows.squaredGap(rows[i], 0, typical, 0, typical.length);
        }
        double limit = 25 * Quantiles.at(lengths, 0.75) + 1e-9;
        boolean[] near = new boolean[rows.length];
        for (int i = 0; i < rows.length; i++) {
            near[i] = lengths[i] <= limit;
        }
        return near;
    }
}
