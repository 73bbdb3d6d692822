package dev.subspan.codec.instant;

/**
 * How rows become instants.
 *
 * @param timed false where readings have no times, so that a tag that comes again starts the next instant
 * @param coarse whether the clock is slower than the readings, so that a tag has several values at one time
 * @param lateness how far behind the newest time a reading has come, in milliseconds
 */
public record Plan(Naming naming, Quality quality, boolean timed, boolean coarse, double lateness) {}
