package dev.subspan.service.edits;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.subspan.codec.text.SafeText;
import dev.subspan.kafka.LiveTopics;
import dev.subspan.kafka.Topic;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The logs of all streams, as this instance has read or written them. Any thread may use it. */
public final class EditLog {

    private static final Logger LOG = LoggerFactory.getLogger(EditLog.class);

    private final LiveTopics topics;
    private final Map<String, StreamEdits> streams = new ConcurrentHashMap<>();

    /** Baselines are large and seldom needed, so only their offsets are kept. */
    private final Map<String, Long> baselineChunks = new ConcurrentHashMap<>();

    private volatile boolean caughtUp;

    public EditLog(LiveTopics topics) {
        this.topics = topics;
    }

    public Corrections of(String stream) {
        return edits(stream).corrections();
    }

    public StreamEdits edits(String stream) {
        return streams.getOrDefault(stream, StreamEdits.NONE);
    }

    /** Whether the topic has been read to its end once. */
    public boolean isCaughtUp() {
        return caughtUp;
    }

    /** The records that store entries; none without a topic. */
    public List<ProducerRecord<byte[], byte[]>> records(String stream, List<? extends Entry> entries) {
        Topic topic = topics.now().edits();
        return topic == null
                ? List.of()
                : entries.stream()
                        .map(entry -> EditRecords.of(topic, stream, entry))
                        .toList();
    }

    /** The records that keep the baseline which an edit replaces. */
    public List<ProducerRecord<byte[], byte[]>> baselineRecords(String stream, long edit, byte[] state) {
        Topic topic = topics.now().edits();
        return topic == null ? List.of() : EditRecords.ofBaseline(topic, stream, edit, state);
    }

    /** The records that take all of a stream's entries out of the topic. */
    public List<ProducerRecord<byte[], byte[]>> tombstones(String stream) {
        Topic topic = topics.now().edits();
        List<String> keys = new ArrayList<>();
        edits(stream).entries().forEach(entry -> keys.add(entry.key() + "/" + stream));
        edits(stream).edits().forEach(edit -> keys.addAll(chunkKeys(stream, edit.id())));
        return topic == null
                ? List.of()
                : keys.stream().map(key -> EditRecords.record(topic, key, null)).toList();
    }

    /** Takes in entries that are committed, so that they count at once. */
    public void add(String stream, List<? extends Entry> entries) {
        if (!entries.isEmpty()) {
            streams.compute(stream, (name, known) -> (known == null ? StreamEdits.NONE : known).with(entries));
        }
    }

    /** Takes in entries at once if there is no topic to read them back from. */
    public void addUnlessStored(String stream, List<? extends Entry> entries) {
        if (topics.now().edits() == null) {
            add(stream, entries);
        }
    }

    void take(ConsumerRecord<byte[], byte[]> record) {
        String text = record.key() == null ? "" : new String(record.key(), UTF_8);
        EditRecords.Key key = EditRecords.parse(text);
        if (key != null && key.isOfBaseline()) {
            baselineChunks.compute(text, (same, old) -> record.value() == null ? null : record.offset());
        } else if (key != null && record.value() != null) {
            try {
                add(key.stream(), List.of(EditRecords.decode(record.value())));
            } catch (IOException e) {
                LOG.warn("the edit {} is damaged or of a later release, and is left out", SafeText.quoted(text));
            }
        }
    }

    void markCaughtUp() {
        caughtUp = true;
    }

    /** Before the topic is read again from its start. */
    void forgetOffsets() {
        baselineChunks.clear();
    }

    Map<String, StreamEdits> all() {
        return streams;
    }

    List<Long> baselineOffsets(String stream, long edit) {
        return chunkKeys(stream, edit).stream().map(baselineChunks::get).toList();
    }

    private List<String> chunkKeys(String stream, long edit) {
        List<String> keys = new ArrayList<>();
        while (baselineChunks.containsKey(EditRecords.baselineKey(stream, edit, keys.size()))) {
            keys.add(EditRecords.baselineKey(stream, edit, keys.size()));
        }
        return keys;
    }
}
