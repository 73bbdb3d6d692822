package dev.subspan.service.pipeline;

import dev.subspan.codec.record.Decoded;
import dev.subspan.codec.record.Row;
import dev.subspan.codec.text.SafeText;
import dev.subspan.config.ServiceSettings;
import dev.subspan.engine.Answer;
import dev.subspan.engine.Reading;
import dev.subspan.kafka.Directory;
import dev.subspan.service.metrics.Refusal;
import dev.subspan.service.pipeline.input.DecodedBatch;
import dev.subspan.service.pipeline.input.ReadAhead;
import dev.subspan.service.pipeline.input.StreamNames;
import dev.subspan.service.pipeline.output.Outputs;
import dev.subspan.service.pipeline.partition.OwnedPartition;
import dev.subspan.service.pipeline.partition.OwnedPartitions;
import dev.subspan.service.pipeline.stream.ActiveStream;
import dev.subspan.service.pipeline.stream.ActiveStreams;
import dev.subspan.service.pipeline.stream.SharedModels;
import dev.subspan.service.pipeline.support.Clock;
import dev.subspan.service.pipeline.support.Wiring;
import dev.subspan.service.pipeline.support.WorkerPool;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Takes a partition's next batch of records to the models, and writes what they say. */
final class Answerer implements AutoCloseable {

    private static final Logger LOG = LoggerFactory.getLogger(Answerer.class);
    private static final int HOLD_MILLIS = 10;

    /** A large record is decoded again for each try. */
    private static final int FULL_HOLD_MILLIS = 1000;

    /** Batches that wait for each helper, so that it has work while the pipeline decodes and writes. */
    private static final int TURNS_A_HELPER = 3;

    private final Wiring wiring;
    private final Directory directory;
    private final OwnedPartitions partitions;
    private final ActiveStreams streams;
    private final SharedModels sharing;
    private final Outputs outputs;
    private final ReadAhead readAhead;
    private final Feeder feeder;
    private final StreamNames names;
    private final LongTurns longTurns;
    private final Rotation rotation;
    private final Admission admission;
    private final WorkerPool workers;
    private final Replayer replayer;
    private boolean warnedOfSpan;
    private int last;

    Answerer(
            Wiring wiring,
            OwnedPartitions partitions,
            ActiveStreams streams,
            SharedModels sharing,
            Outputs outputs,
            ReadAhead readAhead,
            Feeder feeder,
            WorkerPool workers) {
        this.wiring = wiring;
        this.workers = workers;
        this.feeder = feeder;
        directory = wiring.exchange().directory();
        this.partitions = partitions;
        this.streams = streams;
        this.sharing = sharing;
        this.outputs = outputs;
        this.readAhead = readAhead;
        replayer = new Replayer(directory, streams, feeder, workers);
        names = new StreamNames(wiring.settings().get(ServiceSettings.SCOPE));
        longTurns = new LongTurns(streams, outputs);
        rotation = new Rotation(wiring, streams, outputs, feeder, readAhead.reader(), names, workers, longTurns);
        admission = new Admission(wiring, partitions, streams, sharing, feeder, rotation);
    }

    /** A batch whose streams are being learned. */
    private record Turn(
            OwnedPartition partition, DecodedBatch batch, List<Feeder.ModelTask> modelTasks, WorkerPool.Work work) {}

    /**
     * Advances or holds the partitions that have work, a batch of each in turn, with the models of a few batches side by
     * side. It goes on until the time comes or a commit is needed, and leaves no batch half done. False if none had work.
     */
    boolean work(List<OwnedPartition> all, int size, long until, Predicate<TopicPartition> isAtEnd) {
        if (longTurns.finishDone()) {
            return true;
        }
        boolean rotated = rotation.step(all, isAtEnd, Clock.now());
        Deque<Turn> turns = new ArrayDeque<>();
        beginTurns(all, turns, size, Clock.now());
        boolean worked = rotated || !turns.isEmpty();
        while (!turns.isEmpty()) {
            Turn turn = turns.remove();
            turn.work.finish(turns.stream().map(Turn::work).toList());
            finish(turn.partition, turn.batch, turn.modelTasks);
            long now = Clock.now();
            if (now < until && !streams.needsCommit()) {
                beginTurns(all, turns, size, now);
            }
        }
        return worked;
    }

