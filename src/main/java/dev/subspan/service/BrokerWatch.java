package dev.subspan.service;

import dev.subspan.kafka.Causes;
import dev.subspan.kafka.Topics;
import java.util.Collection;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeTopicsOptions;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Asks the cluster whether the topics are there, and where the partitions end. An idle pipeline would not notice. */
final class BrokerWatch {

    static final int PERIOD_MILLIS = 1000;

    private static final Logger LOG = LoggerFactory.getLogger(BrokerWatch.class);
    private static final int TIMEOUT_MILLIS = 5000;

    private final Admin admin;
    private final Topics topics;
    private final AtomicBoolean describing = new AtomicBoolean();
    private final AtomicBoolean listing = new AtomicBoolean();
    private final Map<Integer, Long> ends = new ConcurrentHashMap<>();
    private volatile @Nullable String problem;
    private volatile boolean stopped;

    BrokerWatch(Admin admin, Topics topics) {
        this.admin = admin;
        this.topics = topics;
    }

    @Nullable
    String problem() {
        return problem;
    }

    /** The end of a partition of the samples topic, or 0 until it is known. */
    long end(int partition) {
        return ends.getOrDefault(partition, 0L);
    }

    void stop() {
        stopped = true;
    }

    /** Does not block. */
    @SuppressWarnings("FutureReturnValueIgnored")
    void look(Collection<Integer> partitions) {
        if (!stopped && describing.compareAndSet(false, true)) {
            admin.describeTopics(topics.names(), new DescribeTopicsOptions().timeoutMs(TIMEOUT_MILLIS))
                    .allTopicNames()
                    .whenComplete((found, failure) -> {
                        note(failure);
                        describing.set(false);
                    });
        }
        if (!stopped && !partitions.isEmpty() && listing.compareAndSet(false, true)) {
            Map<TopicPartition, OffsetSpec> wanted = partitions.stream()
                    .distinct()
                    .collect(Collectors.toMap(
                            number -> new TopicPartition(topics.samples().name(), number),
                            number -> OffsetSpec.latest()));
            admin.listOffsets(wanted, new ListOffsetsOptions(IsolationLevel.READ_COMMITTED).timeoutMs(TIMEOUT_MILLIS))
                    .all()
                    .whenComplete((found, failure) -> {
                        if (found != null) {
                            found.forEach((id, end) -> ends.put(id.partition(), end.offset()));
                        }
                        listing.set(false);
                    });
        }
    }

    private void note(@Nullable Throwable failure) {
        String before = problem;
        if (stopped) {
            return;
        } else if (failure == null) {
            problem = null;
        } else if (Causes.find(failure, UnknownTopicOrPartitionException.class) != null) {
            problem = "one of the topics is gone: " + String.join(", ", topics.names());
        } else {
            problem = "the broker does not answer: " + Causes.of(failure);
        }
        if (before == null && failure != null) {
            LOG.warn("not ready, and trying again: {}", problem);
        } else if (before != null && failure == null) {
            LOG.info("the broker answers again");
        }
    }
}
