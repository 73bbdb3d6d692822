package dev.subspan.service.pipeline;

import dev.subspan.config.ServiceSettings;
import dev.subspan.kafka.BackgroundReader;
import dev.subspan.kafka.Bookmark;
import dev.subspan.kafka.Directory;
import dev.subspan.kafka.LiveTopics;
import dev.subspan.kafka.StateReader;
import dev.subspan.kafka.Transaction;
import dev.subspan.service.pipeline.input.ReadAhead;
import dev.subspan.service.pipeline.output.Outputs;
import dev.subspan.service.pipeline.partition.OwnedPartition;
import dev.subspan.service.pipeline.partition.OwnedPartitions;
import dev.subspan.service.pipeline.stream.ActiveStream;
import dev.subspan.service.pipeline.stream.ActiveStreams;
import dev.subspan.service.pipeline.stream.EarlySolves;
import dev.subspan.service.pipeline.stream.Readiness;
import dev.subspan.service.pipeline.stream.SharedModels;
import dev.subspan.service.pipeline.stream.SilentStreams;
import dev.subspan.service.pipeline.stream.SolveScheduler;
import dev.subspan.service.pipeline.support.Clock;
import dev.subspan.service.pipeline.support.SideThread;
import dev.subspan.service.pipeline.support.Wiring;
import dev.subspan.service.pipeline.support.WorkerPool;
import dev.subspan.service.share.Run;
import dev.subspan.service.solve.SolveJob;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.ConsumerGroupMetadata;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;

/** One transactional producer and all the state that rests on it. After a failure it is closed, never mended. */
final class Session implements AutoCloseable {

    private static final int CLOSING_MILLIS = 10_000;
    private static final int RUN_READINGS_PER_STEP = 4096;

    /** After so many records at once, more are likely to wait, and a commit may go on while they are fetched. */
    private static final int BACKLOG_RECORDS = 1024;

    /** Each copy of the offsets lengthens restores until it is compacted, so past a burst there is one in this time. */
    private static final long COPY_MILLIS = 1000;

    private static final int COPY_BURST = 30;
    private static final int IDLE_COUNT_MILLIS = 1000;

    final OwnedPartitions partitions;
    final ActiveStreams streams;
    final SolveScheduler solves;
    final Transaction transaction;
    final ReadAhead readAhead;
    final Outputs outputs;
    final SharedModels sharing;

    private final Wiring wiring;
    private final Supplier<ConsumerGroupMetadata> member;
    private final StateReader reader;
    private final SideThread decoding;
    private final SideThread sending;
    private final SideThread solving;
    private final WorkerPool workers;
    private final HomeMoves moves;
    private final Feeder feeder;
    private final Answerer answerer;
    private final SilentStreams silent;
    private final long commitMillis;
    private final Map<String, Uuid> topicIds = new HashMap<>();
    private long commitDue;
    private long copyDue = Clock.now() - COPY_BURST * COPY_MILLIS;
    private long idleCountDue;
    private boolean fetchedSinceCommit;

    Session(
            Wiring wiring,
            String name,
            StateReader reader,
            BackgroundReader loader,
            Supplier<ConsumerGroupMetadata> member,
            java.util.function.Consumer<SolveJob> solver) {
        this.wiring = wiring;
        this.member = member;
        this.reader = reader;
        commitMillis = wiring.settings().get(ServiceSettings.COMMIT_INTERVAL).toMillis();
        int pipelines = wiring.settings().get(ServiceSettings.PIPELINES);
        decoding = new SideThread("decode-" + name, pipelines);
        sending = new SideThread("send-" + name, pipelines);
        solving = new SideThread("early-solve-" + name, pipelines);
        workers = new WorkerPool(name, WorkerPool.helpersFor(pipelines));
        readAhead = new ReadAhead(wiring.settings(), decoding);
        transaction = new Transaction(wiring.clients(), name, sending);
        outputs = new Outputs(wiring, transaction);
        partitions = new OwnedPartitions(wiring);
        solves = new SolveScheduler(solver, wiring.settings());
        sharing = new SharedModels(wiring);
        streams =
                new ActiveStreams(wiring, reader, loader, outputs, solves, new EarlySolves(solving), sharing, workers);
        feeder = new Feeder(wiring, partitions, streams, outputs, readAhead.reader());
        answerer = new Answerer(wiring, partitions, streams, sharing, outputs, readAhead, feeder, workers);
        moves = new HomeMoves(wiring, this);
        silent = new SilentStreams(streams, outputs, wiring.settings());
    }

