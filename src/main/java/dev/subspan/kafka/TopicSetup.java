package dev.subspan.kafka;

import dev.subspan.config.KafkaSettings;
import dev.subspan.config.ServiceSettings;
import dev.subspan.config.Setting;
import dev.subspan.config.Settings;
import dev.subspan.config.UsageException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.DescribeTopicsOptions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.InvalidConfigurationException;
import org.apache.kafka.common.errors.InvalidRequestException;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One attempt to find or create the topics, within {@code service.start-timeout}. */
final class TopicSetup implements AutoCloseable {

    private static final Logger LOG = LoggerFactory.getLogger(TopicSetup.class);
    private static final int USUAL_MAX_BYTES = 1 << 20;
    private static final int FRAMING_BYTES = 1024;
    private static final Duration PAUSE = Duration.ofMillis(100);

    private final Settings settings;
    private final Admin admin;
    private final String bootstrap;
    private final int producerBytes;
    private final long deadline;
    private final Map<String, TopicDescription> found = new TreeMap<>();

    /** The topics that cannot be had, and why. */
    private final Map<String, String> refused = new TreeMap<>();

    TopicSetup(Settings settings, Clients clients) {
        this.settings = settings;
        bootstrap = clients.bootstrap();
        producerBytes = clients.maxRecordBytes();
        deadline =
                System.nanoTime() + settings.get(ServiceSettings.START_TIMEOUT).toNanos();
        admin = clients.admin();
    }

    Topics all() {
        return persist(() -> {
            findOrCreate(TopicPlan.ALL);
            Map<String, String> lacking = new TreeMap<>();
            Topic segments = optional(TopicPlan.SEGMENTS, "segments", lacking);
            Topic digests = optional(TopicPlan.DIGESTS, "digests", lacking);
            Topic edits = optional(TopicPlan.EDITS, "a log of edits", lacking);
            requireAll();
            var topics = new Topics(
                    describe(KafkaSettings.SAMPLES),
                    describe(KafkaSettings.ASSIGNMENTS),
                    describe(KafkaSettings.EVENTS),
                    describe(KafkaSettings.DEAD_LETTERS),
                    describe(KafkaSettings.STATE),
                    describe(KafkaSettings.DIRECTORY),
                    describe(KafkaSettings.RUNS),
                    segments,
                    digests,
                    edits);
            warnOfSingleReplicas();
            lacking.forEach((what, why) -> LOG.warn(
                    "going on without {}, since {}; create it as docs/topics.md says, and restart", what, why));
            return topics;
        });
    }

    Topic samples() {
        return persist(() -> {
            findOrCreate(List.of(TopicPlan.SAMPLES));
            requireAll();
            return describe(KafkaSettings.SAMPLES);
        });
    }

    @Override
    public void close() {
        admin.close(Duration.ZERO);
    }

