package dev.subspan.kafka;

import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeTopicsOptions;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.Uuid;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The topics as they are now, and how often each one's log has gone backwards. Any thread may use it. */
public final class LiveTopics {

    private static final Logger LOG = LoggerFactory.getLogger(LiveTopics.class);
    private static final int LEAST_RECORD_BYTES = 8 << 10;

    /** No commit waits longer to hear that its topic is the same. The watch then hears it, a little later. */
    private static final int CONFIRM_MILLIS = 500;

    /** A topic that is created again may first look truncated; so close together, the two are counted as one. */
    private static final Duration ONE_EVENT = Duration.ofSeconds(5);

    private final Admin admin;
    private final Map<String, Long> resetAt = new HashMap<>();
    private final java.util.function.Consumer<String> whenReset;
    private final Map<String, Integer> resets = new ConcurrentHashMap<>();
    private final Set<Uuid> formerIds = new HashSet<>();
    private final Set<String> told = ConcurrentHashMap.newKeySet();
    private volatile Topics topics;

    /** Of the samples topics after the first. */
    private final Map<String, Uuid> moreIds = new ConcurrentHashMap<>();

    /** The listener hears the name of a topic whose log has gone backwards. */
    public LiveTopics(Topics topics, Admin admin, java.util.function.Consumer<String> whenReset) {
        this.topics = topics;
        this.admin = admin;
        this.whenReset = whenReset;
    }

    public Topics now() {
        return topics;
    }

    /** Offsets in a topic mean nothing once this has changed. */
    public int resets(String topic) {
        return resets.getOrDefault(topic, 0);
    }

    /** Asks the cluster for topics, and takes note of those that were created again. */
    public KafkaFuture<Map<String, TopicDescription>> describe(Collection<String> names, int timeoutMillis) {
        return admin.describeTopics(names, new DescribeTopicsOptions().timeoutMs(timeoutMillis))
                .allTopicNames()
                .thenApply(found -> {
                    found.values().forEach(this::see);
                    return found;
                });
    }

    /**
     * Starts to make sure that what was fetched so far came from the topics with these ids. A consumer reads on from
     * its old offset in a topic that was created again, and does not tell.
     *
     * @return waits for the outcome, and throws if it did not
     */
    @SuppressWarnings("FutureReturnValueIgnored")
    public Runnable confirm(Map<String, Uuid> ids) {
        var asked = new CompletableFuture<Boolean>();
        describe(ids.keySet(), CONFIRM_MILLIS).whenComplete((found, failure) -> asked.complete(failure == null));
        return () -> {
            asked.completeOnTimeout(false, CONFIRM_MILLIS, TimeUnit.MILLISECONDS)
                    .join();
            ids.forEach((name, id) -> {
                if (differ(id, id(name))) {
                    throw new KafkaException(name + " was deleted and created again");
                }
            });
        };
    }

    /** Tells of a log that went backwards, and has its users start over. */
    public synchronized void reset(String topic, String what) {
        Long before = resetAt.put(topic, System.nanoTime());
        if (before == null || System.nanoTime() - before > ONE_EVENT.toNanos()) {
            whenReset.accept(topic);
        }
        LOG.warn("{}", what);
        resets.merge(topic, 1, Integer::sum);
    }

    /** Halves the largest limit on a record, since the cluster has refused one that was within it. */
    public synchronized void lowerLimits() {
        int largest = topics.all().stream().mapToInt(Topic::maxBytes).max().orElseThrow();
        int cap = Math.max(LEAST_RECORD_BYTES, largest / 2);
        topics = topics.map(topic -> new Topic(
                topic.name(), topic.partitions(), Math.min(cap, topic.maxBytes()), topic.id(), topic.compacted()));
        LOG.warn("a record was too large for the cluster; from now on none is above {} bytes", cap);
    }

    /** Once, though a restore that is rolled back finds the same again. */
    void report(String topic, Bookmark evidence, String what) {
        if (told.add(what + evidence)) {
            report(topic, what);
        }
    }

    private void report(String topic, String what) {
        LOG.warn("{}", what);
        whenReset.accept(topic);
    }

    /** Tells, once, if something was written to an earlier topic of this name. */
    synchronized void check(Topic topic, Uuid id) {
        if (differ(id, topic.id()) && formerIds.add(id)) {
            report(
                    topic.name(),
                    topic.name()
                            + " was deleted and created again; its checkpoints are lost, and streams that have none start afresh");
        }
    }

    Uuid id(String name) {
        return topics.all().stream()
                .filter(topic -> topic.name().equals(name))
                .map(Topic::id)
                .findFirst()
                .orElse(moreIds.getOrDefault(name, Uuid.ZERO_UUID));
    }

    /** Watches one more topic of samples. */
    void follow(String name, Uuid id) {
        moreIds.putIfAbsent(name, id);
    }

    static boolean differ(Uuid one, Uuid other) {
        return !one.equals(other) && !one.equals(Uuid.ZERO_UUID) && !other.equals(Uuid.ZERO_UUID);
    }

    private synchronized void see(TopicDescription found) {
        String name = found.name();
        Uuid id = Objects.requireNonNullElse(found.topicId(), Uuid.ZERO_UUID);
        Uuid before = id(name);
        // A broker that is behind may still give a former id.
        if (differ(before, id) && !formerIds.contains(id)) {
            formerIds.add(before);
            topics = topics.map(topic -> topic.name().equals(name)
                    ? new Topic(name, found.partitions().size(), topic.maxBytes(), id, topic.compacted())
                    : topic);
            if (moreIds.replace(name, id) != null || topics.isOfSamples(name)) {
                // Each partition's restore tells of it.
                resets.merge(name, 1, Integer::sum);
            } else {
                reset(name, name + " was deleted and created again; what it held is lost");
            }
        }
    }
}
