package dev.subspan.service.pipeline;

import dev.subspan.codec.record.Decoded;
import dev.subspan.codec.record.Row;
import dev.subspan.config.ServiceSettings;
import dev.subspan.engine.Answer;
import dev.subspan.engine.Reading;
import dev.subspan.kafka.Directory;
import dev.subspan.kafka.StoredStream;
import dev.subspan.service.metrics.Refusal;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Takes a partition's next slice of records to the models, and writes what they say. */
final class Answerer {

    private static final Logger LOG = LoggerFactory.getLogger(Answerer.class);
    private static final int HOLD_MILLIS = 10;

    private final Wiring wiring;
    private final Directory directory;
    private final Partitions partitions;
    private final Streams streams;
    private final Sharing sharing;
    private final Outputs outputs;
    private final ReadAhead readAhead;
    private final StreamNames names;
    private final int maxStreams;

    Answerer(
            Wiring wiring,
            Partitions partitions,
            Streams streams,
            Sharing sharing,
            Outputs outputs,
            ReadAhead readAhead) {
        this.wiring = wiring;
        directory = wiring.exchange().directory();
        this.partitions = partitions;
        this.streams = streams;
        this.sharing = sharing;
        this.outputs = outputs;
        this.readAhead = readAhead;
        names = new StreamNames(wiring.settings().get(ServiceSettings.SCOPE));
        maxStreams = wiring.settings().get(ServiceSettings.MAX_STREAMS);
    }

    /** Advances the partition, or holds it. */
    void step(Partition partition, int size, long now) {
        boolean replay = partition.isReplaying();
        var decoding = readAhead.decoding(partition.id, partition.waiting());
        Slice slice =
                new Slice(partition.waiting(), replay ? partition.answered() : Long.MAX_VALUE, size, decoding, names);
        if (slice.records.isEmpty()) {
            waitForRegistry(partition, Objects.requireNonNull(slice.unavailable()));
        } else if (replay) {
            replay(partition, slice, now);
            partition.advance(slice.records.size());
        } else {
            claimNewStreams(partition, slice);
            int ready = countReady(partition, slice, now);
            if (ready < slice.records.size()) {
                slice = new Slice(partition.waiting(), slice.records.get(ready).offset(), size, decoding, names);
                partition.holdUntil(now + HOLD_MILLIS);
            }
            for (Slice.Group group : slice.groups()) {
                answer(partition, group, slice.records.get(group.firstRecord).offset(), now);
            }
            write(slice);
            partition.advance(slice.records.size());
        }
    }

    private void waitForRegistry(Partition partition, String reason) {
        wiring.metrics().registryRetry();
        if (partition.holdFor(reason)) {
            LOG.warn("{} is paused until it can be decoded: {}", partition.id, reason);
        }
    }

    /** Teaches each stream at home here the readings that its checkpoint has not seen. */
    private void replay(Partition partition, Slice slice, long now) {
        slice.groups().forEach(group -> group.readings.clear());
        Iterator<Slice.Group> order = slice.order.iterator();
        for (int i = 0; i < slice.records.size(); i++) {
            if (slice.decoded.get(i) instanceof Decoded.Readings readings) {
                for (Row row : readings.rows()) {
                    Slice.Group group = order.next();
                    StoredStream stored = partition.checkpoints.find(group.stream);
                    if (stored != null
                            && slice.records.get(i).offset() >= stored.summary().offset()) {
                        group.readings.add(row.reading());
                    }
                }
            }
        }
        for (Slice.Group group : slice.groups()) {
            Integer home = directory.home(group.stream);
            if (!group.readings.isEmpty() && home != null && home == partition.number()) {
                ActiveStream stream = streams.open(group.stream, partition);
                if (stream != null) {
                    streams.accept(stream, group.readings, partition.position(), true, now);
                }
            }
        }
    }

    private void claimNewStreams(Partition partition, Slice slice) {
        List<String> fresh = new ArrayList<>();
        for (Slice.Group group : slice.groups()) {
            if (directory.home(group.stream) == null
                    && group.stream.length() <= StreamNames.MAX_LENGTH
                    && directory.homes().size() + fresh.size() < maxStreams) {
                fresh.add(group.stream);
            }
        }
        if (!fresh.isEmpty()) {
            directory.claim(fresh, partition.number());
        }
    }

    /** How many records come before the first that must wait: for its home's restore, or for a shared model. */
    private int countReady(Partition partition, Slice slice, long now) {
        int ready = slice.records.size();
        for (Slice.Group group : slice.groups()) {
            Integer home = directory.home(group.stream);
            if (home != null && !isReady(group, partition, home, now)) {
                ready = Math.min(ready, group.firstRecord);
            }
        }
        return ready;
    }

    private boolean isReady(Slice.Group group, Partition from, int home, long now) {
        return partitions.owns(home)
                ? partitions.live(home) != null
                : sharing.follower(group.stream, home, now).isReady(group.readings, from.number(), now);
    }

    private void answer(Partition partition, Slice.Group group, long offset, long now) {
        Integer number = directory.home(group.stream);
        Partition home = number == null ? null : partitions.live(number);
        if (number == null || (home == null && partitions.owns(number))) {
            // The second case is a stream past the limit that another instance has just entered all the same.
            group.refuse(Refusal.LIMIT, limit(group.stream));
        } else if (home == null) {
            group.answer(sharing.follower(group.stream, number, now).answer(group.readings, partition.number()));
        } else {
            ActiveStream stream = streams.open(group.stream, home);
            List<Answer> answers = stream == null
                    ? null
                    : streams.accept(stream, group.readings, home == partition ? offset : -1, false, now);
            if (answers != null) {
                group.answer(answers);
            } else if (stream == null) {
                group.refuse(Refusal.STOPPED, Objects.requireNonNull(home.stopped.get(group.stream)));
            } else {
                group.refuse(Refusal.ERROR, "the stream's model failed on this sample or one near it; see the log");
            }
        }
    }

    private String limit(String stream) {
        return stream.length() > StreamNames.MAX_LENGTH
                ? "the stream's name is longer than " + StreamNames.MAX_LENGTH + " characters"
                : "there are " + maxStreams + " streams already; raise streams.max,"
                        + " or set model.scope=topic if keys do not name streams";
    }

    private void write(Slice slice) {
        long time = System.currentTimeMillis();
        Iterator<Slice.Group> order = slice.order.iterator();
        for (int i = 0; i < slice.records.size(); i++) {
            ConsumerRecord<byte[], byte[]> record = slice.records.get(i);
            Decoded decoded = slice.decoded.get(i);
            if (decoded instanceof Decoded.Readings readings) {
                write(record, readings.rows(), order, time);
            } else if (decoded instanceof Decoded.Refused refused) {
                deadLetter(names.of(record.key(), null), record, Refusal.MALFORMED, refused.reason());
            } else {
                outputs.tombstone();
            }
        }
    }

    /** A record with several refused samples makes one dead letter, which lists them. */
    private void write(ConsumerRecord<byte[], byte[]> record, List<Row> rows, Iterator<Slice.Group> order, long time) {
        Slice.Group first = null;
        String reason = null;
        List<Integer> refused = null;
        for (int i = 0; i < rows.size(); i++) {
            Slice.Group group = order.next();
            Answer answer = group.next();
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
