package dev.subspan.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.subspan.codec.state.Cbor;
import dev.subspan.codec.text.SafeText;
import java.io.IOException;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The checkpoints of the streams whose home is one partition of the samples topic. It holds their places only. */
public final class Checkpoints {

    private static final Pattern KEY = Pattern.compile("(\\d{1,9})/(\\d)/(\\d{1,9})/(.+)", Pattern.DOTALL);

    private static final Pattern OFFSET = Pattern.compile("(\\d{1,18}) (.*)");
    private static final Logger LOG = LoggerFactory.getLogger(Checkpoints.class);

    /** Of a stream's name, its cursor and the places of its checkpoints. */
    private static final int STREAM_BYTES = 900;

    private final Topic topic;
    private final int partition;
    private final int statePartition;
    private final Map<String, StoredStream> streams = new HashMap<>();
    private final Map<String, SegmentCursor> cursors = new HashMap<>();

    /** A stream's name follows this in the key of its cursor. */
    private final String cursorKey;

    /** And this in the key of its place on the time axis, which is stored as it is given. */
    private final String timesKey;

    private final Map<String, byte[]> times = new HashMap<>();

    /** And this in the key of its mark, while its checkpoint is ahead of the partition. */
    private final String markKey;

    private final Map<String, AheadMark> marks = new HashMap<>();

    /** And a group's name follows this in the key of the copy of its offset, which the group may lose. */
    private final String offsetKey;

    private final Map<String, OffsetAndMetadata> offsets = new HashMap<>();
    private long lastOffset = -1;
    private boolean wentBack;

    Checkpoints(Topic topic, int partition, int statePartition) {
        this.topic = topic;
        this.partition = partition;
        this.statePartition = statePartition;
        cursorKey = partition + "/segments/";
        timesKey = partition + "/times/";
        markKey = partition + "/ahead/";
        offsetKey = partition + "/offset/";
    }

    public Map<String, StoredStream> all() {
        return Collections.unmodifiableMap(streams);
    }

    public @Nullable StoredStream find(String stream) {
        return streams.get(stream);
    }

    /** The checkpoint can be loaded once the transaction is committed. */
    public void write(String stream, byte[] model, Summary summary, Transaction transaction) {
        stored(stream).write(model, summary, transaction, topic, statePartition);
    }

    public SegmentCursor cursor(String stream) {
        return cursors.getOrDefault(stream, SegmentCursor.NONE);
    }

    public void write(String stream, SegmentCursor cursor, Transaction transaction) {
        if (!cursor.equals(cursor(stream))) {
            cursors.put(stream, cursor);
            transaction.send(record(cursorKey + stream, Cbor.encode(cursor)));
        }
    }

    public byte @Nullable [] times(String stream) {
        return times.get(stream);
    }

    public void writeTimes(String stream, byte[] value, Transaction transaction) {
        if (!Arrays.equals(value, times.put(stream, value))) {
            transaction.send(record(timesKey + stream, value));
        }
    }

    /** One that reaches up to offset 0 if the stream has none. */
    public AheadMark mark(String stream) {
        return marks.isEmpty() ? AheadMark.NONE : marks.getOrDefault(stream, AheadMark.NONE);
    }

    public void write(String stream, AheadMark mark, Transaction transaction) {
        marks.put(stream, mark);
        transaction.send(record(markKey + stream, mark.encode()));
    }

    /** Deletes the marks that the partition has reached. */
    public void forgetMarks(long position, Transaction transaction) {
        marks.entrySet().removeIf(mark -> {
            boolean passed = mark.getValue().until() <= position;
            if (passed) {
                transaction.send(record(markKey + mark.getKey(), null));
            }
            return passed;
        });
    }

    /** For a partition whose offsets no longer mean what they did. */
    public void voidMarks() {
        marks.replaceAll((stream, mark) -> AheadMark.NONE);
    }

    /** What it holds for its streams, whether they are in memory or not. */
    public long heapBytes() {
        return (long) STREAM_BYTES * streams.size()
                + times.values().stream().mapToLong(value -> value.length).sum();
    }

