package dev.subspan.engine.describe;

import dev.subspan.engine.channel.Rows;
import dev.subspan.engine.state.DynamicsState;
import java.util.Arrays;

/**
 * How closely each channel is described. Few channels must each tell much; many tell enough between them, and cost more.
 *
 * @param octaves how many octaves each channel is split into
 * @param halved how many of the fastest octaves are split again
 * @param lags how many bands join each channel's value in a lagged sample
 * @param partners with how many of the channels before it each is correlated
 * @param formed of how many bands the waves' form is told; 0 leaves out that of the whole signal too
 */
public record Plan(int octaves, int halved, int lags, int partners, int formed) {
    /** The most values in a lagged sample, which bounds the cost of an answer and of a fit. */
    private static final int LAGGED_WIDTH = 32;

    /** The most pairs of channels that are correlated. */
    private static final int MOST_PAIRS = 64;

    private static final int FEWEST_CHANNELS = 2;
    private static final int FEW_CHANNELS = 4;
    private static final int SOME_CHANNELS = 16;
    private static final int OCTAVES = 5;
    private static final int WIDE_OCTAVES = 3;
    private static final int HALVED = 4;

    public static Plan forWidth(int width) {
        boolean wide = width > SOME_CHANNELS;
        int octaves = wide ? WIDE_OCTAVES : OCTAVES;
        int halved = width <= FEW_CHANNELS ? HALVED : 0;
        int lags = Math.max(0, Math.min(octaves + halved, LAGGED_WIDTH / width - 1));
        int partners = wide ? 0 : Math.min(width / 2, MOST_PAIRS / width);
        return new Plan(octaves, halved, lags, partners, wide ? 0 : width <= FEWEST_CHANNELS ? octaves + halved : 1);
    }

    public static Plan of(DynamicsState.Describer state) {
        return new Plan(state.octaves(), state.halved(), state.lags(), state.partners(), state.formed());
    }

    public int bands() {
        return octaves + halved;
    }

    /** How many moments tell the form of a channel's waves: see {@link Describer}. */
    int forms() {
        return formed == 0 ? 0 : 1 + Describer.FORMS * (1 + formed);
    }

    /** How many statistics a hop has for each channel: its level, its variance, the bands, the forms and the products. */
    public int statistics() {
        return 2 + bands() + forms() + partners;
    }

    int octaveOf(int band) {
        return band < 2 * halved ? band / 2 : band - halved;
    }

    /** How many bands the fastest octaves have. */
    int bandsIn(int fastest) {
        return fastest + Math.min(halved, fastest);
    }

    public double[] silenced(double[] statistics, int channel) {
        double[] silent = statistics.clone();
        Arrays.fill(silent, channel * statistics(), (channel + 1) * statistics(), Double.NaN);
        return silent;
    }

    /** A hop's statistics with further channels. These come between the ends of the ring, so the products across it are unknown. */
    public double[] widened(double[] statistics, int width) {
        double[] wider = Rows.padded(statistics, width * statistics(), Double.NaN);
        for (int c = 0; c < partners; c++) {
            Arrays.fill(wider, (c + 1) * statistics() - partners + c, (c + 1) * statistics(), Double.NaN);
        }
        return wider;
    }
}
