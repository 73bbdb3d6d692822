package dev.subspan.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** The checkpoints of the streams whose home is one partition of the samples topic. It holds their places only. */
public final class Checkpoints {

    private static final Pattern KEY = Pattern.compile("(\\d{1,9})/(\\d)/(\\d{1,9})/(.+)", Pattern.DOTALL);

    private final Topic topic;
    private final int partition;
    private final int statePartition;
    private final Map<String, StoredStream> streams = new HashMap<>();

    Checkpoints(Topic topic, int partition, int statePartition) {
        this.topic = topic;
        this.partition = partition;
        this.statePartition = statePartition;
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

    TopicPartition place() {
        return new TopicPartition(topic.name(), statePartition);
    }

    /** Takes in a record of the state topic, which may be another partition's. */
    void note(ConsumerRecord<byte[], byte[]> record) {
        Matcher key = KEY.matcher(record.key() == null ? "" : new String(record.key(), UTF_8));
        if (key.matches() && Integer.parseInt(key.group(1)) == partition) {
            StoredStream stream = stored(key.group(4));
            stream.note(
                    Integer.parseInt(key.group(2)), Integer.parseInt(key.group(3)), record.offset(), record.value());
        }
    }

    private StoredStream stored(String stream) {
        return streams.computeIfAbsent(stream, name -> new StoredStream(name, partition));
    }
}