    /** The partitions that have just been restored. */
    List<OwnedPartition> restoreSome() {
        List<OwnedPartition> restored = partitions.restoreSome(reader);
        streams.checkSettings(restored, partitions);
        return restored;
    }

    void polled(ConsumerRecords<byte[], byte[]> records) {
        readAhead.polled(records);
        fetchedSinceCommit |= !records.nextOffsets().isEmpty();
    }

    /** The partitions whose samples or checkpoints are no longer where they were. */
    List<TopicPartition> uprooted() {
        LiveTopics topics = wiring.live();
        if (partitions.restored().stream()
                .anyMatch(each -> each.checkpoints.wentBack() && !each.hasLostState(topics))) {
            String state = topics.now().state().name();
            topics.reset(state, state + " has lost records");
        }
        return partitions.restored().stream()
                .filter(each -> each.hasLostSamples(topics) || each.hasLostState(topics))
                .map(each -> each.id)
                .toList();
    }

    /** Saves all that memory holds of partitions whose logs have changed. */
    void saveAndRelease(Collection<TopicPartition> ids) {
        settle();
        for (OwnedPartition partition : partitions.restored()) {
            if (ids.contains(partition.id) && partition.hasLostState(wiring.live())) {
                partition.checkpoints.writeAgain(transaction);
                partition.markWritten();
                streams.markAllUnsaved(partition, Clock.now());
            }
        }
        release(ids);
    }

    /** Deletes a stream's checkpoints, and then its home. */
    void delete(String name, OwnedPartition home) {
        commit();
        streams.remove(name, home);
        home.checkpoints.delete(name, transaction);
        home.markWritten();
        commit();
        wiring.exchange().directory().delete(name);
        idleCountDue = 0;
    }

    /** Works through the fetched records, a batch of each partition in turn, until they end or the time comes. */
    void work(int batchSize, long until, Predicate<TopicPartition> isAtEnd) {
        long backlog = partitions.restored().stream()
                .mapToLong(partition -> partition.waiting().size())
                .sum();
        List<OwnedPartition> all = List.copyOf(partitions.restored());
        long now = Clock.now();
        while (now < until && answerer.work(all, batchSize, Math.min(until, commitDue), isAtEnd)) {
            solves.step(now);
            commitIfDue();
            now = Clock.now();
        }
        feeder.closeWaiting(isAtEnd, now);
        moves.step();
        all.forEach(this::learnFromRuns);
        silent.settle(all, isAtEnd);
        solves.step(now);
        commitIfDue();
        if (sharing.owes(now)) {
            settleChanges();
        } else if (backlog < BACKLOG_RECORDS) {
            settle();
        }
        outputs.sendAssignments();
        sharing.step(streams, now);
        if (now >= idleCountDue) {
            idleCountDue = now + IDLE_COUNT_MILLIS;
            countFleet(all);
        }
    }

    /** How long it can wait for records without being late for other work. */
    long spareMillis(long now) {
        long spare = partitions.isReading() ? 0 : transaction.isOpen() ? Math.max(0, commitDue - now) : Long.MAX_VALUE;
        return partitions.restored().stream()
                .mapToLong(partition -> partition.millisHeld(now))
                .reduce(spare, Math::min);
    }

    long commits() {
        return outputs.commits();
    }

    /** Waits for a commit that is under way. */
    void settle() {
        outputs.settle();
    }

    /** Returns once every id that the models know is committed, so that others may hear of it. */
    void settleChanges() {
        if (streams.hasUnsavedChanges()) {
            startCommit(List.of());
        }
        settle();
    }

    void commit() {
        startCommit(List.of());
        settle();
    }

    /** Commits and checkpoints partitions, and lets them go. What there is no time to save, the next owner replays. */
    void release(Collection<TopicPartition> ids) {
        List<OwnedPartition> closing = ids.stream()
                .map(id -> partitions.restored(wiring.sources().number(id)))
                .filter(Objects::nonNull)
                .toList();
        long until = Clock.now() + CLOSING_MILLIS;
        closing.stream().filter(each -> !each.isCopied() || each.needsCommit()).forEach(OwnedPartition::markWritten);
        do {
            startCommit(closing);
            settle();
        } while (!streams.areSaved(closing) && Clock.now() < until);
        sharing.step(streams, Clock.now());
        closing.forEach(answerer::release);
        closing.forEach(this::forget);
        ids.forEach(id -> partitions.remove(wiring.sources().number(id)));
    }

