package dev.subspan.history;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.subspan.engine.Segment;
import org.jspecify.annotations.Nullable;

/**
 * A segment that holds no break in time, with the time that it accounts for.
 *
 * @param segment with corrected times
 * @param from its start, or earlier where it takes over from a segment that was ended by a pause; null without times
 * @param until where the next sample takes over, or one usual step after its last; null until it has ended
 * @param distance how far an object came in it; null until it has ended, and for other streams
 */
public record TimedSegment(
        Segment segment,
        @Nullable Long from,
        @Nullable Long until,
        @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Double distance) {}
