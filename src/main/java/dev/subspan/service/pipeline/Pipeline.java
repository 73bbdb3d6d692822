package dev.subspan.service.pipeline;

import dev.subspan.kafka.BackgroundReader;
import dev.subspan.kafka.Causes;
import dev.subspan.kafka.GroupGate;
import dev.subspan.kafka.SetupException;
import dev.subspan.kafka.StateReader;
import dev.subspan.service.pipeline.input.DecodedBatch;
import dev.subspan.service.pipeline.partition.OwnedPartition;
import dev.subspan.service.pipeline.stream.SettingsCheck;
import dev.subspan.service.pipeline.support.Backoff;
import dev.subspan.service.pipeline.support.Clock;
import dev.subspan.service.pipeline.support.Wiring;
import dev.subspan.service.solve.SolveJob;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoubleSupplier;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.CommitFailedException;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.FencedInstanceIdException;
import org.apache.kafka.common.errors.UnreleasedInstanceIdException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One member of the consumer group. It keeps a {@link Session} going, and starts another when that fails. */
final class Pipeline implements ConsumerRebalanceListener {

    private static final Logger LOG = LoggerFactory.getLogger(Pipeline.class);
    private static final int POLL_MILLIS = 20;
    private static final int WORK_MILLIS = 100;
    private static final int STANDBY_MILLIS = 250;

    /** A rebalance that takes longer waits for a member that is gone, and answers go on at the risk of a rollback. */
    private static final int REJOIN_MILLIS = 5000;

    private static final Duration CLOSE_TIMEOUT = Duration.ofSeconds(5);

    private final Wiring wiring;
    private final String name;
    private final String url;
    private final java.util.function.Consumer<SolveJob> solver;
    private final Consumer<byte[], byte[]> consumer;
    private final StateReader reader;
    private final BackgroundReader loader;
    private final Backoff backoff = new Backoff();
    private final GroupGate gate;
    private final DoubleSupplier connections;
    private boolean subscribed;
    private List<String> topics = List.of();

    private @Nullable Session session;
    private String failure = "it is connecting";
    private long retryAt;
    private boolean joined;
    private long rejoiningUntil;
    private long commitsSeen;
    private double connectionsSeen;

    /** Shrinks after a failure, in case that was a transaction that took too long, and grows back with each commit. */
    private int batchSize = DecodedBatch.FULL_SIZE;

    Pipeline(Wiring wiring, String name, String url, java.util.function.Consumer<SolveJob> solver) {
        this.wiring = wiring;
        this.name = name;
        this.url = url;
        this.solver = solver;
        consumer = wiring.clients().groupConsumer(name, this::beforeJoining);
        reader = new StateReader(wiring.clients(), name);
        loader = new BackgroundReader(wiring.clients(), name);
        connections = ClientMetrics.connections(consumer.metrics());
        gate = new GroupGate(wiring.admin(), wiring.clients().group(), name);
    }

    private void subscribe() {
        subscribed = gate.isOpen();
        if (subscribed) {
            topics = wiring.sources().names();
            consumer.subscribe(topics, this);
        } else {
            retryAt = Clock.now() + (gate.isStandingBy() ? STANDBY_MILLIS : POLL_MILLIS);
        }
    }

    @Nullable
    Session session() {
        return session;
    }

    /**
     * Polls once, and works for a short time.
     *
     * @throws SetupException if it must stop for good
     */
    void step() {
        try {
            if (!subscribed) {
                subscribe();
                return;
            } else if (!topics.equals(wiring.sources().names())) {
                topics = wiring.sources().names();
                consumer.subscribe(topics, this);
            }
            ConsumerRecords<byte[], byte[]> records = poll();
            if (session != null) {
                work(session, records);
            } else if (Clock.now() >= retryAt && wiring.exchange().isCaughtUp()) {
                open();
            }
        } catch (RuntimeException e) {
            fail(e);
        }
    }