    /** Before a partition is let go, once its last commit is made. */
    void release(OwnedPartition partition) {
        longTurns.release(partition);
    }

    @Override
    public void close() {
        longTurns.close();
    }

    private void beginTurns(List<OwnedPartition> all, Deque<Turn> turns, int size, long now) {
        for (int seen = 0; seen < all.size() && turns.size() <= TURNS_A_HELPER * workers.helpers(); seen++) {
            int next = (last + 1) % all.size();
            OwnedPartition partition = all.get(next);
            if (partition.hasWork(now) && turns.stream().noneMatch(turn -> turn.partition == partition)) {
                // Decoding may show the first guest.
                DecodedBatch batch = mayJoin(partition, turns) ? nextBatch(partition, size, now) : null;
                if (batch == null || !mayJoin(partition, turns) || (batch.isLarge() && !turns.isEmpty())) {
                    return;
                } else if (batch.isLarge()) {
                    beginLongTurn(partition, batch, now);
                } else if (!batch.records.isEmpty()) {
                    List<Feeder.ModelTask> tasks = begin(partition, batch, now);
                    turns.add(new Turn(partition, batch, tasks, workers.start(tasks, batch.order.size())));
                }
            }
            last = next;
        }
    }

    /** A stream from another partition could be in two batches at once, so its batches go alone. */
    private static boolean mayJoin(OwnedPartition partition, Deque<Turn> turns) {
        return turns.isEmpty()
                || !(partition.hasGuests() || turns.element().partition.hasGuests());
    }

    /** The partition's next records, as far as they can be answered now. */
    private DecodedBatch nextBatch(OwnedPartition partition, int size, long now) {
        long began = Clock.now();
        var decoding = readAhead.decoding(partition.id, partition.waiting());
        long before = partition.isReplaying() ? partition.answered() : Long.MAX_VALUE;
        DecodedBatch.Streams known = rotation.streamsOf(partition);
        DecodedBatch batch = DecodedBatch.of(partition.waiting(), before, size, decoding, names, known);
        if (batch.records.isEmpty()) {
            waitForRegistry(partition, Objects.requireNonNull(batch.unavailable()));
            return batch;
        }
        int ready = admission.countReady(partition, batch, now);
        if (ready < batch.records.size()) {
            // Trying again must not take most of the pipeline's time.
            partition.holdUntil(Clock.now() + Math.max(HOLD_MILLIS, ready == 0 ? 2 * (Clock.now() - began) : 0));
        } else if (!batch.hasWidened()) {
            return batch;
        }
        long end = ready < batch.records.size()
                ? batch.records.get(ready).offset()
                : batch.records.get(ready - 1).offset() + 1;
        return DecodedBatch.of(partition.waiting(), end, size, decoding, names, known);
    }

    private List<Feeder.ModelTask> begin(OwnedPartition partition, DecodedBatch batch, long now) {
        List<Feeder.ModelTask> modelTasks = new ArrayList<>();
        if (partition.isReplaying()) {
            replayer.feed(partition, batch, modelTasks, now);
        } else {
            batch.groups().forEach(group -> answer(partition, batch, group, modelTasks, now));
        }
        return modelTasks;
    }

    private void beginLongTurn(OwnedPartition partition, DecodedBatch batch, long now) {
        if (longTurns.prepare()) {
            List<Feeder.ModelTask> tasks = begin(partition, batch, now);
            longTurns.start(partition, tasks, () -> finish(partition, batch, tasks));
        } else {
            partition.holdUntil(now + FULL_HOLD_MILLIS);
        }
    }

    private void finish(OwnedPartition partition, DecodedBatch batch, List<Feeder.ModelTask> modelTasks) {
        modelTasks.forEach(feeder::finish);
        if (!partition.isReplaying()) {
            write(batch);
        }
        partition.advance(batch.records.size());
    }

    private void waitForRegistry(OwnedPartition partition, String reason) {
        wiring.metrics().registryRetry();
        if (partition.holdFor(reason)) {
            LOG.warn("{} is paused until it can be decoded: {}", partition.id, reason);
        }
    }

