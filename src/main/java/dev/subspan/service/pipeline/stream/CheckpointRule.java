package dev.subspan.service.pipeline.stream;

import dev.subspan.config.ServiceSettings;
import dev.subspan.config.Settings;
import dev.subspan.service.pipeline.input.StreamNames;
import java.time.Duration;

/**
 * Weighs the bytes of checkpoints against the length of a restore. A whole checkpoint is as large as thousands of samples,
 * so unless the user has set the limits, it waits until the stream has had several times its size in input.
 */
final class CheckpointRule {
    /** The input that a checkpoint waits for, at eight bytes a value, as a multiple of the last one's size. */
    private static final int INPUT_TIMES = 5;

    /** It waits no longer than this, nor than this share of the time for which the input is kept. */
    private static final long LONGEST_MILLIS = Duration.ofHours(12).toMillis();

    private static final int RETENTION_PARTS = 4;

    /** Nor than until a restore would read so many records for each stream, or so many for the whole pipeline. */
    private static final long MOST_RECORDS_EACH = 40_000;

    private static final long MOST_RECORDS = 40_000_000;

    /** Streams that share a partition each get a small part of its records, so the limit on those is at least this for each. */
    private static final long RECORDS_EACH = 5000;

    /**
     * What a stream's checkpoint depends on besides the stream.
     *
     * @param inPartition the streams in memory that share its partition
     * @param inPipeline those of all the pipeline's partitions
     * @param retentionMillis how long its input is sure to be kept
     */
    record Surroundings(int inPartition, int inPipeline, long retentionMillis) {}

    /** How much input a stream has had since its last whole checkpoint, beside the size of that. */
    static final class Spacing {
        private long values;
        private int savedBytes;

        /** The first wait is a part of the usual one, so that streams that start together are not saved together. */
        private double share;

        /** The bytes are 0 for a stream that has no whole checkpoint. */
        Spacing(String stream, int savedBytes) {
            this.savedBytes = savedBytes;
            share = StreamNames.share(stream);
        }

        boolean hasWhole() {
            return savedBytes > 0;
        }

        void learned(long count) {
            values += count;
        }

        void saved(int bytes) {
            share = savedBytes == 0 ? share : 1;
            savedBytes = bytes;
            values = 0;
        }
    }

    private final long millis;
    private final int records;
    private final boolean millisAreSet;
    private final boolean recordsAreSet;

    CheckpointRule(Settings settings) {
        millis = settings.get(ServiceSettings.CHECKPOINT_INTERVAL).toMillis();
        records = settings.get(ServiceSettings.CHECKPOINT_RECORDS);
        millisAreSet = settings.isSet(ServiceSettings.CHECKPOINT_INTERVAL);
        recordsAreSet = settings.isSet(ServiceSettings.CHECKPOINT_RECORDS);
    }

    /** For a stream whose unsaved learning is so old, and began so many of its partition's records ago. */
    boolean mayBeDue(long age, long behind) {
        return age >= millis || behind >= records;
    }

    /** Of a stream that {@link #mayBeDue}. */
    boolean isDue(Spacing spacing, long age, long behind, Surroundings around) {
        if ((millisAreSet && age >= millis) || (recordsAreSet && behind >= records)) {
            return true;
        }
        long longest = Math.min(LONGEST_MILLIS, around.retentionMillis / RETENTION_PARTS);
        if (!spacing.hasWhole() || longest <= millis) {
            return age >= millis || behind >= RECORDS_EACH * around.inPartition;
        }
        long each = Math.max(RECORDS_EACH, Math.min(MOST_RECORDS_EACH, MOST_RECORDS / around.inPipeline));
        return (double) Double.BYTES * spacing.values >= spacing.share * INPUT_TIMES * spacing.savedBytes
                || age >= spacing.share * longest
                || (behind >= records && behind >= spacing.share * each * around.inPartition);
    }
}
