package dev.subspan.service.history;

import dev.subspan.service.api.ApiException;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** The reasons why a range has nothing. */
final class Notes {

    private Notes() {}

    static ApiException gone(String what, long keptFrom) {
        return new ApiException(
                ApiException.Kind.GONE,
                "that time is past retention: Kafka keeps this stream's " + what + " from "
                        + Instant.ofEpochMilli(keptFrom) + " on");
    }

    static String nothing(String what, @Nullable Long first, @Nullable Long last) {
        return first == null || last == null
                ? "the stream has no " + what + " in that time"
                : "no " + what + " are kept from that time; the stream's history runs from "
                        + Instant.ofEpochMilli(first) + " to " + Instant.ofEpochMilli(last);
    }
}
