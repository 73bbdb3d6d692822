package dev.subspan.kafka;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** One kind of large value in the directory, for each stream that has one. Its chunks have the keys {@code KIND/CHUNK/STREAM}. */
final class Publications {

    /** Writes a record of the directory; one without a value deletes its key. */
    interface Writer extends BiConsumer<String, byte @Nullable []> {}

    private final String kind;
    private final Map<String, byte[]> whole = new ConcurrentHashMap<>();
    private final Map<String, Integer> chunkCounts = new ConcurrentHashMap<>();
    private final Map<String, Map<Integer, byte[]>> arriving = new HashMap<>();

    Publications(String kind) {
        this.kind = kind;
    }

    /** Each publication is another array. */
    byte @Nullable [] of(String stream) {
        return whole.get(stream);
    }

    Set<String> streams() {
        return Collections.unmodifiableSet(whole.keySet());
    }

    long heapBytes() {
        return whole.values().stream().mapToLong(bytes -> bytes.length).sum();
    }

    void write(String stream, byte[] content, Topic topic, Writer out) {
        List<byte[]> values = Chunk.split(content, UUID.randomUUID().getLeastSignificantBits(), Summary.NONE, topic);
        for (int i = 0; i < values.size(); i++) {
            out.accept(kind + "/" + i + "/" + stream, values.get(i));
        }
    }

    void delete(String stream, Writer out) {
        for (int chunk = chunkCounts.getOrDefault(stream, 0) - 1; chunk >= 0; chunk--) {
            out.accept(kind + "/" + chunk + "/" + stream, null);
        }
    }

    /** Takes in a record, on the one thread that reads the directory. */
    void read(String stream, int number, byte @Nullable [] value) {
        if (value == null) {
            whole.remove(stream);
            chunkCounts.remove(stream);
            arriving.remove(stream);
            return;
        }
        Chunk head = Chunk.read(value);
        if (head == null || head.format() > Chunk.FORMAT) {
            return;
        }
        Map<Integer, byte[]> chunks = arriving.computeIfAbsent(stream, name -> new HashMap<>());
        chunks.put(number, value);
        chunkCounts.merge(stream, number + 1, Math::max);
        if (number == head.count() - 1) {
            List<byte[]> values = new ArrayList<>();
            for (int i = 0; i < head.count(); i++) {
                byte[] chunk = chunks.get(i);
                if (chunk == null || !head.equals(Chunk.read(chunk))) {
                    return;
                }
                values.add(chunk);
            }
            whole.put(stream, Chunk.join(values));
            arriving.remove(stream);
        }
    }
}
