package dev.subspan.codec.record;

import dev.subspan.codec.record.Field.Section;
import dev.subspan.codec.text.BadInput;
import dev.subspan.codec.text.Cells;
import dev.subspan.codec.text.Numbers;
import dev.subspan.codec.text.SafeText;
import dev.subspan.codec.text.Times;
import dev.subspan.codec.text.WrittenTime;
import dev.subspan.config.FileSettings;
import dev.subspan.config.InputSettings;
import dev.subspan.config.ModelSettings;
import dev.subspan.config.Settings;
import dev.subspan.solver.Preset;
import java.util.Arrays;
import java.util.List;

/** CSV lines, a sample each. Cells are named by {@code input.csv-columns}, by a header in the record, or by position. */
final class CsvForm implements Form {

    private static final String SEPARATORS = "\t;|, ";

    private final RowBuilder rows;
    private final Cells[] splitters = new Cells[SEPARATORS.length()];
    private final List<String> columns;
    private final FileSettings.Separator separator;
    private final FileSettings.Decimal decimal;
    private final boolean tracking;
    private final boolean forced;
    private char mark;

    CsvForm(RowBuilder rows, Settings settings) {
        this.rows = rows;
        Arrays.setAll(splitters, i -> new Cells(SEPARATORS.charAt(i), rows.maxChannels));
        columns = settings.get(InputSettings.CSV_COLUMNS);
        separator = settings.get(FileSettings.SEPARATOR);
        decimal = settings.get(FileSettings.DECIMAL);
        InputSettings.Format format = settings.get(InputSettings.FORMAT);
        tracking = format == InputSettings.Format.MOT || settings.get(ModelSettings.PRESET) == Preset.TRACKING;
        forced = format != InputSettings.Format.AUTO;
    }

    @Override
    public String name() {
        return "CSV";
    }

    @Override
    public void read(byte[] bytes, int from, int to) {
        char found = separator == FileSettings.Separator.AUTO ? separatorIn(bytes, from, to) : separator.character();
        Cells cells = splitters[SEPARATORS.indexOf(found)];
        mark = decimal == FileSettings.Decimal.COMMA ? ',' : '.';
        List<String> names = columns;
        int start = from;
        while (start < to) {
            int end = Form.lineEnd(bytes, start, to);
            if (!cells.split(bytes, start, end, mark)) {
                throw new BadInput("not valid CSV: a quote is never closed");
            } else if (start == from && end < to && isHeader(cells)) {
                names = cells.texts().subList(0, cells.filled());
            } else if (cells.count() > 1 || cells.filled() > 0) {
                line(cells, names, found);
            }
            start = end + 1;
        }
    }

    private void line(Cells cells, List<String> names, char found) {
        rows.begin();
        if (!names.isEmpty()) {
            named(cells, names, found);
        } else if (tracking && (forced || Tracks.fits(cells.count()))) {
            rows.add(Tracks.point(cells, rows.missing));
        } else {
            positional(cells, found);
        }
    }

    private void named(Cells cells, List<String> names, char found) {
        if (cells.count() < names.size() || cells.filled() > names.size()) {
            throw new BadInput("the line has " + cells.count() + " cells, but there are " + names.size() + " columns");
        }
        Field root = rows.root(Section.BODY);
        for (int i = 0; i < names.size(); i++) {
            Field field = root.child(names.get(i));
            double value = field.isChannel() ? number(cells, i, found) : Double.NaN;
            if (!Double.isNaN(value) || (field.isChannel() && rows.missing.is(cells.text(i)))) {
                rows.number(field, value);
            } else {
                rows.text(field, cells.text(i));
            }
        }
        rows.end();
    }

    /** A time and text may come before the numbers, and text after them, but not among them. */
    private void positional(Cells cells, char found) {
        int first = 0;
        int last = cells.count();
        if (Numbers.isWhole(cells.number(0))
                && Times.isRecent(cells.number(0))
                && !Times.isRecent(cells.number(last - 1))) {
            rows.time(Times.parse(cells.text(first++)));
        }
        for (; first < last && isText(cells, first, found); first++) {
            boolean apart = first + 1 < last && WrittenTime.isClock(cells.text(first + 1));
            rows.time(rows.times.read(cells.text(first), apart ? cells.text(first + 1) : ""));
        }
        while (last > first && isText(cells, last - 1, found)) {
            rows.time(rows.times.read(cells.text(--last)));
        }
        boolean prose = found == ' '
                && (last < cells.count() || first > 1 || (first == 1 && Times.parse(cells.text(0)) == null));
        if (!forced && (last - first < 2 || prose)) {
            throw new BadInput("not JSON, line protocol or a CSV line of numbers");
        }
        rows.openChannels(true);
        for (int i = first; i < last; i++) {
            double value = number(cells, i, found);
            if (Double.isNaN(value)) {
                rows.next(cells.text(i));
            } else {
                rows.next(value);
            }
        }
        rows.end();
    }

    private boolean isHeader(Cells cells) {
        for (int i = 0; i < cells.count(); i++) {
            if (!Double.isNaN(cells.number(i)) || Numbers.isWritten(cells.text(i))) {
                return false;
            }
        }
        return cells.filled() > 0 && !cells.texts().stream().allMatch(rows.missing::is);
    }

    private boolean isText(Cells cells, int cell, char found) {
        return Double.isNaN(number(cells, cell, found)) && !rows.missing.is(cells.text(cell));
    }

    /** One line is too little to learn a decimal mark from, so each cell must show its own. */
    private double number(Cells cells, int cell, char found) {
        if (!Double.isNaN(cells.number(cell))) {
            return cells.number(cell);
        }
        String text = cells.text(cell);
        double value = Numbers.written(text, mark);
        double withComma = decimal == FileSettings.Decimal.AUTO ? Numbers.written(text, ',') : Double.NaN;
        if (Double.isNaN(withComma) || withComma == value) {
            return value;
        } else if (Double.isNaN(value) || found == ';') {
            return withComma;
        }
        throw new BadInput(
                "the comma in " + SafeText.quoted(text) + " may mark decimals or thousands; set file.decimal");
    }

    /** The rarest kind of separator that the first line has outside quotes. */
    private static char separatorIn(byte[] bytes, int from, int to) {
        int best = SEPARATORS.length() - 1;
        boolean quoted = false;
        for (int at = from; at < to && bytes[at] != '\n'; at++) {
            byte b = bytes[at];
            if (b == '"') {
                quoted = !quoted;
            } else if (!quoted && (b == ',' || b == ';' || b == '\t' || b == '|')) {
                best = Math.min(best, SEPARATORS.indexOf(b));
            }
        }
        return SEPARATORS.charAt(best);
    }
}
