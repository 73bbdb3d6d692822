package dev.subspan.codec.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.reader.CsvRecordHandler;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The cells of one row, good until the next is read. A CSV line with no quoted cell, which is nearly every line of
 * numbers, is split and parsed in one pass where it lies. FastCSV reads the others.
 */
public final class Cells {

    /** In place of a decimal mark: only whole numbers are plain. No byte equals it. */
    public static final char NO_MARK = 0xffff;

    private final char separator;
    private final int maxCells;
    private final PlainNumber plain = new PlainNumber();
    private byte[] bytes = {};
    private int[] starts = new int[16];
    private int[] ends = new int[16];
    private double[] numbers = new double[16];
    private @Nullable List<Cell> loaded;
    private int count;

    /** A space as the separator stands for any run of spaces and tabs. */
    public Cells(char separator, int maxCells) {
        this.separator = separator;
        this.maxCells = maxCells;
    }

    /** Splits a line of UTF-8. Returns false if it ends inside quotes, and so goes on in the next line. */
    public boolean split(byte[] line, int from, int to, char decimalMark) {
        bytes = line;
        loaded = null;
        count = 0;
        int mark = decimalMark == separator ? NO_MARK : decimalMark;
        for (int at = from; at <= to; at++) {
            int start = at < to && line[at] > ' ' ? at : afterSpaces(at, to);
            double number = plain.read(line, start, to, mark);
            at = plain.end();
            if (at < to && line[at] != separator) {
                if (line[start] == '"') {
                    return splitQuoted(from, to, decimalMark);
                }
                int rest = afterSpaces(at, to);
                int end = cellEnd(at, to);
                number = rest >= end ? number : Double.NaN;
                at = end;
            } else if (start == to && separator == ' ' && count > 0) {
                break;
            }
            add(start, at, number);
        }
        return true;
    }

    /** Takes cells that are apart already. */
    public void load(List<Cell> cells, char decimalMark) {
        loaded = cells;
        count = 0;
        for (Cell cell : cells) {
            add(0, 0, cell.written() == null ? cell.number() : plainNumber(cell.written(), decimalMark));
        }
    }

    /** The cells, to be kept. */
    public List<Cell> toList() {
        if (loaded != null) {
            return loaded;
        }
        Cell[] cells = new Cell[count];
        Arrays.setAll(cells, i -> Cell.of(text(i)));
        return Arrays.asList(cells);
    }

    public int count() {
        return count;
    }

    /** How many cells there are, without the empty ones at the end. */
    public int filled() {
        int filled = count;
        while (filled > 0
                && Double.isNaN(numbers[filled - 1])
                && text(filled - 1).isEmpty()) {
            filled--;
        }
        return filled;
    }

    /** The cell's value if it is a plain number, and else NaN: then see its text. */
    public double number(int cell) {
        return numbers[cell];
    }

    /** Without quotes and outer spaces. */
    public String text(int cell) {
        List<Cell> cells = loaded;
        return Names.trim(
                cells != null
                        ? cells.get(cell).text()
                        : new String(bytes, starts[cell], ends[cell] - starts[cell], UTF_8));
    }

    public List<String> texts() {
        String[] texts = new String[count];
        Arrays.setAll(texts, this::text);
        return List.of(texts);
    }

    private double plainNumber(String text, char decimalMark) {
        byte[] digits = text.getBytes(UTF_8);
        double number = plain.read(digits, 0, digits.length, decimalMark);
        return plain.end() == digits.length ? number : Double.NaN;
    }

    private int afterSpaces(int from, int to) {
        int at = from;
        while (at < to && (bytes[at] == ' ' || (bytes[at] == '\t' && separator != '\t'))) {
            at++;
        }
        return at;
    }

    private int cellEnd(int from, int to) {
        int at = from;
        while (at < to && bytes[at] != separator && (separator != ' ' || bytes[at] != '\t')) {
            at++;
        }
        return at;
    }

    private void add(int start, int end, double number) {
        if (count == maxCells) {
            throw Limits.tooWide(maxCells);
        } else if (count == numbers.length) {
            starts = Arrays.copyOf(starts, 2 * count);
            ends = Arrays.copyOf(ends, 2 * count);
            numbers = Arrays.copyOf(numbers, 2 * count);
        }
        starts[count] = start;
        ends[count] = end;
        numbers[count++] = number;
    }

    private boolean splitQuoted(int from, int to, char decimalMark) {
        // FastCSV takes an open quote for a closed one, and spaces before a quote for text: hand it a tidy line.
        byte[] tidy = new byte[to - from + 1];
        int length = 0;
        count = 0;
        for (int at = from; at <= to; at++) {
            int start = afterSpaces(at, to);
            int closed = start < to && bytes[start] == '"' ? afterQuotes(start, to) : start;
            if (closed < 0) {
                return false;
            } else if (start == to && separator == ' ') {
                break;
            }
            at = cellEnd(closed, to);
            int end = closed > start && afterSpaces(closed, at) == at ? closed : at;
            System.arraycopy(bytes, start, tidy, length, end - start);
            length += end - start;
            tidy[length++] = (byte) separator;
            add(start, end, Double.NaN);
        }
        List<String> texts = parse(new String(tidy, 0, length - 1, UTF_8));
        if (texts.size() != count) {
            throw new BadInput("a quote stands in the middle of a cell");
        }
        load(texts.stream().map(Cell::of).toList(), decimalMark);
        return true;
    }

    private int afterQuotes(int opening, int to) {
        for (int at = opening + 1; at < to; at++) {
            if (bytes[at] == '"' && (++at == to || bytes[at] != '"')) {
                return at;
            }
        }
        return -1;
    }

    private List<String> parse(String line) {
        try {
            Iterator<CsvRecord> records = CsvReader.builder()
                    .fieldSeparator(separator)
                    .allowExtraCharsAfterClosingQuote(true)
                    .build(CsvRecordHandler.of(handler -> handler.maxFields(maxCells)), line)
                    .iterator();
            return records.hasNext() ? records.next().getFields() : List.of();
        } catch (CsvParseException e) {
            throw new BadInput("the quotes are not as CSV has them");
        }
    }
}
