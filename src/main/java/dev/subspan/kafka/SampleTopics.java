package dev.subspan.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.subspan.codec.text.SafeText;
import dev.subspan.config.KafkaSettings;
import dev.subspan.config.Settings;
import dev.subspan.config.UsageException;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListTopicsOptions;
import org.apache.kafka.clients.admin.TopicListing;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The topics of samples, and a number for each of their partitions, by which homes and checkpoints go. Those of the first
 * topic keep their own numbers. Any other topic's start from a hash of its name, so all instances agree without a word.
 * Any thread may use it.
 */
public final class SampleTopics {

    private static final Logger LOG = LoggerFactory.getLogger(SampleTopics.class);
    private static final int MOST_PARTITIONS = 1000;

    /** Numbers below this many thousands are the first topic's, and none has more than nine digits. */
    private static final int FIRST_SLOT = 100;

    private static final int SLOTS = 1_000_000 - FIRST_SLOT;
    private static final int LIST_MILLIS = 20_000;

    private final LiveTopics live;
    private final Admin admin;
    private final String first;
    private final List<String> listed;
    private final @Nullable Pattern pattern;
    private final Set<String> own;
    private final Set<String> toldOf = ConcurrentHashMap.newKeySet();
    private final Map<Integer, Long> missedAt = new ConcurrentHashMap<>();
    private volatile Map<Integer, String> bySlot = Map.of();
    private volatile List<String> names;

    /** Creates the listed topics that are absent, and finds those that fit the pattern. */
    public SampleTopics(Settings settings, Clients clients, LiveTopics live, Admin admin) {
        this.live = live;
        this.admin = admin;
        first = live.now().samples().name();
        names = List.of(first);
        listed = KafkaSettings.samples(settings).stream().skip(1).toList();
        String expression = settings.get(KafkaSettings.SAMPLES_PATTERN);
        pattern = expression.isEmpty() ? null : Pattern.compile(expression);
        own = Set.copyOf(live.now().names());
        for (String name : listed) {
            if (own.contains(name)) {
                throw new UsageException("topics.samples lists " + name + ", which another of the topics is named too");
            }
            live.follow(
                    name,
                    Topics.ensureSamples(settings.with(KafkaSettings.SAMPLES, name), clients)
                            .id());
        }
        adopt(List.of());
        try {
            Transaction.done(search());
        } catch (KafkaException e) {
            throw new SetupException("cannot list the topics for topics.samples-pattern: " + Causes.of(e), e);
        }
    }

    /** The first comes first. It is the same object until the topics change. */
    public List<String> names() {
        return names;
    }

    /** Whether a record's topic is worth telling. */
    public boolean areSeveral() {
        return pattern != null || !listed.isEmpty();
    }

    public int number(TopicPartition id) {
        if (id.topic().equals(first)) {
            return id.partition();
        } else if (id.partition() >= MOST_PARTITIONS) {
            throw new SetupException("only the first of the samples topics may have more than " + MOST_PARTITIONS
                    + " partitions, and " + id.topic() + " has");
        }
        return slot(id.topic()) * MOST_PARTITIONS + id.partition();
    }

    /** Null if its topic is not read. */
    public @Nullable TopicPartition partition(int number) {
        if (number < FIRST_SLOT * MOST_PARTITIONS) {
            return new TopicPartition(first, number);
        }
        String topic = bySlot.get(number / MOST_PARTITIONS);
        return topic == null ? null : new TopicPartition(topic, number % MOST_PARTITIONS);
    }

    /** Whether a number is of no topic that is read. Another instance may find a new topic some seconds before this one. */
    public boolean isUnread(int number) {
        return partition(number) == null
                && (pattern == null
                        || System.nanoTime() - missedAt.computeIfAbsent(number, key -> System.nanoTime())
                                > MILLISECONDS.toNanos(LIST_MILLIS));
    }

    /** Takes up the topics that now fit the pattern, and lets go of those that are gone. Does not block. */
    public KafkaFuture<?> search() {
        Pattern wanted = pattern;
        if (wanted == null) {
            return KafkaFuture.completedFuture(names);
        }
        return admin.listTopics(new ListTopicsOptions().timeoutMs(LIST_MILLIS))
                .listings()
                .thenApply(all -> adopt(all.stream()
                        .filter(topic -> !own.contains(topic.name())
                                && wanted.matcher(topic.name()).matches())
                        .sorted(Comparator.comparing(TopicListing::name))
                        .toList()));
    }

    private synchronized List<String> adopt(List<TopicListing> matching) {
        Set<String> present = new LinkedHashSet<>(listed);
        matching.forEach(topic -> present.add(topic.name()));
        Map<Integer, String> slots = new LinkedHashMap<>(bySlot);
        slots.values().retainAll(present);
        for (String name : present) {
            String other = slots.putIfAbsent(slot(name), name);
            if (other != null && !other.equals(name) && toldOf.add(name)) {
                LOG.error(
                        "the topic {} is not read, since its partitions' numbers would be those of {}; rename it",
                        name,
                        other);
            }
        }

        matching.forEach(
                topic -> live.follow(topic.name(), Objects.requireNonNullElse(topic.topicId(), Uuid.ZERO_UUID)));
        List<String> now =
                Stream.concat(Stream.of(first), slots.values().stream()).toList();
        bySlot = slots;
        if (!now.equals(names)) {
            LOG.info("reading samples from {}", SafeText.list(now));
            names = now;
        }
        return now;
    }

    private static int slot(String topic) {
        return FIRST_SLOT + Utils.toPositive(Utils.murmur2(topic.getBytes(UTF_8))) % SLOTS;
    }
}
