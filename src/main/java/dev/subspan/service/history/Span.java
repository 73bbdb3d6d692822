package dev.subspan.service.history;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One segment, in little room.
 *
 * @param previous -1 if there is none
 * @param end its start, until it has ended
 */
record Span(int cluster, int previous, long position, long samples, long start, long end, boolean ended) {

    /** Null for a segment without a time. */
    static @Nullable Span of(JsonNode record) {
        if (!record.path("start").isNumber() || !record.path("cluster").isInt()) {
            return null;
        }
        long start = record.path("start").asLong();
        return new Span(
                record.path("cluster").asInt(),
                record.path("previous").asInt(-1),
                record.path("position").asLong(),
                record.path("samples").asLong(),
                start,
                Math.max(start, record.path("end").asLong(start)),
                record.path("end").isNumber());
    }

    /** Adds it to a stream's, in place of the record of its start. An earlier position means that the stream was deleted. */
    void addTo(List<Span> spans) {
        long latest = spans.isEmpty() ? -1 : spans.get(spans.size() - 1).position;
        if (position == latest) {
            spans.remove(spans.size() - 1);
        } else if (position < latest) {
            spans.clear();
        }
        spans.add(this);
    }
}
