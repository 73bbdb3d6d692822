package dev.subspan.service.pipeline.stream;

import dev.subspan.codec.text.SafeText;
import dev.subspan.config.Settings;
import dev.subspan.service.pipeline.output.Outputs;
import dev.subspan.service.pipeline.partition.OwnedPartition;
import dev.subspan.service.pipeline.support.Clock;
import java.util.Collection;
import java.util.List;
import java.util.function.Predicate;
import org.apache.kafka.common.TopicPartition;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Settles the last samples of streams that have stopped, in memory or not. The segments commit with a checkpoint, so a
 * restore finds the same, although no replay would settle there.
 */
public final class SilentStreams {

    private static final Logger LOG = LoggerFactory.getLogger(SilentStreams.class);
    private static final int LOOK_MILLIS = 250;

    /** Each costs a checkpoint, so a plant that stops as a whole is spread over commits. */
    private static final int MOST_AT_ONCE = 8;

    private final ActiveStreams streams;
    private final Outputs outputs;
    private final long unpacedDueAt;
    private long nextLook;

    public SilentStreams(ActiveStreams streams, Outputs outputs, Settings settings) {
        this.streams = streams;
        this.outputs = outputs;
        unpacedDueAt = System.currentTimeMillis() + new Silence(settings, 0, 0).withoutPace();
    }

    /** Only at a partition's end is it certain that a stream has sent nothing. */
    public void settle(Collection<OwnedPartition> homes, Predicate<TopicPartition> isAtEnd) {
        if (Clock.now() < nextLook) {
            return;
        }
        long time = System.currentTimeMillis();
        int left = MOST_AT_ONCE;
        int looked = 0;
        for (OwnedPartition home : homes) {
            if (!home.isReplaying() && home.waiting().isEmpty() && isAtEnd.test(home.id)) {
                looked += home.checkpoints.all().size();
                List<String> due = home.checkpoints.all().keySet().stream()
                        .filter(name -> isDue(name, home, time))
                        .limit(left)
                        .toList();
                due.forEach(name -> settle(name, home));
                left -= due.size();
            }
        }
        // A large fleet is looked through less often.
        nextLook = looked == 0 ? 0 : Clock.now() + LOOK_MILLIS + (left == 0 ? 0 : looked / 20);
    }

    private boolean isDue(String name, OwnedPartition home, long time) {
        ActiveStream stream = streams.inMemory(name);
        if (stream != null) {
            return stream.history.isSilent(time) && !stream.input.intake.isWaiting();
        } else if (home.stopped.containsKey(name)) {
            return false;
        }
        Long dueAt = StoredTimes.dueAt(home.checkpoints.times(name));
        return dueAt == null
                ? time >= unpacedDueAt && home.checkpoints.cursor(name).open() >= 0
                : time >= dueAt;
    }

    private void settle(String name, OwnedPartition home) {
        boolean ready = streams.residency.request(name, home) == Readiness.READY;
        ActiveStream stream = ready ? streams.open(name, home) : null;
        if (stream == null) {
            return;
        }
        try {
            stream.model.settleAll();
        } catch (RuntimeException e) {
            LOG.error("the model of stream {} could not settle its last samples", SafeText.quoted(name), e);
        }
        streams.changed(stream);
        stream.takeOverSegments(stream, outputs);
        stream.digester.changed();
    }
}
