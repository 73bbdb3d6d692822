package dev.subspan.kafka;

import dev.subspan.config.KafkaSettings;
import dev.subspan.config.ServiceSettings;
import dev.subspan.config.Setting;
import dev.subspan.config.Settings;
import dev.subspan.config.UsageException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;

/** One attempt to find or create the topics, within {@code service.start-timeout}. */
final class TopicSetup {

    private static final int USUAL_MAX_BYTES = 1 << 20;
    private static final int FRAMING_BYTES = 1024;
    private static final Duration PAUSE = Duration.ofMillis(100);

    // Small segments, rolled often, let the cleaner drop old checkpoints before a restore has to read them.
    private static final Map<String, String> COMPACTED = Map.of(
            "cleanup.policy", "compact",
            "segment.bytes", Integer.toString(32 << 20),
            "segment.ms", Long.toString(Duration.ofHours(1).toMillis()));
    private static final Map<String, String> BRIEF = Map.of(
            "retention.ms", Long.toString(Duration.ofMinutes(10).toMillis()),
            "segment.bytes", Integer.toString(32 << 20));
    private static final Map<String, String> ROOMY =
            Map.of("max.message.bytes", Integer.toString(Clients.MAX_RECORD_BYTES));

    private final Settings settings;
    private final Admin admin;
    private final String bootstrap;
    private final long deadline;
    private final Map<String, NewTopic> wanted = new LinkedHashMap<>();
    private final Map<String, Integer> partitions = new HashMap<>();

    TopicSetup(Settings settings, Admin admin, String bootstrap) {
        this.settings = settings;
        this.admin = admin;
        this.bootstrap = bootstrap;
        deadline =
                System.nanoTime() + settings.get(ServiceSettings.START_TIMEOUT).toNanos();
    }

    Topics run() {
        int count = settings.get(KafkaSettings.PARTITIONS);
        want(KafkaSettings.SAMPLES, count, Map.of());
        want(KafkaSettings.ASSIGNMENTS, count, Map.of());
        want(KafkaSettings.EVENTS, count, Map.of());
        want(KafkaSettings.DEAD_LETTERS, count, ROOMY);
        want(KafkaSettings.STATE, count, COMPACTED);
        want(KafkaSettings.DIRECTORY, 1, COMPACTED);
        want(KafkaSettings.RUNS, count, BRIEF);
        while (true) {
            try {
                return attempt();
            } catch (RetriableException e) {
                // A new topic takes a moment to reach every broker.
                LockSupport.parkNanos(PAUSE.toNanos());
            } catch (AuthenticationException e) {
                throw new SetupException("the broker at " + bootstrap + " refuses the login: " + Causes.of(e), e);
            } catch (KafkaException e) {
                throw new SetupException("the broker at " + bootstrap + " refuses: " + Causes.of(e), e);
            }
        }
    }

    private void want(Setting<String> setting, int count, Map<String, String> config) {
        String name = KafkaSettings.topic(settings, setting);
        if (wanted.put(name, new NewTopic(name, Optional.of(count), Optional.empty()).configs(config)) != null) {
            throw new UsageException(setting.name() + " is " + name + ", which another of the topics is named too");
        }
    }

    private Topics attempt() {
        List<NewTopic> absent = findAbsent();
        if (!absent.isEmpty()) {
            create(absent);
            if (!findAbsent().isEmpty()) {
                throw new UnknownTopicOrPartitionException();
            }
        }
        return new Topics(
                describe(KafkaSettings.SAMPLES),
                describe(KafkaSettings.ASSIGNMENTS),
                describe(KafkaSettings.EVENTS),
                describe(KafkaSettings.DEAD_LETTERS),
                describe(KafkaSettings.STATE),
                describe(KafkaSettings.DIRECTORY),
                describe(KafkaSettings.RUNS));
    }

    private List<NewTopic> findAbsent() {
        List<NewTopic> absent = new ArrayList<>();
        admin.describeTopics(wanted.keySet()).topicNameValues().forEach((name, description) -> {
            try {
                partitions.put(name, await(description).partitions().size());
            } catch (UnknownTopicOrPartitionException | AuthorizationException e) {
                // A cluster does not say whether a topic exists to one who may not see it.
                absent.add(Objects.requireNonNull(wanted.get(name)));
            }
        });
        return absent;
    }

    private void create(List<NewTopic> absent) {
        List<String> missing = new ArrayList<>();
        String reason = "";
        for (var creation : admin.createTopics(absent).values().entrySet()) {
            try {
                await(creation.getValue());
            } catch (RetriableException e) {
                throw e;
            } catch (KafkaException e) {
                if (!(e instanceof TopicExistsException)) {
                    missing.add(creation.getKey());
                    reason = Causes.of(e);
                }
            }
        }
        if (!missing.isEmpty()) {
            missing.sort(null);
            throw new SetupException("these topics are missing or hidden, and the cluster will not create them: "
                    + String.join(", ", missing) + " (" + reason + "); docs/topics.md says how to create them");
        }
    }

    private Topic describe(Setting<String> setting) {
        String name = KafkaSettings.topic(settings, setting);
        Config config = config(name);
        ConfigEntry policy = config.get("cleanup.policy");
        boolean keepsState = setting.equals(KafkaSettings.STATE) || setting.equals(KafkaSettings.DIRECTORY);
        if (keepsState && policy != null && !"compact".equals(policy.value())) {
            throw new SetupException("the topic " + name + " has cleanup.policy=" + policy.value()
                    + ", which would lose models; set it to compact");
        }
        ConfigEntry limit = config.get("max.message.bytes");
        int maxBytes = limit == null ? USUAL_MAX_BYTES : Integer.parseInt(limit.value());
        return new Topic(
                name,
                Objects.requireNonNull(partitions.get(name)),
                Math.min(maxBytes, Clients.MAX_RECORD_BYTES) - FRAMING_BYTES);
    }

    private Config config(String topic) {
        var resource = new ConfigResource(ConfigResource.Type.TOPIC, topic);
        try {
            return Objects.requireNonNull(
                    await(admin.describeConfigs(List.of(resource)).all()).get(resource));
        } catch (AuthorizationException e) {
            return new Config(List.of());
        }
    }

    private <T> T await(KafkaFuture<T> future) {
        try {
            return future.get(Math.max(0, deadline - System.nanoTime()), TimeUnit.NANOSECONDS);
        } catch (ExecutionException e) {
            throw e.getCause() instanceof KafkaException cause ? cause : new KafkaException(e);
        } catch (TimeoutException e) {
            throw new SetupException(
                    "no answer from the broker at " + bootstrap + " within "
                            + settings.get(ServiceSettings.START_TIMEOUT).toSeconds()
                            + " s; check --bootstrap and kafka.security.protocol",
                    e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new SetupException("interrupted while waiting for the broker at " + bootstrap, e);
        }
    }
}
