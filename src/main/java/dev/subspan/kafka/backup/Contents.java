package dev.subspan.kafka.backup;

import java.time.Instant;

/** What a backup holds: so many records, as they were at a time. */
public record Contents(Instant time, long records) {}
