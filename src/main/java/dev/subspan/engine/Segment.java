package dev.subspan.engine;

import org.jspecify.annotations.Nullable;

/**
 * A stretch of settled answers with one id. A stream's segments cover its samples with no gap or overlap.
 *
 * @param cluster the regime's id
 * @param name the regime's name, if it has been given one
 * @param previous the id of the segment before it, or -1 if there is none
 * @param position how many samples the stream had before it
 * @param samples how many of its samples are settled
 * @param start the time of its first sample, if that has one
 * @param end the time of its last sample; null until it has ended, or if that sample has no time
 * @param ended false where only its start is settled
 */
public record Segment(
        int cluster,
        @Nullable String name,
        int previous,
        long position,
        long samples,
        @Nullable Long start,
        @Nullable Long end,
        boolean ended) {}
