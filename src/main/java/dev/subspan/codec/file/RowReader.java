package dev.subspan.codec.file;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.subspan.codec.mapping.Mapping;
import dev.subspan.codec.record.InfluxForm;
import dev.subspan.codec.record.Nmea;
import dev.subspan.codec.record.Row;
import dev.subspan.codec.record.ShdrForm;
import dev.subspan.codec.text.BadInput;
import dev.subspan.codec.text.Missing;
import dev.subspan.config.FileSettings;
import dev.subspan.config.InputSettings;
import dev.subspan.config.InputSettings.Format;
import dev.subspan.config.Settings;
import dev.subspan.config.UsageException;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads a file row by row, in whatever way it was saved. Each method throws {@link UsageException} at bad input. */
public final class RowReader implements AutoCloseable {

    /** An object, or an array that is not a title or a unit in brackets, after any comments. */
    private static final Pattern JSON = Pattern.compile(
            "(?:\\s*+(?:#|//).*+){0,100}+\\s*+(?:\\{\\s*+[\"'}]|\\{\\s*+$|\\[\\s*+(?:[\\[{\"\\]]|(?:-?[\\d.]++(?:[eE][+-]?\\d++)?|null|NaN)\\s*+[,\\]]))");

    private final String name;
    private final Source source;
    private final Notes notes;
    private final Settings given;
    private final FileClock times;
    private Rows rows = Rows.NONE;
    private Supplier<String> place = () -> "";
    private boolean any;

    /** How far a reader takes the rows. A stage that needs a second look at the file reads it up to the stage before. */
    private enum Stage {
        DATES,
        ROWS,
        INSTANTS,
        MAPPED
    }

    /** Opens the file, each time at its start unless it is a pipe. */
    private interface Opener {
        Source open() throws IOException;
    }

    private RowReader(String name, Opener opener, Stage stage, Settings settings, Consumer<String> notes) {
        this.name = name;
        this.notes = new Notes(name, notes);
        try {
            source = opener.open();
        } catch (IOException e) {
            throw UsageException.cannot("read", name, e);
        }
        given = settings;
        times = new FileClock(
                settings,
                source.canBeReopened() && stage != Stage.DATES ? () -> dateOrder(name, opener, settings) : null,
                this.notes);
        Function<Stage, @Nullable Rereading> again = before -> source.canBeReopened()
                ? new Rereading(() -> new RowReader(name, opener, before, settings, note -> {}))
                : null;
        try {
            rows = recognise(settings);
            place = () -> "";
            if (stage.compareTo(Stage.ROWS) > 0) {
                rows = Instants.of(rows, again.apply(Stage.ROWS), times, settings, this.notes);
            }
            if (stage == Stage.MAPPED && !settings.get(FileSettings.TRANSPOSE)) {
                rows = new MappedRows(rows, again.apply(Stage.INSTANTS), settings, this.notes);
            }
            place = rows::place;
        } catch (BadInput | IOException | UsageException e) {
            close();
            throw explain(e);
        }
    }

    /** Opens a file, or standard input for {@code -}. The notes are lines for the user. */
    public static RowReader open(String file, Settings settings, Consumer<String> notes) {
        return new RowReader(nameOf(file), () -> Source.open(file), Stage.MAPPED, settings, notes);
    }

    static RowReader of(String name, InputStream in, Settings settings, Consumer<String> notes) {
        return new RowReader(name, () -> new Source(in, Long.MAX_VALUE, null), Stage.MAPPED, settings, notes);
    }

    /** The next row, or null at the end. A file has at least one. */
    public @Nullable Row next() {
        try {
            Row row = rows.next();
            if (row == null && !any) {
                throw new UsageException(name + " holds no rows");
            }
            any = true;
            return row;
        } catch (BadInput | IOException e) {
            throw explain(e);
        }
    }

    /** The file and the line of the last row, for a message. */
    public String place() {
        String within = place.get();
        return within.isEmpty() ? name : name + " " + within;
    }

    /** The share of the file that has been read, or NaN for a pipe. Any thread may ask. */
    public double progress() {
        return source.progress();
    }

    /** Whether the file is a pipe whose next row has yet to be written. */
    public boolean wouldWait() {
        return rows.wouldWait();
    }

    @Override
    public void close() {
        try (source) {
            rows.close();
        } catch (IOException e) {
            throw UsageException.cannot("close", name, e);
        }
    }

    static String nameOf(String file) {
        return file.equals("-") ? "standard input" : file;
    }

    long line() {
        return rows.line();
    }

    /** What has been decided about the file so far, for samples with these channels. */
    public Mapping mapping(List<String> channels) {
        return notes.mapping.build(channels, given);
    }

    /** Channels that were given out as missing, and then turned out to be columns of text. */
    Set<String> lateText() {
        return notes.lateText();
    }

    /** Reads on until a date shows whether its day or its month comes first. A bad row is met again in its turn. */
    private static FileSettings.DateOrder dateOrder(String name, Opener opener, Settings settings) {
        try (RowReader ahead = new RowReader(name, opener, Stage.DATES, settings, note -> {})) {
            boolean more = true;
            while (more && ahead.times.order() == FileSettings.DateOrder.AUTO) {
                more = ahead.next() != null;
            }
            return ahead.times.order();
        } catch (UsageException e) {
            return FileSettings.DateOrder.AUTO;
        }
    }

