package dev.subspan.codec.file;

import dev.subspan.codec.record.Row;
import dev.subspan.codec.text.BadInput;
import dev.subspan.codec.text.Limits;
import dev.subspan.codec.text.SafeText;
import dev.subspan.config.InputSettings;
import dev.subspan.config.Settings;
import dev.subspan.config.UsageException;
import dev.subspan.engine.Sample;
import dev.subspan.engine.TrackPoint;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Lines up a file's rows: samples by their channels' names, and track points by track and frame. */
final class TableBuilder {

    private final int maxChannels;
    private final boolean labelled;
    private final Map<String, Integer> classes = new HashMap<>();
    private final IntStream.Builder labels = IntStream.builder();
    private final List<double[]> rows = new ArrayList<>();
    private final Map<String, Integer> channels = new LinkedHashMap<>();
    private @Nullable List<String> lastNames;
    private int @Nullable [] lastPlaces;

    private final Map<String, Map<Long, TrackPoint>> tracks = new LinkedHashMap<>();
    private final Map<String, Integer> trackNumbers = new HashMap<>();
    private final IntStream.Builder sampleOfRow = IntStream.builder();

    private TableBuilder(Settings settings) {
        maxChannels = settings.get(InputSettings.MAX_CHANNELS);
        labelled = !settings.get(InputSettings.LABEL_FIELD).isBlank();
    }

    static Table read(RowReader reader, Settings settings) {
        TableBuilder table = new TableBuilder(settings);
        try {
            for (Row row = reader.next(); row != null; row = reader.next()) {
                table.add(row);
            }
            return table.tracks.isEmpty() ? table.ofSamples(reader.lateText()) : table.ofTracks();
        } catch (BadInput e) {
            throw new UsageException(reader.place() + ": " + e.reason());
        }
    }

    private void add(Row row) {
        if (row.reading() instanceof Sample sample && tracks.isEmpty()) {
            sampleOfRow.add(rows.size());
            rows.add(linedUp(sample));
            addLabel(row);
        } else if (row.reading() instanceof TrackPoint point && rows.isEmpty()) {
            if (trackNumbers.putIfAbsent(point.track(), trackNumbers.size()) == null) {
                addLabel(row);
            }
            sampleOfRow.add(trackNumbers.getOrDefault(point.track(), 0));
            if (tracks.computeIfAbsent(point.track(), track -> new HashMap<>()).put(point.frame(), point) != null) {
                throw new BadInput(
                        "track " + SafeText.quoted(point.track()) + " is in frame " + point.frame() + " twice");
            }
        } else {
            throw new BadInput("the file holds both samples and track points");
        }
    }

    /** Rows without a label make one class. */
    private void addLabel(Row row) {
        if (labelled) {
            labels.add(classes.computeIfAbsent(row.label() == null ? "" : row.label(), added -> classes.size()));
        }
    }

    /** The values in the table's order. They may be fewer than its channels will be in the end. */
    private double[] linedUp(Sample sample) {
        List<String> names = sample.channels();
        double[] values = sample.values();
        if (names == null) {
            if (rows.isEmpty()) {
                IntStream.range(0, values.length).forEach(i -> channels.put(Integer.toString(i), i));
            } else if (values.length != channels.size()) {
                throw new BadInput("earlier rows have " + channels.size() + " values, but this has " + values.length);
            }
            return values;
        } else if (!names.equals(lastNames)) {
            int[] places = names.stream()
                    .mapToInt(name -> channels.computeIfAbsent(name, added -> channels.size()))
                    .toArray();
            lastNames = names;
            lastPlaces = IntStream.range(0, places.length).allMatch(i -> places[i] == i) ? null : places;
            if (channels.size() > maxChannels) {
                throw Limits.tooWide(maxChannels);
            }
        }
        int[] places = lastPlaces;
        if (places == null) {
            return values;
        }
        double[] placed = empty(channels.size());
        for (int i = 0; i < places.length; i++) {
            placed[places[i]] = values[i];
        }
        return placed;
    }

    private Table ofSamples(Set<String> text) {
        List<String> names = List.copyOf(channels.keySet());
        int[] kept = IntStream.range(0, names.size())
                .filter(i -> !text.contains(names.get(i)))
                .toArray();
        checkRoom(rows.size(), kept.length);
        rows.replaceAll(row -> row.length == kept.length && text.isEmpty()
                ? row
                : IntStream.of(kept)
                        .mapToDouble(i -> i < row.length ? row[i] : Double.NaN)
                        .toArray());
        return table(IntStream.of(kept).mapToObj(names::get).toList());
    }

    private Table ofTracks() {
        long[] frames = tracks.values().stream()
                .flatMap(track -> track.keySet().stream())
                .distinct()
                .mapToLong(Long::longValue)
                .sorted()
                .toArray();
        checkRoom(tracks.size(), 2L * frames.length);
        for (Map<Long, TrackPoint> track : tracks.values()) {
            double[] row = empty(2 * frames.length);
            for (TrackPoint point : track.values()) {
                int at = 2 * Arrays.binarySearch(frames, point.frame());
                row[at] = point.x();
                row[at + 1] = point.y();
            }
            rows.add(row);
        }
        return table(IntStream.range(0, 2 * frames.length)
                .mapToObj(i -> (i % 2 == 0 ? "x" : "y") + frames[i / 2])
                .toList());
    }

    private Table table(List<String> names) {
        return new Table(
                rows.toArray(double[][]::new),
                names,
                labelled ? labels.build().toArray() : null,
                sampleOfRow.build().toArray());
    }

    private static void checkRoom(long samples, long width) {
        if (samples * width > Runtime.getRuntime().maxMemory() / Double.BYTES) {
            throw new BadInput(
                    samples + " samples of " + width + " channels do not fit in memory; replay streams them");
        }
    }

    private static double[] empty(int length) {
        double[] values = new double[length];
        Arrays.fill(values, Double.NaN);
        return values;
    }
}
