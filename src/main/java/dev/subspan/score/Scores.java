package dev.subspan.score;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/** How well found clusters agree with true classes. A negative cluster means that the row got no answer. */
public final class Scores {

    private Scores() {}

    /** The share that is right under the best one-to-one matching. Rows with no answer are wrong. */
    public static double accuracy(int[] truth, int[] found) {
        double[][] counts = contingency(truth, found, false);
        int[] match = Matching.heaviest(counts);
        double right = 0;
        for (int row = 0; row < match.length; row++) {
            right += match[row] < 0 ? 0 : counts[row][match[row]];
        }
        return right / Math.max(1, truth.length);
    }

    /** Mutual information over the mean of the two entropies. Rows with no answer count as one more cluster. */
    public static double nmi(int[] truth, int[] found) {
        double[][] counts = contingency(truth, found, true);
        double[] classes = new double[counts.length];
        double[] clusters = new double[counts.length == 0 ? 0 : counts[0].length];
        double joint = 0;
        for (int i = 0; i < classes.length; i++) {
            for (int j = 0; j < clusters.length; j++) {
                classes[i] += counts[i][j];
                clusters[j] += counts[i][j];
            }
            joint += entropy(counts[i], truth.length);
        }
        double apart = entropy(classes, truth.length) + entropy(clusters, truth.length);
        return apart < 1e-12 ? 1 : Math.max(0, 2 * (apart - joint) / apart);
    }

    /** The adjusted Rand index: 0 for chance and 1 for the same partition. Rows with no answer count as one more cluster. */
    public static double ari(int[] truth, int[] found) {
        double[][] counts = contingency(truth, found, true);
        double[] clusters = new double[counts.length == 0 ? 0 : counts[0].length];
        double both = 0;
        double inClass = 0;
        for (double[] row : counts) {
            both += Arrays.stream(row).map(Scores::pairs).sum();
            inClass += pairs(Arrays.stream(row).sum());
            Arrays.setAll(clusters, j -> clusters[j] + row[j]);
        }
        double inCluster = Arrays.stream(clusters).map(Scores::pairs).sum();
        double chance = inClass * inCluster / Math.max(1, pairs(truth.length));
        double most = (inClass + inCluster) / 2;
        return most > chance + 1e-6 ? (both - chance) / (most - chance) : 1;
    }

    /** The chance that a positive row scores above a negative one, with ties as a half. */
    public static double auc(boolean[] positive, double[] scores) {
        Integer[] order = IntStream.range(0, scores.length).boxed().toArray(Integer[]::new);
        Arrays.sort(order, Comparator.comparingDouble(i -> scores[i]));
        double wins = 0;
        double negatives = 0;
        int next = 0;
        while (next < order.length) {
            double level = scores[order[next]];
            double tiedPositives = 0;
            double tiedNegatives = 0;
            for (; next < order.length && Double.compare(scores[order[next]], level) == 0; next++) {
                tiedPositives += positive[order[next]] ? 1 : 0;
                tiedNegatives += positive[order[next]] ? 0 : 1;
            }
            wins += tiedPositives * (negatives + tiedNegatives / 2);
            negatives += tiedNegatives;
        }
        return wins / (negatives * (scores.length - negatives));
    }

    private static double pairs(double count) {
        return count * (count - 1) / 2;
    }

    private static double entropy(double[] counts, int total) {
        return -Arrays.stream(counts)
                .filter(count -> count > 0)
                .map(count -> count / total * Math.log(count / total))
                .sum();
    }

    private static double[][] contingency(int[] truth, int[] found, boolean withUnanswered) {
        if (truth.length != found.length) {
            throw new IllegalArgumentException(truth.length + " labels for " + found.length + " answers");
        }
        int[] classes = Arrays.stream(truth).distinct().sorted().toArray();
        int[] clusters = Arrays.stream(found).distinct().sorted().toArray();
        double[][] counts = new double[classes.length][clusters.length];
        for (int i = 0; i < truth.length; i++) {
            if (withUnanswered || found[i] >= 0) {
                counts[Arrays.binarySearch(classes, truth[i])][Arrays.binarySearch(clusters, found[i])]++;
            }
        }
        return counts;
    }
}
