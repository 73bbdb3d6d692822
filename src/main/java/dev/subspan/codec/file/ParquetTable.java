package dev.subspan.codec.file;

import dev.subspan.codec.text.BadInput;
import dev.subspan.codec.text.Cell;
import dev.subspan.codec.text.Limits;
import dev.subspan.codec.text.SafeText;
import dev.subspan.config.FileSettings;
import dev.subspan.config.InputSettings;
import dev.subspan.config.Settings;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.parquet.ParquetReadOptions;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.impl.ColumnReadStoreImpl;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.conf.PlainParquetConfiguration;
import org.apache.parquet.example.DummyRecordConverter;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.hadoop.metadata.FileMetaData;
import org.apache.parquet.io.LocalInputFile;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimestampLogicalTypeAnnotation;
import org.jspecify.annotations.Nullable;

/**
 * A Parquet file, one row group at a time. A nested column is named by its path. A list has a column for each place and a
 * map one for each key, which a first pass finds.
 */
final class ParquetTable extends TypedTable {

    private static final String KIND = "Parquet file";

    /** What stands in a path for a map's keys, and for its values. */
    private static final String KEY = "\0key";

    private static final String VALUE = "\0value";

    private final ParquetFileReader reader;
    private final FileMetaData file;
    private final List<ColumnDescriptor> columns;
    private final List<String> paths;
    private final int maxChannels;
    private final long rowCount;

    /** For each column, the names of its cells. */
    private final List<Set<String>> names = new ArrayList<>();

    private final long[] valuesLeft;

    private List<ColumnReader> readers = List.of();
    private boolean gaveHeader;
    private int nextGroup;
    private long leftInGroup;
    private volatile long row;

    private ParquetTable(ParquetFileReader reader, Settings settings) {
        super(KIND);
        this.reader = reader;
        file = reader.getFileMetaData();
        columns = file.getSchema().getColumns();
        paths = columns.stream().map(ParquetTable::pathOf).toList();
        maxChannels = settings.get(InputSettings.MAX_CHANNELS);
        rowCount = reader.getRecordCount();
        valuesLeft = new long[columns.size()];
        columns.forEach(column -> names.add(new LinkedHashSet<>()));
        double unpacked = 0;
        for (BlockMetaData group : reader.getRowGroups()) {
            unpacked += (double) group.getTotalByteSize();
            if (group.getCompressedSize() > Runtime.getRuntime().maxMemory() / 2) {
                throw new BadInput("a row group of " + group.getCompressedSize()
                        + " bytes does not fit in memory; write smaller groups");
            }
        }
        if (unpacked > settings.get(FileSettings.MAX_UNPACKED_BYTES)) {
            throw Source.tooLarge(settings);
        } else if (columns.isEmpty()) {
            throw new BadInput("it has no columns");
        }
    }

    static TypedTable open(Path path, Settings settings) throws IOException {
        ParquetFileReader reader = null;
        try {
            long mostInPage = Math.min(
                    settings.get(FileSettings.MAX_UNPACKED_BYTES),
                    Runtime.getRuntime().maxMemory() / 8);
            ParquetReadOptions options = ParquetReadOptions.builder(new PlainParquetConfiguration())
                    .withCodecFactory(new ParquetPages(mostInPage))
                    .withUseHadoopVectoredIo(false)
                    .usePageChecksumVerification()
                    .build();
            reader = ParquetFileReader.open(new LocalInputFile(path), options);
            ParquetTable table = new ParquetTable(reader, settings);
            table.findNames();
            return table;
        } catch (IOException | RuntimeException e) {
            if (reader != null) {
                reader.close();
            }
            throw damaged(KIND, e);
        }
    }

    @Override
    @Nullable
    List<Cell> nextRow() throws IOException {
        if (!gaveHeader) {
            gaveHeader = true;
            return names.stream().flatMap(Set::stream).map(TypedTable::text).toList();
        }
        List<Map<String, Cell>> byName = readRow();
        List<Cell> cells = new ArrayList<>();
        for (int i = 0; i < byName.size(); i++) {
            for (String name : names.get(i)) {
                cells.add(byName.get(i).getOrDefault(name, Cell.EMPTY));
            }
        }
        return byName.isEmpty() ? null : cells;
    }

    /** The names count as the first. */
    @Override
    public long line() {
        return row + 1;
    }

