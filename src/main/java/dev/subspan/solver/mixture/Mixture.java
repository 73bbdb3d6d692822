package dev.subspan.solver.mixture;

import dev.subspan.linalg.Matrix;
import dev.subspan.solver.Progress;
import dev.subspan.solver.partition.Partitions;
import dev.subspan.solver.partition.Quantiles;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Judges and improves partitions of one set of samples by their held-out coding length. A sample that no cluster codes
 * better than a shapeless background does is a stray, with the label -1, and shapes no cluster.
 */
public final class Mixture {

    /** The share of a typical channel's variance that counts as noise. */
    private static final double NOISE = 0.005;

    private static final double MOST_STRAYS = 0.25;
    private static final int THINNINGS = 3;
    /** The nats a value that less shrinkage must save. */
    private static final double CLEAR_GAIN = 0.1;
    /** A sample is in doubt if a second cluster codes it within this many nats. */
    private static final double DOUBT = 5;

    /** The nats by which a real cluster beats the background, given enough channels. */
    private static final double LEAST_ADVANTAGE = 3;

    private static final int LEAST_TELLING_CHANNELS = 10;

    /** A partition, the nats that it takes for a sample, the share of samples in doubt, and the steps that led to it. */
    public record Fit(int[] labels, double length, double overlap, int steps) {

        public int clusters() {
            return Partitions.count(labels);
        }
    }

    private final Matrix x;
    private final double[] background;
    private final Progress progress;
    private double shrinkage = 0.3;

    /**
     * For samples in columns. The time grows with the square of the number of rows.
     *
     * @param pieces a partition into small, nearly pure pieces, which show how thin the clusters are
     */
    public Mixture(Matrix samples, int[] pieces, Progress progress) {
        this.progress = progress;
        Matrix centred = samples.minusColumn(Quantiles.trimmedMean(samples));
        double typical = Quantiles.at(centred.squaredColumnNorms(), 0.6) / Math.max(1, samples.rows());
        x = centred.scale(typical > 1e-20 ? 1 / Math.sqrt(typical) : 1);
        background = x.squaredColumnNorms();
        Arrays.setAll(background, j -> Component.strayCost(background[j], x.rows()));
        calibrate(pieces);
    }

    /** A few samples that span a thin subspace need far less shrinkage than a few that span only themselves. */
    private void calibrate(int[] pieces) {
        double length = medianCost(pieces);
        for (int step = 0; step < THINNINGS; step++) {
            shrinkage /= 10;
            double thinner = medianCost(pieces);
            if (thinner > length - CLEAR_GAIN * x.rows()) {
                shrinkage *= 10;
                return;
            }
            length = thinner;
        }
    }

    /** Of a sample in a typical piece. */
    private double medianCost(int[] pieces) {
        return Quantiles.median(components(pieces, List.of()).stream()
                .mapToDouble(piece -> piece.total() / piece.members().length)
                .toArray());
    }

    public int channels() {
        return x.rows();
    }

    /** Moves samples to their cheapest cluster, at most {@code maxSteps} times, while at least {@code minK} are left. */
    public Fit refine(int[] start, int minK, int maxSteps) {
        List<Component> components = components(start, List.of());
        int steps = 0;
        for (; steps < maxSteps; steps++) {
            progress.step("refining", (double) steps / maxSteps);
            List<Component> next = components(cheapest(components), components);
            if (next.equals(components) || next.size() < Math.min(minK, components.size())) {
                break;
            }
            components = next;
        }
        return fit(components, steps);
    }

    /** The partition without its small clusters that code their members hardly better than the background does. */
    public int[] withoutShapeless(int[] labels) {
        List<Component> shaped = components(labels, List.of()).stream()
                .filter(component -> x.rows() < LEAST_TELLING_CHANNELS
                        || component.members().length > MOST_STRAYS * labels.length
                        || Arrays.stream(component.members())
                                        .mapToDouble(j -> background[j] - LEAST_ADVANTAGE)
                                        .sum()
                                > component.total())
                .toList();
        return shaped.isEmpty() ? labels : labels(shaped);
    }

    /** The partitions on the way from this one down to {@code minK} clusters, by the cheapest merge each time. */
    public List<Fit> merge(int[] start, int minK) {
        Merger merger = new Merger(components(start, List.of()), this::component);
        List<Fit> path = new ArrayList<>(List.of(fit(merger.components(), 0)));
        int pieces = merger.components().size();
        while (merger.components().size() > Math.max(1, minK)) {
            progress.step("merging", (double) path.size() / pieces);
            merger.mergeCheapest();
            path.add(fit(merger.components(), path.size()));
        }
        return path;
    }

    private Component component(int[] members) {
        return new Component(x, members, NOISE, shrinkage);
    }

    /** One for each cluster that has members; those that are known already are not fitted again. */
    private List<Component> components(int[] labels, List<Component> known) {
        return Arrays.stream(Partitions.members(labels))
                .filter(members -> members.length > 0)
                .map(members -> known.stream()
                        .filter(component -> Arrays.equals(component.members(), members))
                        .findFirst()
                        .orElseGet(() -> component(members)))
                .toList();
    }

    private int[] cheapest(List<Component> components) {
        int[] labels = new int[x.columns()];
        double[] excess = new double[labels.length];
        Arrays.fill(excess, Double.POSITIVE_INFINITY);
        for (int cluster = 0; cluster < components.size(); cluster++) {
            double[] costs = components.get(cluster).costs();
            for (int j = 0; j < labels.length; j++) {
                if (costs[j] - background[j] < excess[j]) {
                    excess[j] = costs[j] - background[j];
                    labels[j] = cluster;
                }
            }
        }
        double limit = Math.max(0, Quantiles.at(excess, 1 - MOST_STRAYS));
        Arrays.setAll(labels, j -> excess[j] > limit ? -1 : labels[j]);
        return labels;
    }

    private int[] labels(List<Component> components) {
        int[] labels = new int[x.columns()];
        Arrays.fill(labels, -1);
        for (int cluster = 0; cluster < components.size(); cluster++) {
            for (int member : components.get(cluster).members()) {
                labels[member] = cluster;
            }
        }
        return labels;
    }

    private Fit fit(List<Component> components, int steps) {
        int[] labels = labels(components);
        double strays = IntStream.range(0, labels.length)
                .filter(j -> labels[j] < 0)
                .mapToDouble(j -> background[j])
                .sum();
        return new Fit(
                labels,
                (strays + components.stream().mapToDouble(Component::total).sum()) / labels.length,
                overlap(components),
                steps);
    }

    private double overlap(List<Component> components) {
        double[][] costs = components.stream().map(Component::costs).toArray(double[][]::new);
        int doubtful = 0;
        for (int own = 0; own < costs.length; own++) {
            for (int j : components.get(own).members()) {
                boolean rivalled = false;
                for (int other = 0; other < costs.length && !rivalled; other++) {
                    rivalled = other != own && costs[other][j] < costs[own][j] + DOUBT;
                }
                doubtful += rivalled ? 1 : 0;
            }
        }
        return (double) doubtful / x.columns();
    }
}