    /** Rolls back to what is committed. */
    void fail(RuntimeException cause) {
        rollBack(Causes.of(cause));
        if (Causes.isTooLarge(cause)) {
            wiring.live().lowerLimits();
        }
        if (Causes.find(cause, FencedInstanceIdException.class) != null) {
            throw new SetupException(
                    "another instance has joined the group as " + name + "; give each its own service.instance", cause);
        } else if (Causes.find(cause, UnreleasedInstanceIdException.class) != null) {
            throw new SetupException("the group still has a member " + name + "; wait until its session ends", cause);
        } else if (Causes.find(cause, CommitFailedException.class) != null) {
            LOG.info("pipeline {} goes back to its last commit, since the group has changed", name);
        } else if (cause instanceof KafkaException) {
            LOG.warn("pipeline {} goes back to its last commit: {}", name, failure);
        } else {
            LOG.error("pipeline {} goes back to its last commit", name, cause);
        }
    }

    /** Commits, checkpoints and leaves the group. */
    void close() {
        try {
            onPartitionsRevoked(consumer.assignment());
            rollBack("it has stopped");
            consumer.close(CloseOptions.groupMembershipOperation(CloseOptions.GroupMembershipOperation.LEAVE_GROUP)
                    .withTimeout(CLOSE_TIMEOUT));
        } catch (RuntimeException e) {
            LOG.warn("pipeline {} did not leave the group: {}", name, Causes.of(e));
        } finally {
            reader.close();
            loader.close();
        }
    }

    /** Stops without a word, as one must whose place in the group has been taken. */
    void abandon() {
        rollBack("it has stopped");
        try {
            consumer.close(CloseOptions.groupMembershipOperation(CloseOptions.GroupMembershipOperation.REMAIN_IN_GROUP)
                    .withTimeout(Duration.ZERO));
        } catch (KafkaException e) {
            LOG.debug("pipeline {} did not close cleanly: {}", name, Causes.of(e));
        } finally {
            reader.close();
            loader.close();
        }
    }

    /** Whether a commit could meet the group's next generation, which would refuse it and so cost all that memory holds. */
    boolean isRejoining() {
        return Clock.now() < rejoiningUntil;
    }

    private void beforeJoining() {
        if (session != null && !isRejoining()) {
            try {
                session.commit();
            } catch (RuntimeException e) {
                fail(e);
            }
        }
        rejoiningUntil = Clock.now() + REJOIN_MILLIS;
    }

    @Override
    public void onPartitionsAssigned(Collection<TopicPartition> added) {
        joined = true;
        rejoiningUntil = 0;
        consumer.pause(added);
        if (!added.isEmpty()) {
            wiring.metrics().rebalanced();
        }
        for (TopicPartition id : added) {
            // Any position will do until the restore has found the real one; without one, each poll would ask.
            consumer.seek(id, 0);
            wiring.exchange().directory().owners().announce(wiring.sources().number(id), url);
            if (session != null) {
                session.partitions.add(id);
            }
        }
    }

    @Override
    public void onPartitionsRevoked(Collection<TopicPartition> revoked) {
        withdraw(revoked);
        if (session != null && !revoked.isEmpty()) {
            wiring.metrics().rebalanced();
            try {
                session.release(revoked);
            } catch (RuntimeException e) {
                rollBack(Causes.of(e));
                LOG.warn("pipeline {} gives up {} as they were at its last commit: {}", name, revoked, failure);
            }
        }
    }

    @Override
    public void onPartitionsLost(Collection<TopicPartition> lost) {
        joined = false;
        withdraw(lost);
        wiring.metrics().rebalanced();
        rollBack("it was put out of the group");
        LOG.warn("pipeline {} was put out of the group, and drops what it had not committed", name);
    }

    PipelineStatus status() {
        Session current = session;
        Map<Integer, Long> answered = new TreeMap<>();
        consumer.assignment().forEach(id -> answered.put(wiring.sources().number(id), -1L));
        if (current == null) {
            // One that stands by is ready, or a rolling upgrade would never stop the members that it waits for.
            List<String> problems = gate.isStandingBy() ? List.of() : List.of(failure);
            return new PipelineStatus(problems, answered, PipelineStatus.Census.NONE, Map.of(), gate.isStandingBy());
        }
        List<String> problems = new ArrayList<>(joined ? List.of() : List.of("it is joining the group"));

        for (OwnedPartition partition : current.partitions.restored()) {
            answered.put(partition.number(), partition.answered());
            if (partition.trouble() != null) {
                problems.add("partition " + partition.number() + " is paused: " + partition.trouble());
            }
        }
        answered.keySet().stream()
                .filter(number -> current.partitions.live(number) == null)
                .forEach(number -> problems.add("partition " + number + " is being restored"));
        Map<String, Double> clientMetrics = new HashMap<>();
        ClientMetrics.read(consumer.metrics(), clientMetrics);
        ClientMetrics.read(current.transaction.producer().metrics(), clientMetrics);
        return new PipelineStatus(
                problems,
                answered,
                Requests.census(current),
                clientMetrics,
                false,
                SettingsCheck.conflicts(current.partitions.restored()));
    }

