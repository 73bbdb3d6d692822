package dev.subspan.codec.file;

import dev.subspan.codec.record.Row;
import dev.subspan.config.FileSettings;
import dev.subspan.config.InputSettings;
import dev.subspan.config.ModelSettings;
import dev.subspan.config.Settings;
import dev.subspan.config.UsageException;
import dev.subspan.engine.Sample;
import dev.subspan.engine.TrackPoint;
import dev.subspan.solver.Preset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** Reads a file on a thread of its own, a bounded way ahead of whoever takes its rows. */
public final class BatchReader implements AutoCloseable {

    private static final String OUT_OF_ORDER =
            "the positions are out of order, and are taken in the order of their times";

    private static final int BATCH_VALUES = 1 << 15;
    private static final int STEPS_SURVEYED = 5000;
    private static final int VALUES_A_ROW_COSTS = 16;
    private static final int BATCHES_AHEAD = 24;

    /** Interleaved streams come in batches so many times as large, since a model is quicker with many rows at once. */
    private static final int STREAMS_FACTOR = 8;

    /** An item without a batch and without a failure marks the end of the file. */
    private record Item(@Nullable Batch batch, @Nullable Throwable failure, double progress) {}

    private final BlockingQueue<Item> queue;
    private final int batchValues;
    private final String file;
    private final Settings settings;
    private final Consumer<String> notes;
    private final Thread thread;
    private double progress;
    private long rowsRead;

    private BatchReader(String file, Settings settings, Consumer<String> notes) {
        this.file = file;
        this.settings = settings;
        this.notes = notes;
        int factor = InputSettings.hasStreams(settings) ? STREAMS_FACTOR : 1;
        batchValues = BATCH_VALUES * factor;
        queue = new ArrayBlockingQueue<>(BATCHES_AHEAD / factor);
        thread = new Thread(this::readAll, "subspan-reader");
    }

    /** Starts on a file, or on standard input for {@code -}. The notes come on the reader's thread. */
    public static BatchReader start(String file, Settings settings, Consumer<String> notes) {
        BatchReader reader = new BatchReader(file, settings, notes);
        // It may be left waiting on a pipe.
        reader.thread.setDaemon(true);
        reader.thread.start();
        return reader;
    }

    /**
     * The next rows, or null once at the end.
     *
     * @throws UsageException at bad input, after all the rows before it
     */
    public @Nullable Batch next() throws InterruptedException {
        Item item = queue.take();
        if (item.failure instanceof Error error) {
            throw error;
        } else if (item.failure instanceof RuntimeException failure) {
            throw failure;
        }
        progress = item.progress;
        return item.batch;
    }

    /** The share of the file that has been taken, or NaN for a pipe. */
    public double progress() {
        return progress;
    }

    /** The file's name, for messages. */
    public String name() {
        return RowReader.nameOf(file);
    }

    @Override
    public void close() {
        thread.interrupt();
    }

    private void readAll() {
        try {
            queue.put(readToEnd());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private Item readToEnd() throws InterruptedException {
        // An object's answers come in the file's order, so its rows are put in order here and not by the reader.
        boolean ofObjects = settings.get(ModelSettings.PRESET) == Preset.MOVEMENT
                && !settings.isSet(FileSettings.ORDER)
                && isRegularFile();
        try (RowReader reader = RowReader.open(file, ofObjects ? inFileOrder() : settings, notes)) {
            Row row = reader.next();
            String disorder = row != null && row.reading() instanceof TrackPoint point
                    ? disorder(point)
                    : ofObjects && oftenGoesBack(inFileOrder()) ? OUT_OF_ORDER : null;
            boolean whole = disorder != null;
            if (disorder != null) {
                notes.accept(name() + ": " + disorder);
            }
            for (; row != null; row = reader.next()) {
                if (!readBatch(reader, row, whole)) {
                    break;
                }
            }
            return new Item(null, null, 1);
        } catch (RuntimeException | Error e) {
            return new Item(null, e, 1);
        }
    }

    /** Returns false at the end of the file. The rows before a bad one are handed on. */
    private boolean readBatch(RowReader reader, Row first, boolean whole) throws InterruptedException {
        List<Row> rows = new ArrayList<>();
        LongStream.Builder lines = LongStream.builder();
        boolean pause = false;
        try {
            long values = 0;
            for (Row row = first; row != null; row = reader.next()) {
                rows.add(row);
                lines.add(reader.line());
                values += VALUES_A_ROW_COSTS + (row.reading() instanceof Sample sample ? sample.values().length : 0);
                pause = reader.wouldWait();
                if (pause || (values >= batchValues && !whole)) {
                    return true;
                }
            }
            return false;
        } finally {
            int[] order =
                    whole ? byFrame(rows) : IntStream.range(0, rows.size()).toArray();
            Batch batch = new Batch(rowsRead, rows, lines.build().toArray(), order, pause);
            rowsRead += rows.size();
            queue.put(new Item(batch, null, reader.progress()));
        }
    }

    /** Why the points must be put in order first, or null if they need not. */
    private @Nullable String disorder(TrackPoint first) {
        if (!isRegularFile()) {
            return null;
        } else if (isListedByTrack()) {
            return "the points are listed track by track, and are taken in the order of their "
                    + (first.hasFrame() ? "frames" : "times");
        }
        return !first.hasFrame() && oftenGoesBack(settings) ? OUT_OF_ORDER : null;
    }

    private boolean isRegularFile() {
        return !file.equals("-") && Files.isRegularFile(Path.of(file));
    }

    private Settings inFileOrder() {
        return settings.with(FileSettings.ORDER, FileSettings.Order.FILE);
    }

    private boolean oftenGoesBack(Settings reading) {
        Map<String, Long> latest = new HashMap<>();
        int back = 0;
        int forth = 0;
        try (RowReader reader = RowReader.open(file, reading, note -> {})) {
            for (Row row = reader.next(); row != null && back + forth < STEPS_SURVEYED; row = reader.next()) {
                long moment = moment(row);
                long before = Objects.requireNonNullElse(latest.put(String.valueOf(row.stream()), moment), moment);
                back += moment < before ? 1 : 0;
                forth += moment > before ? 1 : 0;
            }
        } catch (UsageException e) {
            // The bad row is met again in its turn.
            return false;
        }
        return back > 4 && 20 * back > forth;
    }

    /** MOT Challenge's ground truth gives all of one track and then all of the next, as no live tracker could. */
    private boolean isListedByTrack() {
        Set<String> tracks = new HashSet<>();
        TrackPoint last = null;
        boolean goesBack = false;
        try (RowReader reader = RowReader.open(file, settings, note -> {})) {
            for (Row row = reader.next(); row != null; row = reader.next()) {
                if (!(row.reading() instanceof TrackPoint point)) {
                    return false;
                } else if ((last == null || !last.track().equals(point.track())) && !tracks.add(point.track())) {
                    return false;
                }
                goesBack |= last != null && point.moment() < last.moment();
                last = point;
            }
        }
        return goesBack;
    }

    private static long moment(Row row) {
        return row.reading() instanceof TrackPoint point
                ? point.moment()
                : Objects.requireNonNullElse(row.reading().timestamp(), 0L);
    }

    private static int[] byFrame(List<Row> rows) {
        return IntStream.range(0, rows.size())
                .boxed()
                .sorted(Comparator.comparingLong(i -> moment(rows.get(i))))
                .mapToInt(Integer::intValue)
                .toArray();
    }
}
