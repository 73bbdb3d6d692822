package dev.subspan.service.pipeline.stream;

import dev.subspan.config.ServiceSettings;
import dev.subspan.config.Settings;
import dev.subspan.kafka.Retentions;
import dev.subspan.service.pipeline.partition.OwnedPartition;
import java.util.HashMap;
import java.util.Map;

/** When learning that a replay could bring back is checkpointed all the same, by a pipeline's {@link CheckpointRule}. */
final class CheckpointPace {
    private static final int UNREPLAYABLE_MILLIS = 10_000;

    /** Routine checkpoints hold up the answers, so each second of commits takes about so many bytes of them at most. */
    private static final long BYTES_A_SECOND = 10 << 20;

    /** What one commit takes of routine checkpoints. */
    final long bytesPerCommit;

    private final CheckpointRule rule;
    private final Retentions retentions;
    private final Map<OwnedPartition, Integer> inMemory = new HashMap<>();
    private int allInMemory;

    CheckpointPace(Settings settings, Retentions retentions) {
        this.retentions = retentions;
        rule = new CheckpointRule(settings);
        bytesPerCommit =
                BYTES_A_SECOND * settings.get(ServiceSettings.COMMIT_INTERVAL).toMillis() / 1000;
    }

    void entered(ActiveStream stream) {
        inMemory.merge(stream.home, 1, Integer::sum);
        allInMemory++;
        retentions.millis(stream.home.id.topic());
    }

    void left(ActiveStream stream) {
        inMemory.computeIfPresent(stream.home, (home, count) -> count == 1 ? null : count - 1);
        allInMemory--;
    }

    boolean isDue(ActiveStream stream, long now) {
        long age = now - stream.unsavedSince();
        long behind = stream.home.position() - stream.firstUnsaved();
        if (stream.isSaved()) {
            return false;
        } else if (stream.hasLearnedElsewhere() && age >= UNREPLAYABLE_MILLIS) {
            return true;
        }
        return rule.mayBeDue(age, behind)
                && rule.isDue(
                        stream.spacing,
                        age,
                        behind,
                        new CheckpointRule.Surroundings(
                                inMemory.getOrDefault(stream.home, 1),
                                allInMemory,
                                retentions.millis(stream.home.id.topic())));
    }
}