    @Override
    public void close() {
        if (transaction.isOpen()) {
            wiring.metrics().aborted();
        }
        for (OwnedPartition partition : List.copyOf(partitions.restored())) {
            forget(partition);
            partitions.remove(partition.number());
        }
        answerer.close();
        workers.close();
        decoding.close();
        sending.close();
        solving.close();
        transaction.close();
    }

    private void countFleet(List<OwnedPartition> all) {
        Directory directory = wiring.exchange().directory();
        all.forEach(home -> directory.announceIdle(home.number(), streams.residency.countIdle(home)));
        streams.residency.fleetHolds(sharing.heapBytes()
                + directory.heapBytes() / wiring.settings().get(ServiceSettings.PIPELINES)
                + all.stream().mapToLong(home -> home.checkpoints.heapBytes()).sum());
    }

    private void forget(OwnedPartition partition) {
        streams.dropAll(partition);
        sharing.dropAll(partition);
    }

    private void learnFromRuns(OwnedPartition home) {
        for (int learned = 0; learned < RUN_READINGS_PER_STEP && !home.isReplaying(); ) {
            Run run = home.inbox.peek();
            if (run == null) {
                return;
            }
            // A run is dropped if its stream has been deleted, or is busy with a large record.
            boolean wanted = Objects.equals(wiring.exchange().directory().home(run.stream()), home.number())
                    && !streams.residency.isLent(run.stream());
            if (wanted && streams.residency.request(run.stream(), home) != Readiness.READY) {
                return;
            }
            home.inbox.remove();
            if (!wanted) {
                continue;
            }
            long now = Clock.now();
            var readings = run.readings();
            ActiveStream stream = streams.open(run.stream(), home);
            if (stream != null && !readings.isEmpty() && stream.input.intake.plan() == null) {
                streams.accept(stream, readings, -1, false, now);
            }
            sharing.received(run, readings.size(), home, now);
            learned += readings.size() + 1;
            commitIfDue();
        }
    }

    private void commitIfDue() {
        long now = Clock.now();
        if (now >= commitDue && streams.owesCheckpoints(now)) {
            // The answers have waited long enough, so they go ahead of megabytes that need not be with them.
            settle();
            streams.saveChanged();
            commitOffsets();
        }
        for (boolean due = now >= commitDue; due || streams.needsCommit(); due = false) {
            startCommit(List.of());
        }
    }

    private void startCommit(List<OwnedPartition> closing) {
        settle();
        long now = Clock.now();
        streams.beforeCommit(closing, now);
        commitOffsets();
        streams.afterCommit();
        commitDue = now + commitMillis;
    }

    /** Memory goes on as if the commit will succeed: if it does not, the session ends. */
    private void commitOffsets() {
        long now = Clock.now();
        boolean mayCopy = now >= copyDue;
        if (!transaction.isOpen()
                && partitions.restored().stream()
                        .noneMatch(each -> each.needsCommit() || (mayCopy && !each.isCopied()))) {
            return;
        }
        Map<OwnedPartition, Long> unsaved = streams.firstUnsaved();
        Map<TopicPartition, OffsetAndMetadata> offsets = new HashMap<>();

        for (OwnedPartition partition : partitions.restored()) {
            Bookmark bookmark = partition.bookmark(unsaved.getOrDefault(partition, Long.MAX_VALUE));
            boolean copy = partition.isWritten() || (mayCopy && (partition.needsCommit() || !partition.isCopied()));
            if (copy) {
                bookmark = bookmark.copiedAgain();
                partition.checkpoints.write(wiring.clients().group(), bookmark, transaction);
            }
            offsets.put(partition.id, bookmark.toOffset());
            if (!partition
                    .topicId()
                    .equals(topicIds.computeIfAbsent(partition.id.topic(), name -> partition.topicId()))) {
                // Its offsets would wait for that topic until they time out.
                throw new KafkaException("the producer knows " + partition.id.topic() + " by a former id");
            }
            partition.committed(bookmark, copy);
        }
        copyDue = mayCopy ? Math.max(copyDue, now - COPY_BURST * COPY_MILLIS) + COPY_MILLIS : copyDue;
        outputs.startCommit(
                offsets, member.get(), fetchedSinceCommit ? wiring.live().confirm(Map.copyOf(topicIds)) : () -> {});
        fetchedSinceCommit = false;
    }
}
