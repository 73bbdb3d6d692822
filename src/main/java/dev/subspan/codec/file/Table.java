package dev.subspan.codec.file;

import dev.subspan.codec.record.Row;
import dev.subspan.config.Settings;
import dev.subspan.engine.Sample;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A whole file.
 *
 * @param rows at least one sample, all of one width, NaN where missing and never infinite
 * @param labels each sample's true class, numbered from 0; null without a label column
 * @param sampleOfRow for each row of the file, its index in {@code rows}. They differ only for a file of track points,
 *     where all the points of a track make one sample.
 */
public record Table(double[][] rows, List<String> channels, int @Nullable [] labels, int[] sampleOfRow) {

    /** Reads a file, or standard input for {@code -}. The notes are lines for the user. */
    public static Table read(String file, Settings settings, Consumer<String> notes) {
        List<double[]> rows = new ArrayList<>();
        List<String> channels = List.of();
        Map<String, Integer> classes = new HashMap<>();
        IntStream.Builder labels = IntStream.builder();
        try (RowReader reader = RowReader.open(file, settings, notes)) {
            for (Row row = reader.next(); row != null; row = reader.next()) {
                Sample sample = (Sample) row.reading();
                rows.add(sample.values());
                channels = sample.channels() == null ? channels : sample.channels();
                if (row.label() != null) {
                    labels.add(classes.computeIfAbsent(row.label(), label -> classes.size()));
                }
            }
        }
        return new Table(
                rows.toArray(double[][]::new),
                channels,
                classes.isEmpty() ? null : labels.build().toArray(),
                IntStream.range(0, rows.size()).toArray());
    }
}
