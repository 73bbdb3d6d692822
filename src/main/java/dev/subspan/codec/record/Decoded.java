package dev.subspan.codec.record;

import java.util.List;

/** What one record turned out to be. */
public sealed interface Decoded {

    /** The record's readings, in order. There is at least one. */
    record Readings(List<Row> rows) implements Decoded {}

    /** A dead letter. The reason is one short line, safe for a header or a log. */
    record Refused(String reason) implements Decoded {}

    /** A record without a value, or one that by its nature holds no sample, to be skipped and counted. */
    record Tombstone() implements Decoded {}

    /** The schema registry did not answer. Nothing is wrong with the record: decode it again later. */
    record Unavailable(String reason) implements Decoded {}
}
