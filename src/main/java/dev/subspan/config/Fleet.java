package dev.subspan.config;

import java.util.regex.Pattern;

/**
 * Streams that are each other's peers, and share some settings.
 *
 * @param match what a stream's whole name must fit
 * @param settings the run's settings, with the fleet's own in their place
 */
public record Fleet(String name, Pattern match, Settings settings) {}
