package dev.subspan.engine.regime;

import dev.subspan.engine.Deviation;
import dev.subspan.engine.ModelView;
import dev.subspan.engine.ModelView.LeadingChannel;
import dev.subspan.engine.channel.ChannelLayout;
import dev.subspan.engine.channel.ChannelScales;
import dev.subspan.engine.channel.Rows;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;

/** Describes regimes to people: where each lies, and which channels set it apart from the whole stream. */
public final class Profiles {

    private static final int MOST_LEADING = 5;

    private Profiles() {}

    public static List<ModelView.Cluster> of(Roster roster, ChannelLayout layout) {
        List<Regime> regimes = roster.byId();
        double[] mean = new double[layout.width()];
        double[] variance = new double[layout.width()];
        double total = regimes.stream().mapToDouble(c -> shape(c).weight()).sum();
        for (Regime regime : regimes) {
            for (int c = 0; c < mean.length; c++) {
                mean[c] += shape(regime).weight() / total * shape(regime).mean()[c];
            }
        }
        for (Regime regime : regimes) {
            for (int c = 0; c < mean.length; c++) {
                double gap = shape(regime).mean()[c] - mean[c];
                variance[c] += shape(regime).weight() / total * (shape(regime).variance()[c] + gap * gap);
            }
        }
        return regimes.stream()
                .map(regime -> new ModelView.Cluster(
                        regime.id(),
                        regime.name(),
                        regime.usage().retired(),
                        regime.usage().size(),
                        dimension(regime.place()),
                        shape(regime).spread(roster.units().place()).mean(),
                        leading(shape(regime), mean, variance, layout)))
                .toList();
    }

    /** The channels whose means have moved most for their spread, worst first. */
    static List<Deviation> moved(Shape before, Shape after, ChannelScales scales, IntFunction<String> names) {
        double[] moves = new double[before.width()];
        Arrays.setAll(moves, c -> Math.pow(after.mean()[c] - before.mean()[c], 2) / (before.variance()[c] + 1e-3));
        return Arrays.stream(Rows.worst(moves, Deviation.MOST))
                .mapToObj(c -> new Deviation(
                        names.apply(c), scales.value(c, before.mean()[c]), scales.value(c, after.mean()[c])))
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

    /** The squared Wasserstein distance of the channel in the regime from the channel in the stream. */
    private static double strength(LeadingChannel channel) {
        return channel.offset() * channel.offset() + (channel.spread() - 1) * (channel.spread() - 1);
    }

    private static Shape shape(Regime regime) {
        return regime.place().shape();
    }
}
