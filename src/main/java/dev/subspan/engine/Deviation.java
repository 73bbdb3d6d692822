package dev.subspan.engine;

import java.math.BigDecimal;
import java.math.MathContext;

/**
 * A channel that is not as it should be.
 *
 * @param name the channel's name
 * @param measure what the two values are
 */
public record Deviation(String name, double expected, double actual, Measure measure) {
    /** The most that one answer or event names. */
    public static final int MOST = 3;

    private static final int FEWEST_DIGITS = 3;
    private static final int MOST_DIGITS = 17;

    public Deviation(String name, double expected, double actual) {
        this(name, expected, actual, Measure.LEVEL);
    }

    public enum Measure {
        /** The channel's value, in its own units. */
        LEVEL,
        /** How far it swings about that value, as a standard deviation in its own units. */
        SPREAD,
        /** How many samples a wave takes to repeat. */
        PERIOD,
        /** For how many samples a wave has not repeated, beside its period. */
        STOPPED,
        /** For how many samples its value has stood still. */
        FROZEN
    }

    /** In words, with enough digits to show two of the difference. */
    public String describe() {
        double size = Math.max(Math.abs(expected), Math.abs(actual));
        double needed = Math.floor(Math.log10(size)) - Math.floor(Math.log10(Math.abs(actual - expected))) + 2;
        int digits =
                Double.isFinite(needed) ? Math.min(MOST_DIGITS, Math.max(FEWEST_DIGITS, (int) needed)) : FEWEST_DIGITS;
        String is = rounded(actual, digits);
        String was = rounded(expected, digits);
        return name
                + switch (measure) {
                    case LEVEL -> " " + is + ", expected " + was;
                    case SPREAD -> " swings by " + is + ", expected " + was;
                    case PERIOD -> " repeats every " + is + " samples, expected " + was;
                    case STOPPED ->
                        " has not cycled for " + Math.round(actual) + " samples, expected every "
                                + Math.round(expected);
                    case FROZEN ->
                        " has stood still for " + Math.round(actual) + " samples, expected at most "
                                + Math.round(expected);
                };
    }

    static String rounded(double value, int digits) {
        if (!Double.isFinite(value)) {
            return Double.toString(value);
        }
        BigDecimal rounded =
                BigDecimal.valueOf(value).round(new MathContext(digits)).stripTrailingZeros();
        return Math.abs(rounded.scale()) > MOST_DIGITS ? rounded.toString() : rounded.toPlainString();
    }
}
