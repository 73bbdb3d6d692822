package dev.subspan.codec.file;

import dev.subspan.codec.record.Row;
import dev.subspan.codec.text.BadInput;
import dev.subspan.engine.Sample;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import org.apache.commons.io.IOUtils;
import org.jspecify.annotations.Nullable;

/** Sorts samples by time in bounded memory: runs are sorted, kept in temporary files, and merged. Ties keep their order. */
final class ExternalSort implements Closeable {

    private static final int RUN_VALUES = 1 << 21;
    private static final int VALUES_A_ROW_COSTS = 20;
    private static final int MOST_LAYOUTS = 200_000;

    record Entry(double time, long line, Row row) {}

    private record Head(Entry entry, int run) {}

    private final Map<Optional<List<String>>, Integer> numbers = new HashMap<>();
    private final List<Optional<List<String>>> layouts = new ArrayList<>();
    private final List<Entry> latest = new ArrayList<>();
    private final List<DataInputStream> runs = new ArrayList<>();
    private final PriorityQueue<Head> heads = new PriorityQueue<>(
            Comparator.comparingDouble((Head head) -> head.entry.time).thenComparingInt(Head::run));
    private int values;

    void add(Entry entry) throws IOException {
        latest.add(entry);
        values += VALUES_A_ROW_COSTS + ((Sample) entry.row.reading()).values().length;
        if (values >= RUN_VALUES) {
            spill();
        }
    }

    /** The next entry, once all have been added, or null at the end. The last run stays in memory. */
    @Nullable
    Entry next() throws IOException {
        for (int i = 0; i < latest.size(); i++) {
            heads.add(new Head(latest.get(i), runs.size() + i));
        }
        latest.clear();
        Head head = heads.poll();
        if (head != null && head.run < runs.size()) {
            readNext(head.run);
        }
        return head == null ? null : head.entry;
    }

    @Override
    public void close() throws IOException {
        IOUtils.close(runs.toArray(Closeable[]::new));
    }

    private void spill() throws IOException {
        latest.sort(Comparator.comparingDouble(Entry::time));
        Path file = Files.createTempFile("subspan-", ".sort");
        try (var out = new DataOutputStream(new BufferedOutputStream(Files.newOutputStream(file)))) {
            for (Entry entry : latest) {
                write(entry, out);
            }
            out.writeInt(-1);
        } finally {
            runs.add(new DataInputStream(
                    new BufferedInputStream(Files.newInputStream(file, StandardOpenOption.DELETE_ON_CLOSE))));
        }
        latest.clear();
        values = 0;
        readNext(runs.size() - 1);
    }

    private void write(Entry entry, DataOutputStream out) throws IOException {
        Sample sample = (Sample) entry.row.reading();
        out.writeInt(sample.values().length);
        for (double value : sample.values()) {
            out.writeDouble(value);
        }
        out.writeInt(numbers.computeIfAbsent(Optional.ofNullable(sample.channels()), layout -> {
            layouts.add(layout);
            return layouts.size() - 1;
        }));
        if (layouts.size() > MOST_LAYOUTS) {
            throw new BadInput("more than " + MOST_LAYOUTS + " tags; pick some with --columns");
        }
        out.writeDouble(entry.time);
        out.writeLong(entry.line);
        out.writeBoolean(sample.timestamp() != null);
        for (String text : Arrays.asList(sample.id(), entry.row.stream(), entry.row.label())) {
            out.writeUTF(text == null ? "" : "=" + text);
        }
    }

    private void readNext(int run) throws IOException {
        DataInputStream in = runs.get(run);
        int width = in.readInt();
        if (width < 0) {
            return;
        }
        double[] read = new double[width];
        for (int i = 0; i < width; i++) {
            read[i] = in.readDouble();
        }
        List<String> channels = layouts.get(in.readInt()).orElse(null);
        double time = in.readDouble();
        long line = in.readLong();
        Long timestamp = in.readBoolean() ? Long.valueOf((long) time) : null;
        heads.add(new Head(
                new Entry(time, line, new Row(new Sample(text(in), timestamp, channels, read), text(in), text(in))),
                run));
    }

    private static @Nullable String text(DataInputStream in) throws IOException {
        String text = in.readUTF();
        return text.isEmpty() ? null : text.substring(1);
    }
}
