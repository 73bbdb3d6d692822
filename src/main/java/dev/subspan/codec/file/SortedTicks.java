package dev.subspan.codec.file;

import dev.subspan.codec.instant.Tick;
import dev.subspan.codec.text.BadInput;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Sorts readings by time in bounded memory: runs are sorted, kept in a temporary file, and merged. Ties keep their order. */
final class SortedTicks implements Closeable {

    private static final int RUN = 1 << 17;
    private static final int ENTRY_BYTES = 3 * Long.BYTES + 3 * Integer.BYTES;
    private static final int ENTRIES_READ = 256;
    private static final int MOST_NAMES = 200_000;

    private record Entry(double time, double value, long place, int stream, int channel, int label) {}

    /** What is left of one run. */
    private final class Cursor {
        final long end;
        final ByteBuffer buffer =
                ByteBuffer.allocate(ENTRIES_READ * ENTRY_BYTES).limit(0);
        long position;
        Entry entry = new Entry(0, 0, 0, 0, 0, 0);

        Cursor(long position, long end) {
            this.position = position;
            this.end = end;
        }

        boolean advance() throws IOException {
            if (!buffer.hasRemaining()) {
                buffer.clear().limit((int) Math.min(buffer.capacity(), end - position));
                while (buffer.hasRemaining()) {
                    if (file().read(buffer, position + buffer.position()) < 0) {
                        throw new IOException("its temporary copy was cut short");
                    }
                }
                position += buffer.flip().limit();
            }
            if (!buffer.hasRemaining()) {
                return false;
            }
            entry = new Entry(
                    buffer.getDouble(),
                    buffer.getDouble(),
                    buffer.getLong(),
                    buffer.getInt(),
                    buffer.getInt(),
                    buffer.getInt());
            return true;
        }
    }

    private final Map<String, Integer> numbers = new HashMap<>();
    private final List<String> names = new ArrayList<>();
    private final List<Entry> run = new ArrayList<>();
    private final PriorityQueue<Cursor> cursors = new PriorityQueue<>(
            Comparator.comparingDouble((Cursor cursor) -> cursor.entry.time).thenComparingLong(cursor -> cursor.end));
    private @Nullable FileChannel file;
    private @Nullable Iterator<Entry> inMemory;

    void add(String stream, Tick tick) throws IOException {
        String label = tick.label();
        run.add(new Entry(
                tick.time(),
                tick.value(),
                tick.place(),
                number(stream),
                number(tick.channel()),
                label == null ? -1 : number(label)));
        if (run.size() == RUN) {
            spill();
        }
    }

    /** Gives the next reading and its stream, once all have been added. Returns false at the end. */
    boolean next(BiConsumer<String, Tick> out) throws IOException {
        if (inMemory == null) {
            if (file != null) {
                spill();
            }
            run.sort(Comparator.comparingDouble(Entry::time));
            inMemory = run.iterator();
        }
        Cursor cursor = cursors.poll();
        Entry entry = cursor != null ? cursor.entry : inMemory.hasNext() ? inMemory.next() : null;
        if (cursor != null && cursor.advance()) {
            cursors.add(cursor);
        }
        if (entry != null) {
            String label = entry.label < 0 ? null : names.get(entry.label);
            out.accept(
                    names.get(entry.stream),
                    new Tick(entry.time, names.get(entry.channel), entry.value, label, entry.place));
        }
        return entry != null;
    }

    @Override
    public void close() throws IOException {
        if (file != null) {
            file.close();
        }
    }

    private int number(String name) {
        Integer known = numbers.putIfAbsent(name, names.size());
        if (known != null) {
            return known;
        } else if (names.size() == MOST_NAMES) {
            throw new BadInput("more than " + MOST_NAMES + " tags, streams and labels; pick some tags with --columns");
        }
        names.add(name);
        return names.size() - 1;
    }

    private void spill() throws IOException {
        run.sort(Comparator.comparingDouble(Entry::time));
        ByteBuffer bytes = ByteBuffer.allocate(run.size() * ENTRY_BYTES);
        for (Entry entry : run) {
            bytes.putDouble(entry.time).putDouble(entry.value).putLong(entry.place);
            bytes.putInt(entry.stream).putInt(entry.channel).putInt(entry.label);
        }
        run.clear();
        long start = file().position();
        for (bytes.flip(); bytes.hasRemaining(); ) {
            file().write(bytes);
        }
        Cursor cursor = new Cursor(start, file().position());
        if (cursor.advance()) {
            cursors.add(cursor);
        }
    }

    private FileChannel file() throws IOException {
        if (file == null) {
            file = FileChannel.open(
                    Files.createTempFile("subspan-", ".sort"),
                    StandardOpenOption.READ,
                    StandardOpenOption.WRITE,
                    StandardOpenOption.DELETE_ON_CLOSE);
        }
        return file;
    }
}
