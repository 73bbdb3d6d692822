package dev.subspan.kafka.backup;

import dev.subspan.config.ServiceSettings;
import dev.subspan.config.Settings;
import dev.subspan.kafka.Causes;
import dev.subspan.kafka.Clients;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.GroupIdNotFoundException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;

/** Blocking calls to a cluster, each within {@code service.start-timeout}. They throw {@link KafkaException}. */
final class Cluster implements AutoCloseable {

    final Duration patience;

    private final Admin admin;
    private final String group;

    Cluster(Settings settings, Clients clients) {
        patience = settings.get(ServiceSettings.START_TIMEOUT);
        group = clients.group();
        admin = clients.admin();
    }

    /** None if there is no such topic. */
    List<TopicPartition> partitions(String topic) {
        try {
            int count = await(admin.describeTopics(List.of(topic)).allTopicNames()).values().stream()
                    .mapToInt(found -> found.partitions().size())
                    .sum();
            return IntStream.range(0, count)
                    .mapToObj(number -> new TopicPartition(topic, number))
                    .toList();
        } catch (UnknownTopicOrPartitionException e) {
            return List.of();
        }
    }

    /** Where each partition ends; for {@code READ_COMMITTED}, before its open transactions. */
    Map<TopicPartition, Long> ends(Collection<TopicPartition> ids, IsolationLevel level) {
        Map<TopicPartition, Long> ends = new HashMap<>();
        var asked = ids.stream().collect(Collectors.toMap(id -> id, id -> OffsetSpec.latest()));
        await(admin.listOffsets(asked, new ListOffsetsOptions(level)).all())
                .forEach((id, found) -> ends.put(id, found.offset()));
        return ends;
    }

    boolean groupHasMembers() {
        try {
            return await(admin.describeConsumerGroups(List.of(group)).all()).values().stream()
                    .anyMatch(found -> !found.members().isEmpty());
        } catch (GroupIdNotFoundException e) {
            return false;
        }
    }

    boolean groupHasOffsets() {
        return !await(admin.listConsumerGroupOffsets(group).partitionsToOffsetAndMetadata())
                .isEmpty();
    }

    void deleteGroup() {
        await(admin.deleteConsumerGroups(List.of(group)).all());
    }

    void deleteTopics(Set<String> topics) {
        await(admin.deleteTopics(topics).all());
    }

    @Override
    public void close() {
        admin.close(Duration.ZERO);
    }

    private <T> T await(KafkaFuture<T> future) {
        try {
            return future.get(patience.toMillis(), TimeUnit.MILLISECONDS);
        } catch (ExecutionException e) {
            throw e.getCause() instanceof KafkaException cause ? cause : new KafkaException(Causes.of(e), e);
        } catch (java.util.concurrent.TimeoutException e) {
            throw new TimeoutException("no answer within " + patience.toSeconds() + " s", e);
        } catch (InterruptedException e) {
            throw new InterruptException(e);
        }
    }
}
