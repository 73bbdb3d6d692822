package dev.subspan.codec.file;

import dev.subspan.codec.instant.Survey;
import dev.subspan.codec.record.Piece;
import dev.subspan.codec.record.Row;
import dev.subspan.codec.record.ScenePositions;
import dev.subspan.codec.record.Tracks;
import dev.subspan.codec.text.BadInput;
import dev.subspan.codec.text.Cells;
import dev.subspan.codec.text.Hint;
import dev.subspan.codec.text.Limits;
import dev.subspan.codec.text.Missing;
import dev.subspan.codec.text.Names;
import dev.subspan.codec.text.Numbers;
import dev.subspan.codec.text.Role;
import dev.subspan.codec.text.SafeText;
import dev.subspan.config.FileSettings;
import dev.subspan.config.InputSettings;
import dev.subspan.config.ModelSettings;
import dev.subspan.config.Settings;
import dev.subspan.engine.Reading;
import dev.subspan.engine.Sample;
import dev.subspan.engine.TrackPoint;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The rows of a delimited table. */
final class CsvRows implements Rows {

    private static final int MOST_WORDS_TOLD = 3;

    private final Grid grid;
    private final Cells cells;
    private final Notes notes;
    private final Missing missing;
    private final DecimalMark decimal;
    private final @Nullable List<String> names;
    private final Columns columns;
    private final ScenePositions scenes;

    /** For each column: whether it has held a number, and whether it turned out to be text after an empty head. */
    private final boolean[] numeric;

    private final boolean[] lateText;
    private final boolean headHadEmptyChannel;
    private final boolean mayHaveTotal;
    private final boolean startsWithTime;
    private final Units units;
    private final WordedColumns worded;
    private final TableClock clock;
    private final @Nullable TablePieces pieces;
    private final Set<String> wordsForValues = new HashSet<>();
    private boolean givesPieces;
    private boolean atOtherHeader;

    CsvRows(Grid grid, List<Line> head, Settings settings, FileClock times, Notes notes) {
        this.grid = grid;
        this.notes = notes;
        cells = grid.cells;
        missing = new Missing(settings.get(InputSettings.MISSING));
        decimal = new DecimalMark(settings.get(FileSettings.DECIMAL), grid.separator);
        worded = new WordedColumns(head);
        units = new Units(head);
        Heading heading = new Heading(head, settings.get(FileSettings.HEADER), settings.get(InputSettings.LABEL_FIELD));
        List<Line> rows = heading.rows().stream()
                .filter(row -> !grid.isTransposed() || row.hasNumber())
                .toList();
        if (rows.isEmpty()) {
            throw new BadInput("there is a header, but no row of numbers");
        }
        List<String> given = settings.get(InputSettings.CSV_COLUMNS);
        List<String> found = heading.names();
        names = found == null && !given.isEmpty() ? given : found;
        columns = new Columns(names, names == null ? width(rows) : names.size(), rows, settings);
        numeric = new boolean[columns.width];
        lateText = new boolean[columns.width];
        boolean anyEmpty = false;
        for (int column : columns.channels) {
            numeric[column] = !columns.get(column).isEmpty() || columns.isChosen(column);
            anyEmpty |= !numeric[column];
        }
        headHadEmptyChannel = anyEmpty;
        mayHaveTotal = heading.mayHaveTotal() && columns.label != 0 && !grid.isTransposed();
        notes.passedOver(heading.passedOver().stream()
                .map(line -> grid.place(line.number(), -1))
                .toList());
        clock = new TableClock(columns, rows, times, notes);
        scenes = new ScenePositions(settings);
        notes.leftOut(columns.leftOut(clock, scenes.isScene(null)));
        startsWithTime = clock.uses(0);
        worded.findQualifiers(columns);
        if (settings.get(ModelSettings.PRESET).isOfMachines() && clock.exists()) {
            StreamColumn.suggest(columns, rows).ifPresent(notes::suggestStreams);
        }
        notes.expectTags(List.copyOf(columns.unmatched.keySet()));
        describeColumns();
        pieces = Survey.mayApply(settings) && !grid.isTransposed() ? new TablePieces(columns, clock, settings) : null;
        givesPieces = pieces != null;
        grid.skipThrough(heading.lastLineAbove());
        rows.forEach(this::learnDecimalMark);
    }

    @Override
    public @Nullable Row next() throws IOException {
        while (grid.next(decimal.character())) {
            if (!Double.isNaN(cells.number(0)) || isRow()) {
                atOtherHeader = columns.mayBeReadings && givesPieces && isHeaderOfReadings();
                if (atOtherHeader) {
                    return null;
                } else if (cells.count() < columns.fewestCells && isRemark()) {
                    notes.sayAt(grid.place(), "passed over a remark");
                } else if (!isUntracked()) {
                    return row();
                }
            }
        }
        return null;
    }

