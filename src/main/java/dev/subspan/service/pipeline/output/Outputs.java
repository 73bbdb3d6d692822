package dev.subspan.service.pipeline.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.subspan.codec.text.SafeText;
import dev.subspan.engine.Answer;
import dev.subspan.engine.Event;
import dev.subspan.engine.Reading;
import dev.subspan.history.TimedSegment;
import dev.subspan.kafka.AheadMark;
import dev.subspan.kafka.Checkpoints;
import dev.subspan.kafka.SegmentCursor;
import dev.subspan.kafka.Summary;
import dev.subspan.kafka.Topic;
import dev.subspan.kafka.Transaction;
import dev.subspan.service.api.DeadLetter;
import dev.subspan.service.history.Digest;
import dev.subspan.service.metrics.Refusal;
import dev.subspan.service.metrics.Tally;
import dev.subspan.service.pipeline.input.StreamNames;
import dev.subspan.service.pipeline.support.Wiring;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import org.apache.kafka.clients.consumer.ConsumerGroupMetadata;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.jspecify.annotations.Nullable;

/** Writes to the open transaction. No record that it writes is too large for its topic, for that would stall it. */
public final class Outputs {

    private static final int MAX_KEY_BYTES = 4096;
    private static final int MAX_TRACE_BYTES = 8192;
    private static final int MAX_REASON_LENGTH = 1000;
    private static final int HEADER_FRAMING = 10;

    /** Assignments go to the producer in batches of about this size, since each wakes a thread. */
    private static final int GATHERED_BYTES = 256 << 10;

    private static final Set<String> TRACE_HEADERS =
            Set.of("traceparent", "tracestate", "baggage", "b3", "uber-trace-id", "x-amzn-trace-id", "sentry-trace");

    private final Wiring wiring;
    private final Transaction transaction;
    private final OutputJson json;
    private final List<DeadLetter> letters = new ArrayList<>();
    private List<ProducerRecord<byte[], byte[]>> assignments = new ArrayList<>();
    private int gatheredBytes;
    private Tally tally = new Tally();
    private long commits;

    public Outputs(Wiring wiring, Transaction transaction) {
        this.wiring = wiring;
        json = new OutputJson(wiring.sources().areSeveral());
        this.transaction = transaction;
    }

    /** Returns false, and writes nothing, if the answer is too large for the topic. */
    public boolean assignment(
            String stream,
            ConsumerRecord<byte[], byte[]> record,
            int index,
            Reading reading,
            Answer answer,
            long time) {
        Topic topic = wiring.topics().assignments();
        byte[] value = json.assignment(stream, record, index, reading, answer);
        List<Header> headers = traceHeaders(record);
        byte[] key = key(topic, stream, record);
        if (value.length + length(key) + (headers == null ? 0 : size(headers)) > topic.maxBytes()) {
            return false;
        }
        assignments.add(
                new ProducerRecord<>(topic.name(), topic.partitionFor(record.partition()), time, key, value, headers));
        tally.answer(answer.status(), record.timestamp());
        gatheredBytes += value.length + length(record.key());
        if (gatheredBytes >= GATHERED_BYTES) {
            sendAssignments();
        }
        return true;
    }

    /** Sends the assignments that have gathered. */
    public void sendAssignments() {
        if (!assignments.isEmpty()) {
            transaction.sendAll(assignments);
            assignments = new ArrayList<>();
            gatheredBytes = 0;
        }
    }

    public void event(String stream, Event event) {
        byte[] value = json.event(stream, event, System.currentTimeMillis());
        transaction.send(new ProducerRecord<>(wiring.topics().events().name(), stream.getBytes(UTF_8), value));
        tally.event(event.type());
    }

    public void record(ProducerRecord<byte[], byte[]> record) {
        transaction.send(record);
    }

    /** {@code merged} gives the id that a regime goes by, under the merges that stand. */
    public void segment(String stream, TimedSegment segment, IntUnaryOperator merged) {
        Topic topic = wiring.topics().segments();
        if (topic != null) {
            transaction.send(
                    new ProducerRecord<>(topic.name(), stream.getBytes(UTF_8), json.segment(stream, segment, merged)));
        }
    }

    public void digest(String stream, Digest digest) {
        Topic topic = wiring.topics().digests();
        if (topic != null) {
            byte[] key = stream.getBytes(UTF_8);
            byte[] value = digest.encode();
            if (key.length + value.length <= topic.maxBytes()) {
                transaction.send(new ProducerRecord<>(topic.name(), topic.partitionOf(key), key, value));
            }
        }
    }

