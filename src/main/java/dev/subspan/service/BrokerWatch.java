package dev.subspan.service;

import dev.subspan.kafka.Causes;
import dev.subspan.kafka.LiveTopics;
import dev.subspan.kafka.SampleTopics;
import dev.subspan.kafka.Topic;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListConsumerGroupOffsetsOptions;
import org.apache.kafka.clients.admin.ListConsumerGroupOffsetsSpec;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Asks the cluster whether the topics are there, and how far the group is from their ends. An idle pipeline would not notice. */
final class BrokerWatch {

    static final int PERIOD_MILLIS = 1000;

    private static final Logger LOG = LoggerFactory.getLogger(BrokerWatch.class);
    private static final int TIMEOUT_MILLIS = 5000;
    private static final int LOOKS_A_SEARCH = 5;

    private final Admin admin;
    private final LiveTopics topics;
    private final SampleTopics sources;
    private final String group;
    private int looks;
    private final AtomicBoolean describing = new AtomicBoolean();
    private final AtomicBoolean listing = new AtomicBoolean();
    private final AtomicBoolean listingState = new AtomicBoolean();
    private final Map<TopicPartition, Long> lags = new ConcurrentHashMap<>();
    private final Map<TopicPartition, Long> stateEnds = new HashMap<>();
    private int stateResets;
    private volatile Map<TopicPartition, OffsetAndMetadata> lastCommitted = Map.of();
    private volatile @Nullable String problem;
    private volatile boolean stopped;

    BrokerWatch(Admin admin, LiveTopics topics, SampleTopics sources, String group) {
        this.sources = sources;
        this.group = group;
        this.admin = admin;
        this.topics = topics;
    }

    @Nullable
    String problem() {
        return problem;
    }

    /** Records after the group's offset, whatever the pipeline is doing; 0 until that is known. */
    long lag(int partition) {
        TopicPartition id = sources.partition(partition);
        return id == null ? 0 : lags.getOrDefault(id, 0L);
    }

    void stop() {
        stopped = true;
    }

    /** Does not block. */
    @SuppressWarnings("FutureReturnValueIgnored")
    void look(Collection<Integer> partitions) {
        if (!stopped && ++looks % LOOKS_A_SEARCH == 0) {
            sources.search();
        }
        if (!stopped && describing.compareAndSet(false, true)) {
            topics.describe(names(), TIMEOUT_MILLIS).whenComplete((found, failure) -> {
                note(failure);
                describing.set(false);
            });
        }
        if (!stopped && !partitions.isEmpty() && listing.compareAndSet(false, true)) {
            List<TopicPartition> ids = partitions.stream()
                    .distinct()
                    .map(sources::partition)
                    .filter(Objects::nonNull)
                    .toList();
            lags.keySet().retainAll(ids);
            CompletableFuture.allOf(measureLags(ids).toArray(CompletableFuture<?>[]::new))
                    .whenComplete((done, failure) -> listing.set(false));
        }
        if (!stopped && listingState.compareAndSet(false, true)) {
            CompletableFuture.allOf(watchState().toArray(CompletableFuture<?>[]::new))
                    .whenComplete((done, failure) -> listingState.set(false));
        }
    }

    private List<String> names() {
        return Stream.concat(topics.now().names().stream(), sources.names().stream())
                .distinct()
                .toList();
    }

    /** One for each partition, so that one without a leader hides no other's lag. */
    private List<CompletableFuture<Void>> measureLags(List<TopicPartition> ids) {
        var starts = offsets(ids, OffsetSpec.earliest(), IsolationLevel.READ_COMMITTED);
        var ends = offsets(ids, OffsetSpec.latest(), IsolationLevel.READ_COMMITTED);
        var committed = admin.listConsumerGroupOffsets(
                        Map.of(group, new ListConsumerGroupOffsetsSpec().topicPartitions(ids)),
                        new ListConsumerGroupOffsetsOptions().timeoutMs(TIMEOUT_MILLIS))
                .partitionsToOffsetAndMetadata(group)
                .toCompletionStage()
                .exceptionally(failure -> lastCommitted)
                .thenApply(offsets -> {
                    lastCommitted = offsets;
                    return offsets;
                });
        return ids.stream()
                .map(id -> starts.apply(id)
                        .thenCombine(committed, (start, offsets) -> {
                            OffsetAndMetadata offset = offsets.get(id);
                            return offset == null ? start : Math.max(start, offset.offset());
                        })
                        .thenAcceptBoth(ends.apply(id), (answered, end) -> lags.put(id, Math.max(0, end - answered))))
                .toList();
    }

    private List<CompletableFuture<Void>> watchState() {
        Topic state = topics.now().state();
        int resets = topics.resets(state.name());
        List<TopicPartition> ids = IntStream.range(0, state.partitions())
                .mapToObj(number -> new TopicPartition(state.name(), number))
                .toList();
        var ends = offsets(ids, OffsetSpec.latest(), IsolationLevel.READ_UNCOMMITTED);
        return ids.stream()
                .map(id -> ends.apply(id).thenAccept(end -> noteStateEnd(id, end, resets)))
                .toList();
    }

    private synchronized void noteStateEnd(TopicPartition id, long end, int resets) {
        if (stateResets != resets) {
            stateResets = resets;
            stateEnds.clear();
        }
        Long before = stateEnds.put(id, end);
        if (before != null && end < before && resets == topics.resets(id.topic())) {
            topics.reset(id.topic(), id + " has lost records");
        }
    }

    private Function<TopicPartition, CompletableFuture<Long>> offsets(
            List<TopicPartition> ids, OffsetSpec which, IsolationLevel level) {
        var result = admin.listOffsets(
                ids.stream().collect(Collectors.toMap(id -> id, id -> which)),
                new ListOffsetsOptions(level).timeoutMs(TIMEOUT_MILLIS));
        return id -> result.partitionResult(id)
                .toCompletionStage()
                .toCompletableFuture()
                .thenApply(found -> found.offset());
    }

    private void note(@Nullable Throwable failure) {
        String before = problem;
        if (stopped) {
            return;
        } else if (failure == null) {
            problem = null;
        } else if (Causes.find(failure, UnknownTopicOrPartitionException.class) != null) {
            problem = "one of the topics is gone: " + String.join(", ", names());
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