    private <T> T persist(Supplier<T> attempt) {
        while (true) {
            try {
                return attempt.get();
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

    private void findOrCreate(List<TopicPlan> plans) {
        Map<String, TopicPlan> wanted = new LinkedHashMap<>();
        for (TopicPlan plan : plans) {
            String name = plan.name(settings);
            if (wanted.put(name, plan) != null) {
                throw new UsageException(
                        plan.setting().name() + " is " + name + ", which another of the topics is named too");
            }
        }
        refused.clear();
        Set<String> hidden = find(wanted.keySet());
        wanted.keySet().removeAll(found.keySet());
        if (!wanted.isEmpty()) {
            create(wanted.values().stream().map(plan -> plan.requests(settings)).toList());
            hidden.retainAll(find(wanted.keySet()));
            hidden.forEach(name -> refused.putIfAbsent(name, "this user may not describe it"));
            if (!wanted.keySet().stream().allMatch(name -> found.containsKey(name) || refused.containsKey(name))) {
                throw new UnknownTopicOrPartitionException();
            }
        }
    }

    /** Returns the hidden ones: a cluster does not say whether a topic exists to one who may not see it. */
    private Set<String> find(Set<String> names) {
        Set<String> hidden = new HashSet<>();
        var options = new DescribeTopicsOptions().includeAuthorizedOperations(true);
        admin.describeTopics(names, options).topicNameValues().forEach((name, description) -> {
            try {
                found.put(name, await(description));
            } catch (AuthorizationException e) {
                hidden.add(name);
            } catch (UnknownTopicOrPartitionException e) {
                found.remove(name);
            }
        });
        return hidden;
    }

    /** Each topic has its requests, of which the next is made when the cluster's policy refuses one. */
    private void create(List<List<NewTopic>> topics) {
        var results = admin.createTopics(
                        topics.stream().map(requests -> requests.get(0)).toList())
                .values();
        List<List<NewTopic>> again = new ArrayList<>();
        for (List<NewTopic> requests : topics) {
            NewTopic asked = requests.get(0);
            try {
                await(Objects.requireNonNull(results.get(asked.name())));
            } catch (RetriableException e) {
                throw e;
            } catch (KafkaException e) {
                if (requests.size() > 1 && isOfPolicy(e)) {
                    LOG.warn(
                            "the cluster refuses {} with {}, so asking for less: {}",
                            asked.name(),
                            asked.configs(),
                            Causes.of(e));
                    again.add(requests.subList(1, requests.size()));
                } else if (!(e instanceof TopicExistsException)) {
                    refused.put(asked.name(), Causes.of(e));
                }
            }
        }
        if (!again.isEmpty()) {
            create(again);
        }
    }

    private static boolean isOfPolicy(KafkaException e) {
        return e instanceof PolicyViolationException
                || e instanceof InvalidRequestException
                || (e instanceof InvalidConfigurationException && !(e instanceof AuthorizationException));
    }

    /** A topic that the service can do without: null, and noted as lacking, if it cannot be used. */
    private @Nullable Topic optional(TopicPlan plan, String what, Map<String, String> lacking) {
        String name = plan.name(settings);
        String why = refused.containsKey(name) ? refused.remove(name) : whyUnwritable(name);
        if (why == null) {
            return describe(plan.setting());
        }
        lacking.put(what, "the topic " + name + " cannot be used (" + why + ")");
        return null;
    }

    private void requireAll() {
        if (!refused.isEmpty()) {
            throw new SetupException("these topics are missing or hidden, and the cluster will not create them: "
                    + String.join(", ", refused.keySet()) + " ("
                    + refused.values().iterator().next()
                    + "); docs/topics.md says how to create them");
        }
    }

    /** Null if it can be written to, or the cluster does not say. */
    private @Nullable String whyUnwritable(String name) {
        Set<AclOperation> rights = Objects.requireNonNull(found.get(name)).authorizedOperations();
        return rights == null || rights.isEmpty() || rights.contains(AclOperation.WRITE)
                ? null
                : "this user may not write to it";
    }

    private void warnOfSingleReplicas() {
        List<String> single = found.values().stream()
                .filter(topic -> topic.partitions().stream()
                        .anyMatch(each -> each.replicas().size() == 1))
                .map(TopicDescription::name)
                .toList();
        int brokers =
                single.isEmpty() ? 0 : await(admin.describeCluster().nodes()).size();
        if (brokers > 1) {
            LOG.warn(
                    "these topics have one replica on a cluster of {} brokers, so losing one broker loses data: {};"
                            + " reassign them, and set topics.replication for new ones",
                    brokers,
                    String.join(", ", single));
        }
    }

    private Topic describe(Setting<String> setting) {
        String name = KafkaSettings.topic(settings, setting);
        Config config = config(name);
        ConfigEntry policy = config.get("cleanup.policy");
        boolean keepsState = List.of(KafkaSettings.STATE, KafkaSettings.DIRECTORY, KafkaSettings.EDITS)
                .contains(setting);
        if (keepsState && policy != null && !"compact".equals(policy.value())) {
            throw new SetupException(
                    "the topic " + name + " has cleanup.policy=" + policy.value() + ", which would lose "
                            + (setting.equals(KafkaSettings.EDITS) ? "edits" : "models") + "; set it to compact");
        }
        ConfigEntry limit = config.get("max.message.bytes");
        int maxBytes = limit == null ? USUAL_MAX_BYTES : Integer.parseInt(limit.value());
        TopicDescription description = Objects.requireNonNull(found.get(name));
        return new Topic(
                name,
                description.partitions().size(),
                Math.min(maxBytes, producerBytes) - FRAMING_BYTES,
                Objects.requireNonNullElse(description.topicId(), Uuid.ZERO_UUID),
                policy != null && policy.value().contains("compact"));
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