    public void cursor(Checkpoints home, String stream, SegmentCursor cursor) {
        home.write(stream, cursor, transaction);
    }

    public void mark(Checkpoints home, String stream, AheadMark mark) {
        home.write(stream, mark, transaction);
    }

    public void forgetPassedMarks(Checkpoints home, long position) {
        home.forgetMarks(position, transaction);
    }

    public void times(Checkpoints home, String stream, byte[] times) {
        // Without them a restore goes by the times that the model keeps.
        if (times.length + MAX_KEY_BYTES <= wiring.topics().state().maxBytes()) {
            home.writeTimes(stream, times, transaction);
        }
    }

    public void deadLetter(String stream, ConsumerRecord<byte[], byte[]> record, Refusal kind, String why) {
        Topic topic = wiring.topics().deadLetters();
        String reason = SafeText.line(cut(why, MAX_REASON_LENGTH));
        List<Header> headers = new ArrayList<>(List.of(
                header("reason", reason),
                header("kind", kind.label()),
                header("topic", record.topic()),
                header("partition", record.partition()),
                header("offset", record.offset())));
        List<Header> own = Arrays.asList(record.headers().toArray());
        byte[] key = key(topic, stream, record);
        byte[] value = record.value();
        if ((long) size(headers) + size(own) + length(key) + length(value) > topic.maxBytes()) {
            headers.add(header("truncated", length(value)));
            key = cut(key, Math.min(MAX_KEY_BYTES, topic.maxBytes() / 4));
            value = cut(value, Math.max(0, topic.maxBytes() - size(headers) - length(key)));
        } else {
            // First, so that the last header of a name is Subspan's.
            headers.addAll(0, own);
        }
        transaction.send(
                new ProducerRecord<>(topic.name(), topic.partitionFor(record.partition()), key, value, headers));
        tally.deadLetter(kind);
        String name = cut(stream, StreamNames.MAX_LENGTH);
        letters.add(new DeadLetter(System.currentTimeMillis(), name, record.partition(), record.offset(), reason));
    }

    public void lateReadings(long count) {
        tally.lateReadings(count);
    }

    public void tombstone() {
        tally.tombstone();
    }

    public void checkpoint(Checkpoints home, String stream, byte[] model, Summary summary) {
        home.write(stream, model, summary, transaction);
        tally.checkpoint(model.length);
    }

    public long checkpointBytes() {
        return tally.checkpointBytes();
    }

    /** Metrics and the list of dead letters hear of the transaction once it is settled. */
    public void startCommit(
            Map<TopicPartition, OffsetAndMetadata> offsets, ConsumerGroupMetadata member, Runnable check) {
        sendAssignments();
        Tally counted = tally;
        List<DeadLetter> written = List.copyOf(letters);
        tally = new Tally();
        letters.clear();
        transaction.startCommit(offsets, member, check, () -> {
            commits++;
            wiring.metrics().committed(counted);
            written.forEach(wiring.deadLetters()::add);
        });
    }

    public long commits() {
        return commits;
    }

    /** Waits for the last commit. Only then are the places of its checkpoints known. */
    public void settle() {
        transaction.settle();
    }

    private static byte @Nullable [] key(Topic topic, String stream, ConsumerRecord<byte[], byte[]> record) {
        return record.key() == null && topic.compacted() ? stream.getBytes(UTF_8) : record.key();
    }

    private static @Nullable List<Header> traceHeaders(ConsumerRecord<byte[], byte[]> record) {
        List<Header> kept = null;
        for (Header header : record.headers().toArray()) {
            String name = header.key().toLowerCase(Locale.ROOT);
            if (TRACE_HEADERS.contains(name) || name.startsWith("x-b3-") || name.startsWith("x-datadog-")) {
                kept = kept == null ? new ArrayList<>() : kept;
                kept.add(header);
            }
        }
        return kept == null || size(kept) > MAX_TRACE_BYTES ? null : kept;
    }

    private static Header header(String name, Object value) {
        return new RecordHeader(name, value.toString().getBytes(UTF_8));
    }

    private static int size(List<Header> headers) {
        return headers.stream()
                .mapToInt(header -> HEADER_FRAMING + header.key().getBytes(UTF_8).length + length(header.value()))
                .sum();
    }

    private static int length(byte @Nullable [] bytes) {
        return bytes == null ? 0 : bytes.length;
    }

    private static byte @Nullable [] cut(byte @Nullable [] bytes, int length) {
        return bytes == null || bytes.length <= length ? bytes : Arrays.copyOf(bytes, length);
    }

    private static String cut(String text, int length) {
        return text.length() <= length ? text : text.substring(0, length) + "...";
    }
}