    /** Each column's cells by their names; no columns at the end. */
    private List<Map<String, Cell>> readRow() throws IOException {
        while (leftInGroup <= 0) {
            if (nextGroup == reader.getRowGroups().size()) {
                return List.of();
            } else if (reader.getRowGroups().get(nextGroup++).getRowCount() == 0) {
                continue;
            }
            PageReadStore group = reader.readRowGroup(nextGroup - 1);
            var store = new ColumnReadStoreImpl(
                    group,
                    new DummyRecordConverter(file.getSchema()).getRootConverter(),
                    file.getSchema(),
                    file.getCreatedBy());
            readers = columns.stream().map(store::getColumnReader).toList();
            Arrays.setAll(valuesLeft, i -> group.getPageReader(columns.get(i)).getTotalValueCount());
            leftInGroup = group.getRowCount();
        }
        List<Map<String, Cell>> cells = new ArrayList<>();
        List<Cell> keys = List.of();
        for (int i = 0; i < columns.size(); i++) {
            List<Cell> items = readColumn(i);
            boolean repeated = columns.get(i).getMaxRepetitionLevel() > 0;
            String path = paths.get(i);
            keys = path.endsWith(KEY) ? items : keys;
            if (path.contains(VALUE) && (columns.get(i).getMaxRepetitionLevel() > 1 || items.size() > keys.size())) {
                throw new BadInput("the map " + SafeText.quoted(path.replace(VALUE, ""))
                        + " is nested with a list or a map; export it as JSON Lines");
            }
            Map<String, Cell> own = new LinkedHashMap<>();
            for (int item = 0; item < items.size() && !path.endsWith(KEY); item++) {
                if (!repeated || items.size() > 1 || !items.get(0).equals(Cell.EMPTY)) {
                    own.put(
                            !repeated
                                    ? path
                                    : path.contains(VALUE)
                                            ? path.replace(
                                                    VALUE, "." + keys.get(item).text())
                                            : path + "." + item,
                            items.get(item));
                }
            }
            cells.add(own);
        }
        leftInGroup--;
        long before = row;
        row = before + 1;
        return cells;
    }

    @Override
    double progress() {
        return (double) row / Math.max(1, rowCount);
    }

    @Override
    public void close() throws IOException {
        reader.close();
    }

    private List<Cell> readColumn(int index) throws IOException {
        ColumnReader column = readers.get(index);
        List<Cell> cells = new ArrayList<>();
        do {
            if (valuesLeft[index]-- <= 0) {
                throw new IOException("a column has fewer values than there are rows");
            } else if (cells.size() == maxChannels) {
                throw Limits.tooWide(maxChannels);
            }
            boolean present =
                    column.getCurrentDefinitionLevel() == columns.get(index).getMaxDefinitionLevel();
            cells.add(present ? ParquetValues.read(column, columns.get(index).getPrimitiveType()) : Cell.EMPTY);
            column.consume();
        } while (valuesLeft[index] > 0 && column.getCurrentRepetitionLevel() > 0);
        return cells;
    }

    private void findNames() throws IOException {
        boolean more = true;
        while (more) {
            List<Map<String, Cell>> cells = readRow();
            for (int i = 0; i < cells.size(); i++) {
                int count = cells.get(i).size();
                // Items that are objects may be readings, whose places say nothing.
                if (count > 0
                        && !names.get(i).isEmpty()
                        && count != names.get(i).size()
                        && columns.get(i).getPath().length > 3
                        && !paths.get(i).contains(VALUE)) {
                    throw new BadInput("the list " + SafeText.quoted(paths.get(i)) + " is of another length in row "
                            + (row - 1) + "; export lists of readings as JSON Lines");
                }
                if (names.get(i).addAll(cells.get(i).keySet())
                        && names.stream().mapToInt(Set::size).sum() > maxChannels) {
                    throw Limits.tooWide(maxChannels);
                }
            }
            more = !cells.isEmpty() && columns.stream().anyMatch(column -> column.getMaxRepetitionLevel() > 0);
        }

        nextGroup = 0;
        leftInGroup = 0;
        row = 0;
    }

    /** Without the levels that a list or a map adds, such as {@code list.element}. */
    private static String pathOf(ColumnDescriptor column) {
        String path = String.join(".", column.getPath());
        if (column.getMaxRepetitionLevel() > 0) {
            return path.replaceFirst("\\.(key_value|map)\\.(?=key$|value(\\.|$))", "\0")
                    .replaceAll("\\.(list|bag|array)(\\.(element|item|array_element))?(?=\\.|$)", "");
        }
        // pandas keeps an index that has no name so.
        boolean time = column.getPrimitiveType().getLogicalTypeAnnotation() instanceof TimestampLogicalTypeAnnotation;
        return !time && path.matches("__index_level_\\d+__") ? "index" : path;
    }
}
