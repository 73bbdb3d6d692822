package dev.subspan.codec.file;

import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import dev.subspan.codec.record.Row;
import dev.subspan.config.InputSettings;
import dev.subspan.config.Settings;
import dev.subspan.config.UsageException;
import dev.subspan.engine.Sample;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;

/** Reads a file row by row. */
public final class RowReader implements AutoCloseable {

    private final InputStream in;
    private final Iterator<CsvRecord> lines;
    private final int label;
    private final int[] features;
    private final List<String> channels;

    private RowReader(InputStream in, Settings settings) {
        this.in = in;
        lines = CsvReader.builder().ofCsvRecord(in).iterator();
        List<String> names = lines.next().getFields();
        label = names.indexOf(settings.get(InputSettings.LABEL_FIELD));
        List<String> ignored = settings.get(InputSettings.EXCLUDE);
        features = IntStream.range(0, names.size())
                .filter(i -> i != label && !ignored.contains(names.get(i)))
                .toArray();
        channels = IntStream.of(features).mapToObj(names::get).toList();
    }

    /** Opens a file, or standard input for {@code -}. The notes are lines for the user. */
    public static RowReader open(String file, Settings settings, Consumer<String> notes) {
        try {
            InputStream in = file.equals("-") ? System.in : Files.newInputStream(Path.of(file));
            return new RowReader(file.endsWith(".gz") ? new GZIPInputStream(in, 1 << 16) : in, settings);
        } catch (IOException e) {
            throw UsageException.cannot("read", file, e);
        }
    }

    /** The next row, or null at the end. */
    public @Nullable Row next() {
        if (!lines.hasNext()) {
            return null;
        }
        CsvRecord line = lines.next();
        double[] values = IntStream.of(features)
                .mapToObj(line::getField)
                .mapToDouble(cell -> cell.isEmpty() ? Double.NaN : Double.parseDouble(cell))
                .toArray();
        return new Row(new Sample(null, null, channels, values), null, label < 0 ? null : line.getField(label));
    }

    @Override
    public void close() {
        try {
            in.close();
        } catch (IOException e) {
            throw UsageException.cannot("close", "the file", e);
        }
    }
}