    public void write(String group, Bookmark bookmark, Transaction transaction) {
        OffsetAndMetadata offset = bookmark.toOffset();
        byte[] value = (offset.offset() + " " + offset.metadata()).getBytes(UTF_8);
        transaction.send(record(offsetKey + group, value), written -> {
            wentBack |= written <= lastOffset;
            lastOffset = written;
        });
    }

    /** Whether a record was given an offset that an earlier one had. */
    public boolean wentBack() {
        return wentBack;
    }

    /** Writes again all that it knows without the models, for a state topic that may have lost it. */
    public void writeAgain(Transaction transaction) {
        streams.values().forEach(stream -> stream.writeSummary(transaction, topic, statePartition));
        cursors.forEach((stream, cursor) -> transaction.send(record(cursorKey + stream, Cbor.encode(cursor))));
        times.forEach((stream, value) -> transaction.send(record(timesKey + stream, value)));
        marks.forEach((stream, mark) -> transaction.send(record(markKey + stream, mark.encode())));
    }

    /** No commit may be under way. */
    public void delete(String stream, Transaction transaction) {
        StoredStream stored = streams.remove(stream);
        if (stored != null) {
            stored.keys()
                    .forEach(key -> transaction.send(new ProducerRecord<>(topic.name(), statePartition, key, null)));
        }
        cursors.remove(stream);
        transaction.send(record(cursorKey + stream, null));
        if (marks.remove(stream) != null) {
            transaction.send(record(markKey + stream, null));
        }
        if (times.remove(stream) != null) {
            transaction.send(record(timesKey + stream, null));
        }
    }

    @Nullable
    Bookmark bookmark(String group) {
        OffsetAndMetadata offset = offsets.get(group);
        return offset == null ? null : Bookmark.of(offset, statePartition);
    }

    Topic topic() {
        return topic;
    }

    TopicPartition place() {
        return new TopicPartition(topic.name(), statePartition);
    }

    /** Takes in a record of the state topic, which may be another partition's. */
    void note(ConsumerRecord<byte[], byte[]> record) {
        String text = record.key() == null ? "" : new String(record.key(), UTF_8);
        Matcher key = KEY.matcher(text);
        lastOffset = record.offset();
        if (text.startsWith(offsetKey)) {
            Matcher value = OFFSET.matcher(record.value() == null ? "" : new String(record.value(), UTF_8));
            offsets.compute(
                    text.substring(offsetKey.length()),
                    (group, old) -> value.matches()
                            ? new OffsetAndMetadata(Long.parseLong(value.group(1)), value.group(2))
                            : null);
        } else if (text.startsWith(cursorKey)) {
            noteCursor(text.substring(cursorKey.length()), record.value());
        } else if (text.startsWith(timesKey)) {
            times.compute(text.substring(timesKey.length()), (stream, old) -> record.value());
        } else if (text.startsWith(markKey)) {
            marks.compute(text.substring(markKey.length()), (stream, old) -> AheadMark.decode(record.value()));
        } else if (key.matches() && Integer.parseInt(key.group(1)) == partition) {
            StoredStream stream = stored(key.group(4));
            stream.note(Integer.parseInt(key.group(2)), Integer.parseInt(key.group(3)), record);
            if (stream.isEmpty()) {
                streams.remove(key.group(4));
            }
        }
    }

    private void noteCursor(String stream, byte @Nullable [] value) {
        try {
            if (value == null) {
                cursors.remove(stream);
            } else {
                cursors.put(stream, Cbor.decode(value, 0, SegmentCursor.class));
            }
        } catch (IOException e) {
            LOG.warn(
                    "the place of the segments of stream {} is damaged; some may be written twice",
                    SafeText.quoted(stream));
        }
    }

    private ProducerRecord<byte[], byte[]> record(String key, byte @Nullable [] value) {
        return new ProducerRecord<>(topic.name(), statePartition, key.getBytes(UTF_8), value);
    }

    private StoredStream stored(String stream) {
        return streams.computeIfAbsent(stream, name -> new StoredStream(name, partition));
    }
}
