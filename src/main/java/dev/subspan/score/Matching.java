package dev.subspan.score;

import java.util.Arrays;

/** The assignment problem, by the Hungarian method with shortest augmenting paths. */
public final class Matching {

    private Matching() {}

    /** For each row, its column in the one-to-one matching of most weight, or -1 if the columns ran out. */
    public static int[] heaviest(double[][] weights) {
        int rows = weights.length;
        int columns = rows == 0 ? 0 : weights[0].length;
        if (rows > columns) {
            double[][] transposed = new double[columns][rows];
            for (int i = 0; i < rows; i++) {
                for (int j = 0; j < columns; j++) {
                    transposed[j][i] = weights[i][j];
                }
            }
            return owners(transposed, rows);
        }
        int[] owner = owners(weights, columns);
        int[] match = new int[rows];
        for (int column = 0; column < columns; column++) {
            if (owner[column] >= 0) {
                match[owner[column]] = column;
            }
        }
        return match;
    }

    /** For each column, the row that takes it or -1. There are no more rows than columns. */
    private static int[] owners(double[][] weights, int columns) {
        double[] rowPrice = new double[weights.length];
        // The extra column holds the row that is being placed.
        double[] columnPrice = new double[columns + 1];
        int[] owner = new int[columns + 1];
        int[] previous = new int[columns + 1];
        Arrays.fill(owner, -1);
        for (int row = 0; row < weights.length; row++) {
            double[] slack = new double[columns];
            Arrays.fill(slack, Double.POSITIVE_INFINITY);
            boolean[] reached = new boolean[columns + 1];
            int at = columns;
            owner[at] = row;
            while (owner[at] >= 0) {
                reached[at] = true;
                int nearest = -1;
                for (int j = 0; j < columns; j++) {
                    double cost = -weights[owner[at]][j] - rowPrice[owner[at]] - columnPrice[j];
                    if (!reached[j] && cost < slack[j]) {
                        slack[j] = cost;
                        previous[j] = at;
                    }
                    if (!reached[j] && (nearest < 0 || slack[j] < slack[nearest])) {
                        nearest = j;
                    }
                }
                double step = slack[nearest];
                for (int j = 0; j <= columns; j++) {
                    if (reached[j]) {
                        rowPrice[owner[j]] += step;
                        columnPrice[j] -= step;
                    } else {
                        slack[j] -= step;
                    }
                }
                at = nearest;
            }
            for (; at != columns; at = previous[at]) {
                owner[at] = owner[previous[at]];
            }
        }
        return Arrays.copyOf(owner, columns);
    }
}
