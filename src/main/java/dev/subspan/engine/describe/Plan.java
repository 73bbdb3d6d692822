package dev.subspan.engine.describe;

/**
 * How closely each channel is described. Few channels must each tell much; many tell enough between them, and cost more.
 *
 * @param octaves how many octaves each channel is split into
 * @param halved how many of the fastest octaves are split again
 * @param lags how many bands join each channel's value in a lagged sample
 * @param partners with how many of the channels before it each is correlated; 0 also leaves out the waves' form
 */
public record Plan(int octaves, int halved, int lags, int partners) {
    /** The most values in a lagged sample, which bounds the cost of an answer. */
    private static final int LAGGED_WIDTH = 48;

    private static final int FEW_CHANNELS = 4;
    private static final int SOME_CHANNELS = 16;
    private static final int OCTAVES = 5;
    private static final int WIDE_OCTAVES = 3;
    private static final int HALVED = 4;

    public static Plan forWidth(int width) {
        int octaves = width <= SOME_CHANNELS ? OCTAVES : WIDE_OCTAVES;
        int halved = width <= FEW_CHANNELS ? HALVED : 0;
        int lags = Math.max(0, Math.min(octaves + halved, LAGGED_WIDTH / width - 1));
        return new Plan(
                octaves, halved, lags, width > SOME_CHANNELS ? 0 : Math.max(1, Math.min(width - 1, 90 / width)));
    }

    public int bands() {
        return octaves + halved;
    }

    /** How many moments tell the form of a channel's waves: see {@link Describer}. */
    int forms() {
        return partners == 0 ? 0 : 5;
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
}
