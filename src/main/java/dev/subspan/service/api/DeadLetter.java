package dev.subspan.service.api;

/**
 * A record that was refused.
 *
 * @param time when, in epoch milliseconds
 */
public record DeadLetter(long time, String stream, int partition, long offset, String reason) {}
