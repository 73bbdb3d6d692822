package dev.subspan.solver.features;

import dev.subspan.linalg.Matrix;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * Ranks genes by how far from normal their values are: a gene that tells two kinds of sample apart has two peaks. After
 * Jin and Wang, "Influential Features PCA for High Dimensional Clustering", Annals of Statistics 2016.
 */
public final class Genes {

    private Genes() {}

    /** The standardised genes, a row each and the most telling first, of samples that are first made alike in level and spread. */
    public static Matrix ranked(Matrix samples) {
        Matrix genes = standardColumns(standardColumns(samples).transpose());
        double[] departures = IntStream.range(0, genes.columns())
                .mapToDouble(gene -> departure(genes.column(gene)))
                .toArray();
        int[] order = IntStream.range(0, departures.length)
                .boxed()
                .sorted(Comparator.comparingDouble(gene -> -departures[gene]))
                .mapToInt(Integer::intValue)
                .toArray();
        return genes.selectColumns(order).transpose();
    }

    private static Matrix standardColumns(Matrix x) {
        return x.transpose().centred().transpose().unitColumns().scale(Math.sqrt(x.rows()));
    }

    /** The Kolmogorov-Smirnov distance from the standard normal; 0 for a constant gene. */
    private static double departure(double[] values) {
        Arrays.sort(values);
        double largest = 0;
        for (int i = 0; i < values.length && values[0] < values[values.length - 1]; i++) {
            double z = values[i];
            // This logistic curve is within 0.0002 of the normal distribution function.
            double below = 1 / (1 + Math.exp(-1.5976 * z - 0.070566 * z * z * z));
            largest = Math.max(largest, Math.abs(below - (i + 0.5) / values.length));
        }
        return largest;
    }
}
