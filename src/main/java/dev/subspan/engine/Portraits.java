package dev.subspan.engine;

import dev.subspan.engine.ModelView.LeadingChannel;
import java.util.ArrayList;
import java.util.List;

/** Describes clusters to people: where each lies, and which channels set it apart from the whole stream. */
final class Portraits {

    private static final int MOST_LEADING = 5;

    private Portraits() {}

    static List<ModelView.Cluster> of(Roster roster, ChannelLayout layout) {
        List<Cluster> clusters = roster.byId();
        double[] mean = new double[layout.width()];
        double[] variance = new double[layout.width()];
        double total = clusters.stream().mapToDouble(c -> shape(c).weight()).sum();
        for (Cluster cluster : clusters) {
            for (int c = 0; c < mean.length; c++) {
                mean[c] += shape(cluster).weight() / total * shape(cluster).mean()[c];
            }
        }
        for (Cluster cluster : clusters) {
            for (int c = 0; c < mean.length; c++) {
                double gap = shape(cluster).mean()[c] - mean[c];
                variance[c] += shape(cluster).weight() / total * (shape(cluster).variance()[c] + gap * gap);
            }
        }
        return clusters.stream()
                .map(cluster -> new ModelView.Cluster(
                        cluster.id(),
                        cluster.name(),
                        cluster.usage().retired(),
                        cluster.usage().size(),
                        dimension(cluster.subspace()),
                        roster.scales().spread(shape(cluster)).mean(),
                        leading(shape(cluster), mean, variance, layout)))
                .toList();
    }

    /** Scoring also uses faint directions; people are told of those that carry nearly all of the signal. */
    private static int dimension(Subspace subspace) {
        double[] spectrum = subspace.shape().spectrum();
        double signal = 0;
        for (int j = 0; j < subspace.dimension(); j++) {
            signal += spectrum[j];
        }
        int dimension = 0;
        for (double held = 0; held < 0.99 * signal; dimension++) {
            held += spectrum[dimension];
        }
        return dimension;
    }

    private static List<LeadingChannel> leading(Shape shape, double[] mean, double[] variance, ChannelLayout layout) {
        List<LeadingChannel> leading = new ArrayList<>();
        for (int c = 0; c < mean.length; c++) {
            if (variance[c] > 1e-6) {
                var channel = new LeadingChannel(
                        layout.name(c),
                        (shape.mean()[c] - mean[c]) / Math.sqrt(variance[c]),
                        Math.sqrt(shape.variance()[c] / variance[c]));
                int rank = leading.size();
                while (rank > 0 && strength(leading.get(rank - 1)) < strength(channel)) {
                    rank--;
                }
                leading.add(rank, channel);
                if (leading.size() > MOST_LEADING) {
                    leading.remove(MOST_LEADING);
                }
            }
        }
        return List.copyOf(leading);
    }

    /** The squared Wasserstein distance of the channel in the cluster from the channel in the stream. */
    private static double strength(LeadingChannel channel) {
        return channel.offset() * channel.offset() + (channel.spread() - 1) * (channel.spread() - 1);
    }

    private static Shape shape(Cluster cluster) {
        return cluster.subspace().shape();
    }
}
