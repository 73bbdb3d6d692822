package dev.subspan.engine;

/**
 * A channel that is not where it should be. The values are in the channel's own units.
 *
 * @param name the channel's name
 */
public record Deviation(String name, double expected, double actual) {
    /** The most that one answer or event names. */
    public static final int MOST = 3;
}