    private void answer(
            OwnedPartition partition,
            DecodedBatch batch,
            DecodedBatch.Group group,
            List<Feeder.ModelTask> modelTasks,
            long now) {
        DecodedBatch.Group held = rotation.held(group.stream, partition);
        if (held != null) {
            group.answerFrom(held);
            return;
        }
        Integer number = directory.home(group.stream);
        OwnedPartition home = number == null ? null : partitions.live(number);
        if (number != null
                && number != partition.number()
                && !warnedOfSpan
                && !group.stream.equals(StreamNames.DEFAULT)) {
            warnedOfSpan = true;
            LOG.info(
                    "stream {} spans partitions, so its order is lost between them; if that is not meant, have its"
                            + " producers use one partitioner, as docs/topics.md says",
                    SafeText.quoted(group.stream));
        }
        if (number == null || (home == null && partitions.owns(number))) {
            // The second case is a stream past the limit that another instance has just entered all the same.
            group.refuse(Refusal.LIMIT, admission.whyHomeless(group.stream));
        } else if (home == null && wiring.sources().isUnread(number)) {
            group.refuse(
                    Refusal.STOPPED,
                    "the stream began in a topic that is no longer read; put topics.samples and its pattern back as they were");
        } else if (home == null) {
            feeder.watchFollowed(partition, batch, group);
            if (feeder.isJoinedElsewhere(group.stream)) {
                group.refuse(Refusal.REJECTED, Feeder.JOINED_ELSEWHERE);
            } else {
                group.answer(sharing.follower(group.stream, number, now).answer(group.readings, partition.number()));
            }
        } else {
            ActiveStream stream = streams.open(group.stream, home);
            if (stream == null) {
                group.refuseAsStopped(home.stopped);
            } else {
                feeder.feed(stream, partition, batch, group, modelTasks, now);
            }
        }
    }

    private void write(DecodedBatch batch) {
        long time = System.currentTimeMillis();
        Iterator<DecodedBatch.Group> order = batch.order.iterator();
        for (int i = 0; i < batch.records.size(); i++) {
            ConsumerRecord<byte[], byte[]> record = batch.records.get(i);
            Decoded decoded = batch.decoded.get(i);
            if (decoded instanceof Decoded.Readings readings) {
                write(record, readings.rows(), order, time);
            } else if (decoded instanceof Decoded.Refused refused) {
                deadLetter(names.of(record.key(), null), record, Refusal.MALFORMED, refused.reason());
            } else {
                feeder.passOver(record, names.of(record.key(), null));
            }
        }
    }

    /** A record with several refused samples makes one dead letter, which lists them. */
    private void write(
            ConsumerRecord<byte[], byte[]> record, List<Row> rows, Iterator<DecodedBatch.Group> order, long time) {
        DecodedBatch.Group first = null;
        String reason = null;
        List<Integer> refused = null;
        for (int i = 0; i < rows.size(); i++) {
            DecodedBatch.Group group = order.next();
            Answer answer = group.next();
            if (answer == null) {
                continue;
            }
            Reading reading = rows.get(i).reading();
            if (answer.status() == Answer.Status.REJECTED
                    || !outputs.assignment(group.stream, record, rows.size() == 1 ? -1 : i, reading, answer, time)) {
                if (refused == null) {
                    refused = new ArrayList<>();
                    first = group;
                    reason = Objects.requireNonNullElse(answer.reason(), "its answer is too large for the topic");
                }
                refused.add(i);
            }
        }
        if (first != null && refused != null) {
            String which = " (of the record's " + rows.size() + " samples, those at index " + refused + ")";
            deadLetter(first.stream, record, first.kind(), reason + (rows.size() == 1 ? "" : which));
        }
    }

    private void deadLetter(String stream, ConsumerRecord<byte[], byte[]> record, Refusal kind, String reason) {
        outputs.deadLetter(stream, record, kind, reason);
        ActiveStream active = streams.inMemory(stream);
        if (active != null) {
            active.recorder.deadLetter("partition " + record.partition() + ", offset " + record.offset(), reason);
        }
    }
}
