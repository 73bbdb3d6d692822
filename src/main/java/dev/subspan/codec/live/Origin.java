package dev.subspan.codec.live;

/**
 * Where a row came from.
 *
 * @param source the number of its partition
 * @param index its place in a record of several, or -1
 */
public record Origin(int source, long offset, int index) {}