    private Rows recognise(Settings settings) throws IOException {
        source.unpack(name);
        if (source.startsWith(NpyRows.MAGIC)) {
            notes.mapping.form("a NumPy array");
            return new NpyRows(source.bytes(), settings);
        }
        Format format = settings.get(InputSettings.FORMAT);
        if (format.isBinary()) {
            throw new BadInput("input.format names a binary form of record, which files do not have; set it to auto");
        }
        int maxBytes = settings.get(InputSettings.MAX_RECORD_BYTES);
        TypedTable typed = source.table(settings, notes);
        if (typed != null) {
            return table(
                    typed,
                    ',',
                    settings.get(FileSettings.SKIP_LINES),
                    typed instanceof ParquetTable
                            ? settings.with(FileSettings.HEADER, FileSettings.Header.YES)
                            : settings);
        }
        Lines lines =
                new Lines(source.text(settings.get(FileSettings.ENCODING)), maxBytes, source::isIdle, notes::notUtf8);
        place = () -> "line " + lines.number();
        for (int skip = settings.get(FileSettings.SKIP_LINES); skip > 0; skip--) {
            lines.next();
        }
        byte[] start = lines.peek();
        String first = new String(start, ISO_8859_1);
        Format found = format != Format.AUTO
                ? format
                : JSON.matcher(first).lookingAt()
                        ? Format.JSON
                        : isShdr(first) ? Format.SHDR : isLineProtocol(start) ? Format.INFLUX : Format.CSV;
        boolean gpx = format == Format.AUTO && first.stripLeading().startsWith("<") && first.contains("<gpx");
        if (!gpx && first.stripLeading().startsWith("<?xml")) {
            throw new UsageException(name + " is XML, and of that only GPX is read; export it as CSV");
        } else if (format == Format.AUTO && found == Format.CSV && isNmea(first)) {
            throw new UsageException(name + ": " + Nmea.refusal().reason());
        } else if (!gpx && (found == Format.CSV || found == Format.MOT)) {
            boolean labView = LabView.recognises(start);
            notes.mapping.form(labView ? "a LabVIEW table" : "a table");
            FileSettings.Separator named = settings.get(FileSettings.SEPARATOR);
            char separator = named != FileSettings.Separator.AUTO
                    ? named.character()
                    : labView ? LabView.separator(start) : Separators.find(lines);
            return table(new DelimitedText(lines, labView), separator, 0, settings);
        } else if (settings.get(FileSettings.TRANSPOSE)) {
            throw new UsageException(name + " holds records, and --transpose is for tables");
        }
        boolean json = found == Format.JSON || found == Format.SENML;
        notes.mapping.form(
                gpx ? "GPX" : json ? "JSON" : found == Format.SHDR ? "MTConnect's adapter lines" : "line protocol");
        return new RecordRows(
                gpx
                        ? new GpxPoints(lines.rest(), settings)
                        : json ? JsonDocument.orLines(lines, start, maxBytes) : RecordRows.byLine(lines),
                settings.with(InputSettings.FORMAT, found),
                times,
                notes);
    }

    private static boolean isNmea(String start) {
        return 2 * start.lines().filter(Nmea::recognises).count()
                > start.lines().filter(line -> !line.isBlank()).count();
    }

    /** A table with pipes starts with its header. An adapter has some lines of other kinds, such as messages. */
    private static boolean isShdr(String start) {
        List<String> lines = start.lines()
                .filter(line -> !line.isBlank() && !line.startsWith("#"))
                .limit(20)
                .toList();
        return start.contains("|")
                && lines.stream().limit(1).allMatch(ShdrForm::recognises)
                && 2 * lines.stream().filter(ShdrForm::recognises).count() > lines.size();
    }

    /** A title such as "Run speed=3" looks like line protocol, so the next line must too. */
    private static boolean isLineProtocol(byte[] start) {
        List<byte[]> lines = new String(start, ISO_8859_1)
                .lines()
                .filter(line -> !line.isBlank() && !line.startsWith("#") && !line.startsWith(RecordRows.INFLUX_DDL))
                .limit(3)
                .map(line -> line.getBytes(ISO_8859_1))
                .toList();
        return !lines.isEmpty()
                && lines.stream()
                        .limit(lines.size() == 3 || start[start.length - 1] == '\n' ? 2 : 1)
                        .allMatch(line -> InfluxForm.recognises(line, 0, line.length));
    }

    private Rows table(CellSource cells, char separator, int skippedLines, Settings settings) throws IOException {

        int maxChannels = settings.get(InputSettings.MAX_CHANNELS);
        Missing missing = new Missing(settings.get(InputSettings.MISSING));
        Grid grid = new Grid(cells, separator, maxChannels, null);
        List<Line> head = head(grid, skippedLines, missing);
        if (settings.get(FileSettings.TRANSPOSE)) {
            grid = Transposer.turn(grid, head, maxChannels, notes);
            head = head(grid, 0, missing);
        }
        place = () -> "";
        Rows poses = grid.isTransposed() ? null : PoseRows.open(grid, head, settings, notes);
        return poses != null ? poses : new CsvTables(grid, head, settings, times, notes);
    }

    private List<Line> head(Grid grid, int skippedLines, Missing missing) throws IOException {
        place = grid::place;
        do {
            if (!grid.next('.')) {
                throw new UsageException(name + " holds no rows");
            }
        } while (grid.line() <= skippedLines);
        return grid.head(missing);
    }

    private UsageException explain(Exception e) {
        if (e instanceof BadInput bad) {
            return new UsageException(place() + ": " + bad.reason());
        } else if (e instanceof EOFException) {
            return new UsageException("cannot read " + name + ": the packed data ends too soon", e);
        }
        return e instanceof IOException io ? UsageException.cannot("read", name, io) : (UsageException) e;
    }
}
