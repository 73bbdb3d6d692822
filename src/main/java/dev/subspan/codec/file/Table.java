package dev.subspan.codec.file;

import dev.subspan.config.FileSettings;
import dev.subspan.config.Settings;
import java.util.List;
import java.util.function.Consumer;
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
        try (RowReader reader =
                RowReader.open(file, settings.with(FileSettings.ORDER, FileSettings.Order.FILE), notes)) {
            return TableBuilder.read(reader, settings);
        }
    }
}
