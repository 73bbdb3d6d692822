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
    /** The nats by which a real cluster beats the background, given enough channels. */
    private static final double LEAST_ADVANTAGE = 3;

    private static final int LEAST_TELLING_CHANNELS = 10;

    /** A partition, the nats that it takes for a sample, and the steps that led to it. */
    public record Fit(int[] labels, double length, int steps) {

        public int clusters() {
            return Partitions.count(labels);
        }
    }

    private final Matrix x;
    private final double[] background;
    private final Progress progress;

    /** For samples in columns. The time grows with the square of the number of rows. */
    public Mixture(Matrix samples, Progress progress) {
        this.progress = progress;
        Matrix centred = samples.minusColumn(Quantiles.trimmedMean(samples));
        double typical = Quantiles.at(centred.squaredColumnNorms(), 0.6) / Math.max(1, samples.rows());
        x = centred.scale(typical > 1e-20 ? 1 / Math.sqrt(typical) : 1);
        background = x.squaredColumnNorms();
        Arrays.setAll(background, j -> Component.strayCost(background[j], x.rows()));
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
        return Component.fit(x, members, NOISE);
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
                steps);
    }
}
