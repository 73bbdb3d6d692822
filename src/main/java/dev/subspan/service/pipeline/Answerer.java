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
import dev.subspan.service.pipeline.support.StreamRoom;
import dev.subspan.service.pipeline.support.Wiring;
import dev.subspan.service.pipeline.support.WorkerPool;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Takes a partition's next batch of records to the models, and writes what they say. */
final class Answerer {

    private static final Logger LOG = LoggerFactory.getLogger(Answerer.class);
    private static final int HOLD_MILLIS = 10;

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
    private final StreamRoom room;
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
        room = new StreamRoom(wiring.settings(), directory);
    }

    /** A batch whose streams are being learned. */
    private record Turn(
            OwnedPartition partition, DecodedBatch batch, List<Feeder.ModelTask> modelTasks, WorkerPool.Work work) {}

    /**
     * Advances or holds the partitions that have work, a batch of each in turn, with the models of a few batches side by
     * side. It goes on until the time comes or a commit is needed, and leaves no batch half done. False if none had work.
     */
    boolean work(List<OwnedPartition> all, int size, long until) {
        Deque<Turn> turns = new ArrayDeque<>();
        beginTurns(all, turns, size, Clock.now());
        boolean worked = !turns.isEmpty();
        while (!turns.isEmpty()) {
            Turn turn = turns.remove();
            turn.work.finish(turns.stream().map(Turn::work).toList());
            finish(turn);
            long now = Clock.now();
            if (now < until && !streams.needsCommit()) {
                beginTurns(all, turns, size, now);
            }
        }
        return worked;
    }

    private void beginTurns(List<OwnedPartition> all, Deque<Turn> turns, int size, long now) {
        for (int seen = 0; seen < all.size() && turns.size() <= TURNS_A_HELPER * workers.helpers(); seen++) {
            int next = (last + 1) % all.size();
            OwnedPartition partition = all.get(next);
            if (partition.hasWork(now) && turns.stream().noneMatch(turn -> turn.partition == partition)) {
                // Decoding may show the first guest.
                DecodedBatch batch = mayJoin(partition, turns) ? nextBatch(partition, size, now) : null;
                if (batch == null || !mayJoin(partition, turns)) {
                    return;
                }
                turns.add(begin(partition, batch, now));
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
        boolean replay = partition.isReplaying();
        var decoding = readAhead.decoding(partition.id, partition.waiting());
        DecodedBatch batch = new DecodedBatch(
                partition.waiting(),
                replay ? partition.answered() : Long.MAX_VALUE,
                size,
                decoding,
                names,
                this::entry);
        if (batch.records.isEmpty()) {
            waitForRegistry(partition, Objects.requireNonNull(batch.unavailable()));
        } else if (!replay) {
            claimNewStreams(partition, batch);
            int ready = countReady(partition, batch, now);
            if (ready < batch.records.size()) {
                partition.holdUntil(now + HOLD_MILLIS);
                return new DecodedBatch(
                        partition.waiting(), batch.records.get(ready).offset(), size, decoding, names, this::entry);
            }
        }
        return batch;
    }

    private DecodedBatch.Entry entry(String stream) {
        if (streams.isAtHand(stream)) {
            return DecodedBatch.Entry.NONE;
        }
        return directory.home(stream) == null ? DecodedBatch.Entry.CREATION : DecodedBatch.Entry.LOADING;
    }

    private Turn begin(OwnedPartition partition, DecodedBatch batch, long now) {
        List<Feeder.ModelTask> modelTasks = new ArrayList<>();
        if (partition.isReplaying()) {
            replayer.feed(partition, batch, modelTasks, now);
        } else {
            batch.groups().forEach(group -> answer(partition, batch, group, modelTasks, now));
        }
        return new Turn(partition, batch, modelTasks, workers.start(modelTasks, batch.order.size()));
    }

    private void finish(Turn turn) {
        turn.modelTasks.forEach(feeder::finish);
        if (!turn.partition.isReplaying()) {
            write(turn.batch);
        }
        turn.partition.advance(turn.batch.records.size());
    }

    private void waitForRegistry(OwnedPartition partition, String reason) {
        wiring.metrics().registryRetry();
        if (partition.holdFor(reason)) {
            LOG.warn("{} is paused until it can be decoded: {}", partition.id, reason);
        }
    }

    private void claimNewStreams(OwnedPartition partition, DecodedBatch batch) {
        List<String> fresh = new ArrayList<>();
        for (DecodedBatch.Group group : batch.groups()) {
            if (directory.home(group.stream) == null
                    && group.stream.length() <= StreamNames.MAX_LENGTH
                    && room.admits(group.stream, fresh.size())) {
                fresh.add(group.stream);
            }
        }
        if (!fresh.isEmpty()) {
            directory.claim(fresh, partition.number());
        }
    }

    /** How many records come before the first that must wait: for its home's restore, or for a shared model. */
    private int countReady(OwnedPartition partition, DecodedBatch batch, long now) {
        int ready = batch.records.size();
        for (DecodedBatch.Group group : batch.groups()) {
            Integer home = directory.home(group.stream);
            if (home != null && home != partition.number()) {
                partition.noteGuest();
            }
            if (home != null && !isReady(group, partition, home, now)) {
                ready = Math.min(ready, group.firstRecord);
            }
        }
        return ready;
    }

    private boolean isReady(DecodedBatch.Group group, OwnedPartition from, int home, long now) {
        return partitions.owns(home)
                ? partitions.live(home) != null
                : wiring.sources().isUnread(home)
                        || feeder.isJoinedElsewhere(group.stream)
                        || sharing.follower(group.stream, home, now).isReady(group.readings, from.number(), now);
    }

    private void answer(
            OwnedPartition partition,
            DecodedBatch batch,
            DecodedBatch.Group group,
            List<Feeder.ModelTask> modelTasks,
            long now) {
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
            group.refuse(Refusal.LIMIT, limit(group.stream));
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
                group.refuse(Refusal.STOPPED, Objects.requireNonNull(home.stopped.get(group.stream)));
            } else {
                feeder.feed(stream, partition, batch, group, modelTasks, now);
            }
        }
    }

    private String limit(String stream) {
        return stream.length() > StreamNames.MAX_LENGTH
                ? "the stream's name is longer than " + StreamNames.MAX_LENGTH + " characters"
                : room.whyNot();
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
