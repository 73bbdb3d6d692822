package dev.subspan.engine.describe;

import dev.subspan.solver.partition.Quantiles;
import java.util.List;
import java.util.stream.IntStream;

/** Tells uncorrelated streams, where a sample says nothing of the next but its regime, from those that move. */
public final class Whiteness {
    /** The root mean square, over channels, of the log ratios of their octaves to those of white noise. */
    private static final double WHITE = 0.3;

    private static final double STRONG = 0.6;
    private static final int FEWEST_STRONG = 24;

    /** Each block of so many hops is judged alone, since one correlated regime is enough. */
    private static final int BLOCK = 128;

    private static final int OCTAVES = 3;

    /** Over this many hops, the median squared move of white noise is 0.03 of the two hops' variances. The rest is for chance. */
    private static final int LAG = 3;

    private static final double MOST_WHITE_MOVE = 0.1;

    private Whiteness() {}

    /** Judges the statistics of hops in order. A gap holds the last value, which adds correlation. */
    public static boolean isUncorrelated(Plan plan, List<double[]> hops, double gapShare) {
        int blocks = Math.max(1, hops.size() / BLOCK);
        return IntStream.range(0, blocks)
                .mapToObj(b -> hops.subList(b * hops.size() / blocks, (b + 1) * hops.size() / blocks))
                .allMatch(block -> isBelow(WHITE, plan, block, gapShare));
    }

    /** Whether some hops have more correlation than chance gives so few of white noise. */
    public static boolean isStronglyCorrelated(Plan plan, List<double[]> hops, double gapShare) {
        return hops.size() >= FEWEST_STRONG && !isBelow(STRONG, plan, hops, gapShare);
    }

    private static boolean isBelow(double mostWithoutGaps, Plan plan, List<double[]> hops, double gapShare) {
        double limit = Math.pow(mostWithoutGaps + gapShare / 2, 2);
        int channels = hops.get(0).length / plan.statistics();
        double sum = 0;
        for (int c = channels - 1; c >= 0 && sum <= limit * channels; c--) {
            double correlation = correlation(plan, hops, c) + wander(hops, c * plan.statistics());
            if (Double.isFinite(correlation)) {
                sum += correlation * correlation;
            } else {
                channels--;
            }
        }
        return sum <= limit * channels;
    }

    /** The log of how much further the level moves from hop to hop than the variance within them accounts for. */
    private static double wander(List<double[]> hops, int at) {
        double[] ratios = new double[Math.max(0, hops.size() - LAG)];
        for (int h = 0; h < ratios.length; h++) {
            double[] from = hops.get(h);
            double[] to = hops.get(h + LAG);
            double move = to[at] - from[at];
            double variance = to[at + Describer.VARIANCE] + from[at + Describer.VARIANCE];
            ratios[h] = variance > 0 ? move * move / variance : Double.NaN;
        }
        double usual = ratios.length == 0 ? 0 : Quantiles.at(ratios, 0.5);
        return usual > MOST_WHITE_MOVE ? Math.log(usual / MOST_WHITE_MOVE) : 0;
    }

    /** In white noise each octave has half the energy of the one above. Every hop counts alike, however loud. */
    private static double correlation(Plan plan, List<double[]> hops, int channel) {
        int at = channel * plan.statistics();
        int bands = plan.bandsIn(OCTAVES);
        double variance = 0;
        double[] octaves = new double[OCTAVES];
        for (double[] hop : hops) {
            double total = hop[at + Describer.VARIANCE];
            if (total > 0) {
                for (int b = 0; b < bands; b++) {
                    total += hop[at + Describer.FIRST_BAND + b];
                }
                variance += hop[at + Describer.VARIANCE] / total;
                for (int b = 0; b < bands; b++) {
                    octaves[plan.octaveOf(b)] += hop[at + Describer.FIRST_BAND + b] / total;
                }
            }
        }
        double sum = 0;
        for (int o = 0; o < OCTAVES; o++) {
            sum += Math.abs(Math.log((2 << o) * octaves[o] / variance + 1e-3));
        }
        return sum / OCTAVES;
    }
}
