package dev.subspan.engine.describe;

/**
 * A time scale at which hops are compared.
 *
 * @param brief the brief window's length in hops; there is a step for each half of that
 * @param broad the broad window's, or 0 where there is none
 * @param fewestMoveSteps the shortest lag over which the points' usual move may be measured
 * @param cutCost the squared error that a cut must save; it is low, since the joining undoes needless cuts
 * @param changeCost the distance, summed over steps, that a change of regime must save
 */
public record Scale(int brief, int broad, int fewestMoveSteps, double cutCost, double changeCost) {
    /** Where each sample is a point. */
    public static final Scale SAMPLES = new Scale(0, 0, 1, 0, 0);

    /** Where there is no time order, or no solve has run. */
    public static final Scale NONE = new Scale(0, 0, 0, 0, 0);

    /** For regimes that show within a few samples. */
    static final Scale SHORT = new Scale(2, 0, 2, 2, 1.1);

    /** For those that must be watched for longer: few channels, or slow waves. */
    static final Scale LONG = new Scale(4, 16, Embedding.MOVE_STEPS, 4, 2);

    /** For waves that the long windows see only a phase of. */
    static final Scale SLOW = new Scale(32, 0, 2, 4, 2);

    /** The scale whose brief window has so many hops. */
    public static Scale of(int brief) {
        return brief == SHORT.brief ? SHORT : brief == LONG.brief ? LONG : SLOW;
    }

    public boolean isSlow() {
        return equals(SLOW);
    }

    public boolean isSamples() {
        return equals(SAMPLES);
    }

    /** For so many hops after a change, the windows and the bands still show the regime before. */
    public int blur() {
        return 3 * brief;
    }
}
