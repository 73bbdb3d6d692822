package dev.subspan.kafka;

import static dev.subspan.kafka.TestKafka.bytes;

import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.apache.kafka.clients.producer.ProducerRecord;

/** The records that make a service find a stream as if an earlier instance had left it. */
public final class SeededStreams {

    private SeededStreams() {}

    /** The stream's home, and its checkpoint. */
    public static List<ProducerRecord<byte[], byte[]>> records(
            Topics topics, String stream, int home, byte[] checkpoint, Summary summary) {
        List<ProducerRecord<byte[], byte[]>> records = new ArrayList<>();
        Topic state = topics.state();
        for (byte[] chunk : Chunk.split(checkpoint, 1, summary, state)) {
            byte[] key = bytes(home + "/0/" + records.size() + "/" + stream);
            records.add(new ProducerRecord<>(state.name(), state.partitionFor(home), key, chunk));
        }
        byte[] claim = bytes("home/" + home + "/" + UUID.nameUUIDFromBytes(bytes(stream)));
        records.add(new ProducerRecord<>(topics.directory().name(), claim, bytes(stream)));
        return records;
    }
}