    /** Whether the rows ended at the header of another table, which is the grid's current line. */
    boolean isAtOtherHeader() {
        return atOtherHeader;
    }

    @Override
    public void givePieces(boolean wanted) {
        givesPieces = wanted && pieces != null;
    }

    @Override
    public void checkNames() {
        if (!columns.unmatched.isEmpty()) {
            throw columns.unmatched.values().iterator().next();
        } else if (columns.channels.length == 0) {
            throw Columns.noChannel();
        }
    }

    @Override
    public String place() {
        return grid.place();
    }

    @Override
    public long line() {
        return grid.isTransposed() ? 0 : grid.line();
    }

    @Override
    public boolean wouldWait() {
        return grid.wouldWait();
    }

    /** Without a header, the first row sets the width, less any separators that trail on every row. */
    private static int width(List<Line> rows) {
        return Math.min(
                rows.get(0).count(), rows.stream().mapToInt(Line::filled).max().orElse(0));
    }

    private void describeColumns() {
        for (int i = 0; i < columns.width && columns.point.length == 0; i++) {
            Role role = columns.role(i);
            if (clock.uses(i) && role != Role.CHANNEL) {
                notes.mapping.field(columns.title(i), Role.TIME);
            } else if (role != Role.CHANNEL && role != Role.CHOSEN && !(i == columns.track && scenes.isScene(null))) {
                notes.mapping.field(
                        columns.title(i),
                        role == Role.TIME
                                ? Role.OTHER_TIME
                                : role == Role.BOOKKEEPING && columns.get(i).isText() ? Role.CHANNEL : role);
            } else if (columns.mayBeReadings && Hint.of(columns.title(i)) != Hint.VALUE) {
                notes.fieldOfReadings(columns.title(i));
            }
        }
    }

    private boolean isHeaderOfReadings() {
        for (int i = 0; i < cells.count(); i++) {
            if (!Double.isNaN(cells.number(i))) {
                return false;
            }
        }
        List<String> texts = cells.texts();
        return texts.stream().noneMatch(text -> !text.isEmpty() && Character.isDigit(text.charAt(0)))
                && Hint.areOfReadings(texts);
    }

    /** Among timed rows of several channels, one text and no number, such as "Logger restarted" or "(120 rows)". */
    private boolean isRemark() {
        List<String> filled = IntStream.range(0, cells.count())
                .filter(i -> cells.count() == 1 || !clock.uses(i))
                .mapToObj(cells::text)
                .filter(text -> !text.isEmpty())
                .toList();
        return clock.exists()
                && columns.channels.length > 1
                && filled.size() == 1
                && filled.get(0).matches(".*\\p{L}{3}.*")
                && !Numbers.isWritten(filled.get(0));
    }

    /** A tracker may list the spots that it linked to no track. */
    private boolean isUntracked() {
        int track = columns.point.length == 0 || names == null ? cells.count() : columns.point[1];
        boolean untracked = track < cells.count() && Double.isNaN(cells.number(track)) && missing.is(cells.text(track));
        if (untracked) {
            notes.sayAt(grid.place(), "passed over a point that is in no track");
        }
        return untracked;
    }

    private void learnDecimalMark(Line row) {
        for (int column : columns.channels) {
            String text = decimal.isKnown() || column >= row.count()
                    ? null
                    : row.cells().get(column).written();
            if (text != null) {
                decimal.learnFrom(units.bare(column, Names.trim(text)));
            }
        }
    }

    /** Not an empty row, a comment, a total, or the header again, as in files that were joined. */
    private boolean isRow() {
        if (grid.isComment()) {
            return false;
        } else if (startsWithTime ? Heading.isSummary(cells.text(0)) : mayHaveTotal && Heading.isTotal(cells.text(0))) {
            notes.sayAt(grid.place(), "passed over a row of totals");
            return false;
        } else if (grid.isTransposed() && isAllText()) {
            notes.sayAt(grid.place(), "passed over a column of text");
            return false;
        }
        boolean header = names != null
                && cells.count() >= names.size()
                && !(columns.mayBeReadings && cells.filled() > names.size());
        for (int i = 0; header && names != null && i < names.size(); i++) {
            header = names.get(i).equals(cells.text(i));
        }
        return !header;
    }

    /** Gene tables have columns of symbols and descriptions among their samples. */
    private boolean isAllText() {
        boolean text = false;
        for (int column : columns.channels) {
            if (!Double.isNaN(cells.number(column)) || Numbers.isWritten(cells.text(column))) {
                return false;
            }
            text |= !missing.is(cells.text(column));
        }
        return text;
    }

