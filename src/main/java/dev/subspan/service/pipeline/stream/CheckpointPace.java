package dev.subspan.service.pipeline.stream;

import dev.subspan.config.ServiceSettings;
import dev.subspan.config.Settings;
import dev.subspan.service.pipeline.partition.OwnedPartition;
import java.util.HashMap;
import java.util.Map;

/** When learning that a replay could bring back is checkpointed all the same. */
final class CheckpointPace {
    private static final int UNREPLAYABLE_MILLIS = 10_000;

    /** Streams that share a partition each get a small part of its records, but each checkpoint holds a whole window. */
    private static final int RECORDS_EACH = 5000;

    private final long millis;
    private final int records;
    private final int recordsEach;
    private final Map<OwnedPartition, Integer> inMemory = new HashMap<>();

    CheckpointPace(Settings settings) {
        millis = settings.get(ServiceSettings.CHECKPOINT_INTERVAL).toMillis();
        records = settings.get(ServiceSettings.CHECKPOINT_RECORDS);
        recordsEach = settings.isSet(ServiceSettings.CHECKPOINT_RECORDS) ? 0 : RECORDS_EACH;
    }

    void entered(ActiveStream stream) {
        inMemory.merge(stream.home, 1, Integer::sum);
    }

    void left(ActiveStream stream) {
        inMemory.computeIfPresent(stream.home, (home, count) -> count == 1 ? null : count - 1);
    }

    boolean isDue(ActiveStream stream, long now) {
        long age = now - stream.unsavedSince();
        long behind = stream.home.position() - stream.firstUnsaved();
        return !stream.isSaved()
                && (age >= millis
                        || (stream.hasLearnedElsewhere() && age >= UNREPLAYABLE_MILLIS)
                        || (behind >= records && behind >= (long) recordsEach * inMemory.getOrDefault(stream.home, 0)));
    }
}
