package dev.subspan.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;

/**
 * Where one stream's checkpoints lie in the state topic, under the keys {@code PARTITION/SLOT/CHUNK/STREAM}.
 *
 * <p>Slots 0 and 1 take turns, so that the checkpoint before the latest survives compaction. Slot 2 holds the latest
 * summary alone, so that a damaged checkpoint does not take with it the knowledge of which ids are used.
 */
public final class StoredStream {

    private static final int SUMMARY_SLOT = 2;

    private record Key(int slot, int chunk) implements Comparable<Key> {
        @Override
        public int compareTo(Key other) {
            return slot == other.slot ? Integer.compare(chunk, other.chunk) : Integer.compare(slot, other.slot);
        }
    }

    private record Place(long offset, int bytes, @Nullable Chunk head) {}

    /** A checkpoint whose chunks are all there, and sound. */
    public record Checkpoint(int slot, long generation, Summary summary, List<Long> offsets) {}

    private final String name;
    private final int partition;
    private final Map<Key, Place> places = new TreeMap<>();
    private Summary summary = Summary.NONE;
    private long generation;
    private int nextId;
    private int slotInUse = 1;
    private long savedAt;

    StoredStream(String name, int partition) {
        this.name = name;
        this.partition = partition;
    }

    /** Of the latest checkpoint, sound or not. */
    public Summary summary() {
        return summary;
    }

    /** No id from this one on was handed out by any checkpoint. */
    public int nextId() {
        return nextId;
    }

    /** When its latest checkpoint was written, in epoch milliseconds. */
    public long savedAt() {
        return savedAt;
    }

    /** The size of the larger of its checkpoints. */
    public long largestBytes() {
        long[] bytes = new long[2];
        places.forEach((key, place) -> bytes[key.slot() % 2] += place.bytes());
        return Math.max(bytes[0], bytes[1]);
    }

    public boolean isEmpty() {
        return places.isEmpty();
    }

    /** The format of a later release that wrote here, or 0. */
    public int newerFormat() {
        return places.values().stream()
                .map(Place::head)
                .filter(Objects::nonNull)
                .mapToInt(Chunk::format)
                .filter(format -> format > Chunk.FORMAT)
                .max()
                .orElse(0);
    }

    /** Newest first. */
    public List<Checkpoint> sound() {
        List<Checkpoint> found = new ArrayList<>();
        for (int slot = 0; slot < SUMMARY_SLOT; slot++) {
            Checkpoint checkpoint = checkpoint(slot);
            if (checkpoint != null) {
                found.add(checkpoint);
            }
        }
        found.sort(Comparator.comparingLong(Checkpoint::generation).reversed());
        return found;
    }

    public boolean isLatest(Checkpoint checkpoint) {
        return checkpoint.generation() == generation;
    }

    /** Spares a checkpoint from the next write. */
    public void keep(Checkpoint checkpoint) {
        slotInUse = checkpoint.slot();
    }

    void note(int slot, int chunk, ConsumerRecord<byte[], byte[]> record) {
        savedAt = record.timestamp();
        if (record.value() == null) {
            places.remove(new Key(slot, chunk));
        } else {
            note(new Key(slot, chunk), new Place(record.offset(), record.value().length, Chunk.read(record.value())));
        }
    }

    Stream<byte[]> keys() {
        return places.keySet().stream().map(this::bytes);
    }

    /** Writes again which ids are used, for a state topic that may have lost it. */
    void writeSummary(Transaction transaction, Topic topic, int statePartition) {
        if (newerFormat() == 0) {
            byte[] value = Chunk.split(new byte[0], generation, summary, topic).get(0);
            transaction.send(
                    new ProducerRecord<>(topic.name(), statePartition, bytes(new Key(SUMMARY_SLOT, 0)), value));
        }
    }

    void write(byte[] model, Summary latest, Transaction transaction, Topic topic, int statePartition) {
        int slot = 1 - slotInUse;
        slotInUse = slot;
        generation++;
        savedAt = System.currentTimeMillis();
        Map<Key, byte[]> values = new TreeMap<>();
        for (byte[] value : Chunk.split(model, generation, latest, topic)) {
            values.put(new Key(slot, values.size()), value);
        }
        var head = new Chunk(Chunk.FORMAT, generation, values.size(), latest);
        values.put(
                new Key(SUMMARY_SLOT, 0),
                Chunk.split(new byte[0], generation, latest, topic).get(0));
        boolean replaceAll = newerFormat() > 0;
        for (Key old : List.copyOf(places.keySet())) {
            if ((replaceAll || old.slot() == slot) && !values.containsKey(old)) {
                transaction.send(new ProducerRecord<>(topic.name(), statePartition, bytes(old), null));
                places.remove(old);
            }
        }
        values.forEach((key, value) -> {
            int bytes = value.length;
            transaction.send(
                    new ProducerRecord<>(topic.name(), statePartition, bytes(key), value),
                    offset -> note(key, new Place(offset, bytes, head)));
        });
    }

    private void note(Key key, Place place) {
        Chunk head = place.head();
        places.put(key, place);
        if (head != null && head.generation() >= generation) {
            generation = head.generation();
            summary = head.summary();
            nextId = Math.max(nextId, summary.nextId());
        }
    }

    private @Nullable Checkpoint checkpoint(int slot) {
        Place first = places.get(new Key(slot, 0));
        Chunk head = first == null ? null : first.head();
        if (head == null || head.format() > Chunk.FORMAT) {
            return null;
        }
        List<Long> offsets = new ArrayList<>();
        for (int chunk = 0; chunk < head.count(); chunk++) {
            Place place = places.get(new Key(slot, chunk));
            if (place == null || !head.equals(place.head())) {
                return null;
            }
            offsets.add(place.offset());
        }
        return offsets.isEmpty() ? null : new Checkpoint(slot, head.generation(), head.summary(), offsets);
    }

    private byte[] bytes(Key key) {
        return (partition + "/" + key.slot() + "/" + key.chunk() + "/" + name).getBytes(UTF_8);
    }
}