    private Row row() {
        if (cells.count() != columns.width && (cells.count() < columns.fewestCells || cells.filled() > columns.width)) {
            throw new BadInput("it has " + cells.count() + (cells.count() == 1 ? " cell" : " cells") + ", but "
                    + (names == null ? "the first row" : "the header") + " has " + columns.width
                    + "; if the table was misjudged, give --separator or --skip-lines");
        }
        int[] channels = columns.channels;
        double[] values = new double[channels.length];
        for (int i = 0; i < channels.length; i++) {
            values[i] = number(channels[i]);
        }
        if (headHadEmptyChannel) {
            for (int i = 0; i < channels.length; i++) {
                values[i] = lateText[channels[i]] ? Double.NaN : values[i];
                numeric[channels[i]] |= !Double.isNaN(values[i]);
            }
        }
        worded.qualify(cells, channels, values);
        Long time = clock.time(cells, decimal.character());
        List<Piece> found = givesPieces && pieces != null
                ? pieces.of(cells, values, clock.millis(cells, time), this::number)
                : List.of();
        Row row = new Row(reading(values, time), stream(), columns.label < 0 ? null : label(), found);
        grid.column = -1;
        return row;
    }

    private double number(int column) {
        if (column >= cells.count()) {
            return Double.NaN;
        }
        double value = cells.number(column);
        return missing.filter(Double.isFinite(value) ? value : written(column));
    }

    private Reading reading(double[] values, @Nullable Long time) {
        String id = columns.id < 0 ? null : name(columns.id);

        if (columns.point.length == 0) {
            var sample = new Sample(id, time, columns.channelNames, values);
            String stream = columns.track < 0 ? null : stream();
            return columns.track >= 0 && scenes.isScene(stream)
                    ? scenes.of(sample, name(columns.track), stream)
                    : sample;
        }
        long frame = Tracks.frame(name(columns.point[0]));
        String track = Tracks.name(name(columns.point[1]));
        return values.length == 2
                ? new TrackPoint(id, time, frame, track, values[0], values[1])
                : Tracks.centre(id, time, frame, track, values);
    }

    private double written(int column) {
        grid.column = column;
        String text = cells.text(column);
        if (missing.is(text) || lateText[column] || text.equalsIgnoreCase("unknown")) {
            return Double.NaN;
        }
        double value = columns.isChosen(column) || isValueOfReading(column) ? Numbers.state(text, true) : Double.NaN;
        value = Double.isNaN(value) ? worded.read(column, text) : value;
        if (Double.isNaN(value)) {
            value = isValueOfReading(column) && Units.isIn(text)
                    ? units.readAny(text, decimal)
                    : units.read(column, text, decimal);
        }
        if (Double.isFinite(value)) {
            return value;
        } else if (Double.isNaN(value)
                && (isValueOfReading(column)
                        || worded.isSwitch(column)
                        || (numeric[column] && (Missing.isFault(text) || isRemark())))) {
            if (wordsForValues.size() < MOST_WORDS_TOLD && wordsForValues.add(text)) {
                notes.sayAt(grid.place(), "took " + SafeText.quoted(text) + " as a missing value");
            }
            return value;
        } else if (Double.isNaN(value) && !numeric[column]) {
            lateText[column] = true;
            notes.leftOutLate(columns.title(column));
            return value;
        }
        throw new BadInput(
                SafeText.quoted(text) + (names == null ? "" : " in " + SafeText.quoted(columns.title(column)))
                        + (Double.isNaN(value) ? " is not a number" : " is infinite")
                        + "; list it in --missing if it means no value, or leave the column out with --ignore-columns");
    }

    /** One column holds the values of all tags, and so also their states, such as "off" or "I/O Timeout". */
    private boolean isValueOfReading(int column) {
        return givesPieces && columns.mayBeReadings && Hint.of(columns.title(column)) == Hint.VALUE;
    }

    /** Spreadsheets turn 1 into 1.0 in some rows and not in others. */
    private String label() {
        double number = cells.number(columns.label);
        if (Double.isNaN(number)) {
            number = Numbers.plain(name(columns.label));
        }
        return number == (int) number ? Integer.toString((int) number) : name(columns.label);
    }

    private @Nullable String stream() {
        if (columns.stream.length == 0) {
            return null;
        }
        StringJoiner name = new StringJoiner("/");
        for (int column : columns.stream) {
            if (!name(column).isEmpty()) {
                name.add(name(column));
            }
        }
        return name.length() == 0 ? null : name.toString();
    }

    private String name(int column) {
        grid.column = column;
        return column < cells.count() ? Limits.name(cells.text(column)) : "";
    }
}