    private void open() {
        var opened = new Session(wiring, name, reader, loader, consumer::groupMetadata, solver);
        session = opened;
        commitsSeen = 0;
        consumer.assignment().forEach(opened.partitions::add);
    }

    private void withdraw(Collection<TopicPartition> ids) {
        ids.forEach(id ->
                wiring.exchange().directory().owners().withdraw(wiring.sources().number(id)));
    }

    /** Gives nothing that came from a log other than the one it was reading. */
    private ConsumerRecords<byte[], byte[]> poll() {
        try {
            if (session != null && !isRejoining()) {
                restoreAgain(session.uprooted());
            }
            probeStateAfterReconnecting();
            ConsumerRecords<byte[], byte[]> records = consumer.poll(Duration.ofMillis(pollMillis()));
            if (session != null) {
                restoreAgain(session.partitions.restored().stream()
                        .filter(each -> records.nextOffsets().containsKey(each.id)
                                && !each.isSameLog(reader, connections.getAsDouble()))
                        .map(each -> each.id)
                        .toList());
            }
            return records;
        } catch (OffsetOutOfRangeException e) {
            restoreAgain(e.partitions());
            return ConsumerRecords.empty();
        }
    }

    /** A broker that has restarted may have lost the state topic's tail, which only the next write there would show. */
    private void probeStateAfterReconnecting() {
        double made = connections.getAsDouble();
        if (session != null && made != connectionsSeen) {
            session.partitions.restored().forEach(OwnedPartition::markWritten);
        }
        connectionsSeen = made;
    }

    /** With another producer, since this one may know a topic by its former id. */
    private void restoreAgain(Collection<TopicPartition> ids) {
        consumer.pause(ids);
        ids.forEach(id -> consumer.seek(id, 0));
        if (session != null && !ids.isEmpty()) {
            session.saveAndRelease(ids);
            rollBack("it is finding its place in a log that has changed");
        }
    }

    private long pollMillis() {
        return session == null || isRejoining() ? POLL_MILLIS : Math.min(POLL_MILLIS, session.spareMillis(Clock.now()));
    }

    private void work(Session current, ConsumerRecords<byte[], byte[]> records) {
        current.polled(records);
        records.nextOffsets().forEach((id, next) -> {
            OwnedPartition partition =
                    current.partitions.restored(wiring.sources().number(id));
            if (partition == null || !partition.wantsRecords()) {
                throw new IllegalStateException("records came for " + id + ", which is paused");
            }
            partition.fetched(records.records(id), next);
        });
        for (OwnedPartition partition : current.restoreSome()) {
            consumer.seek(partition.id, partition.seekTo());
            LOG.debug(
                    "{} goes on at {}, after a replay from {}",
                    partition.id,
                    partition.answered(),
                    partition.position());
        }
        if (!isRejoining()) {
            current.work(
                    batchSize,
                    Clock.now() + WORK_MILLIS,
                    id -> consumer.currentLag(id).orElse(1) <= 0);
        }
        // Backlog stays in Kafka: a partition is fetched from only when its last records are done.
        for (OwnedPartition partition : current.partitions.restored()) {
            if (partition.wantsRecords()) {
                consumer.resume(List.of(partition.id));
            } else {
                consumer.pause(List.of(partition.id));
            }
        }
        if (current.commits() > commitsSeen) {
            commitsSeen = current.commits();
            batchSize = Math.min(DecodedBatch.FULL_SIZE, 2 * batchSize);
            backoff.succeeded();
        }
    }

    private void rollBack(String why) {
        failure = why;
        retryAt = backoff.failed();
        batchSize = Math.max(1, batchSize / 4);
        consumer.pause(consumer.assignment());
        if (session != null) {
            Session failed = session;
            session = null;
            failed.close();
        }
    }

    /** How long to rest before the next step, so that a poll that fails at once does not spin. */
    long restMillis() {
        return session == null ? Math.max(0, retryAt - Clock.now()) : 0;
    }
}
