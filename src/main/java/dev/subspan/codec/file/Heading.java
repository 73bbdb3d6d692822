package dev.subspan.codec.file;

import dev.subspan.codec.text.BadInput;
import dev.subspan.codec.text.Hint;
import dev.subspan.codec.text.Names;
import dev.subspan.codec.text.Times;
import dev.subspan.codec.text.WrittenTime;
import dev.subspan.config.FileSettings.Header;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Tells a table's title, header and units from its rows, by what they hold where the rows hold numbers. */
final class Heading {

    private static final int FEWEST_RISING_NAMES = 8;
    private static final Set<String> TOTALS = Set.of("total", "totals", "grand total", "sum", "summe", "gesamt");
    private static final int LONGEST_TOTAL = 12;
    private static final Pattern SUMMARY =
            Pattern.compile("(?i)(min|max|minimum|maximum|avg|average|mean|median|mittelwert|count|std ?dev)\\.?:?");

    private final List<Line> head;
    private final int[] numeric;
    private final int width;

    /** With the empty ones at their ends, as under a column of remarks. */
    private final int cells;

    private final int header;
    private final int firstRow;

    /** {@code label} is a name that the header must have, or empty. */
    Heading(List<Line> head, Header setting, String label) {
        this.head = head;
        List<Line> rows = head.stream()
                .filter(line -> !line.comment() && line.hasNumber())
                .toList();
        List<Line> tail = rows.subList(rows.size() / 2, rows.size());
        width = tail.stream().mapToInt(Line::filled).max().orElse(0);
        cells = tail.stream().mapToInt(Line::count).min().orElse(0);
        numeric =
                IntStream.range(0, width).filter(cell -> isNumeric(tail, cell)).toArray();
        int ofReadings = setting == Header.NO ? -1 : headerOfWordedReadings();
        if (ofReadings >= 0) {
            header = ofReadings;
            firstRow = header + 1;
            return;
        }
        if (numeric.length == 0) {
            throw new BadInput(
                    head.size() == 1
                            ? "there is a header, but no row of numbers"
                            : "no column holds numbers; if the cells are split wrongly, give --separator");
        }
        int firstFull = 0;
        while (firstFull < head.size() - 1 && !isFullRow(head.get(firstFull))) {
            firstFull++;
        }
        int found = setting == Header.NO ? -1 : bestHeader(firstFull, Names.fold(label));
        if (found < 0 && (setting == Header.YES || (setting == Header.AUTO && isHeaderOfNumbers(firstFull)))) {
            found = firstFull;
        }
        header = found;
        int first = header + 1;
        while (first < head.size() && setting != Header.NO && isAbove(head.get(first), first < firstFull)) {
            first++;
        }
        firstRow = first;
    }

    /** The columns' names, or null without a header. */
    @Nullable
    List<String> names() {
        if (header < 0) {
            return null;
        }
        List<String> names = names(head.get(header));
        // R writes no name above its row names.
        if (names.size() == width - 1 && rows().stream().allMatch(row -> row.count() >= width) && hasRowNames()) {
            names.add(0, "");
        }
        while (names.size() > width && names.get(names.size() - 1).isEmpty()) {
            names.remove(names.size() - 1);
        }
        return names;
    }

    List<Line> rows() {
        boolean total = mayHaveTotal();
        return head.subList(firstRow, head.size()).stream()
                .filter(line -> !line.comment() && !(total && line.isText(0) && isTotal(line.text(0))))
                .toList();
    }

    /** Whether a row that starts with "Total" is a spreadsheet's sum, and not one of many such rows. */
    boolean mayHaveTotal() {
        return head.stream()
                        .filter(line -> line.isText(0) && isTotal(line.text(0)))
                        .count()
                <= 1;
    }

    static boolean isTotal(String cell) {
        return cell.length() <= LONGEST_TOTAL
                && TOTALS.contains(Names.fold(cell).replace(":", ""));
    }

    /** Under a column of times, where no such word can be the name of a row. */
    static boolean isSummary(String cell) {
        return !cell.isEmpty()
                && Character.isLetter(cell.charAt(0))
                && (isTotal(cell) || SUMMARY.matcher(cell).matches());
    }

    /** The title and the units. */
    List<Line> passedOver() {
        return IntStream.range(0, firstRow)
                .filter(i -> i != header && !head.get(i).comment())
                .mapToObj(head::get)
                .toList();
    }

    /** The number of the last line above the rows, or 0. */
    long lastLineAbove() {
        return firstRow == 0 ? 0 : head.get(firstRow - 1).number();
    }

    /** Readings may start with tags whose values are words, as "on" and "off" are. Then only the names show the header. */
    private int headerOfWordedReadings() {
        int first = 0;
        while (first < head.size() - 1 && head.get(first).comment()) {
            first++;
        }
        Line line = head.get(first);
        if (line.hasNumber() || first == head.size() - 1 || !Hint.areOfReadings(names(line))) {
            return -1;
        }
        boolean others = IntStream.of(numeric)
                .anyMatch(i -> Hint.of(line.text(i)) == Hint.VALUE || Hint.of(line.text(i)) == Hint.NONE);
        return others ? -1 : first;
    }

    private static boolean isNumeric(List<Line> lines, int cell) {
        int numbers = 0;
        int texts = 0;
        for (Line line : lines) {
            numbers += line.isNumber(cell) ? 1 : 0;
            texts += line.isText(cell) ? 1 : 0;
        }
        return numbers > 0 && numbers >= texts;
    }

    private int numbers(Line line) {
        return (int) IntStream.of(numeric).filter(line::isNumber).count();
    }

    private int texts(Line line) {
        return (int) IntStream.of(numeric).filter(line::isText).count();
    }

    private boolean isFullRow(Line line) {
        return !line.comment() && 2 * numbers(line) > numeric.length;
    }

    /** Of the lines of text above the first full row, the one most like a header. Units come after theirs. */
    private int bestHeader(int firstFull, String label) {
        int best = -1;
        long bestRank = -1;
        for (int i = 0; i < firstFull; i++) {
            Line line = head.get(i);
            List<String> names = names(line).stream().map(Names::fold).toList();
            int filled = line.filled() - (line.count() - names.size());
            boolean fits = filled >= width && (!line.comment() || filled == width);
            boolean worded = texts(line) > numbers(line) && 2 * texts(line) > numeric.length;
            if (line.comment()
                    ? fits && width > 1
                    : !isDatedLikeARow(line) && (worded || (fits && texts(line) > 0 && !isRowWithText(line)))) {
                long rank = (!label.isEmpty() && names.contains(label) ? 4L << 32 : 0)
                        + (line.comment() ? 0 : 2L << 32)
                        + (filled == width || filled == width - 1 || filled == cells ? 1L << 32 : 0)
                        + names.stream()
                                .filter(name -> !name.isEmpty())
                                .distinct()
                                .count()
                        + (names.get(0).isEmpty() ? 1 : 0);
                // A logger's station line may be as wide as the header, but has serial numbers in it.
                rank = 2 * rank + (line.hasNumber() ? 0 : 1);
                boolean apart = i > 0 && line.number() > head.get(i - 1).number() + 1;
                if (rank > bestRank || (rank == bestRank && (apart || line.comment()))) {
                    best = i;
                    bestRank = rank;
                }
            }
        }
        return best;
    }

    /** Text beside numbers is a bad row, unless the numbers count from 0, as pandas names columns. */
    private boolean isRowWithText(Line line) {
        return line.hasNumber() && !countsFrom(line, 0);
    }

    /** Such as pandas' 0,1,2 or a spectrum's wavelengths. */
    private boolean isHeaderOfNumbers(int index) {
        Line line = head.get(index);
        List<Line> below = head.subList(index + 1, head.size());
        if (below.isEmpty()
                || !rises(line)
                || 2 * below.stream().filter(this::rises).count() > below.size()) {
            return false;
        }
        boolean hasRowLabelCell = texts(line) > 0 || line.text(0).isEmpty();
        if (countsFrom(line, 0)
                && (hasRowLabelCell || numbers(line) > 2 || below.stream().noneMatch(Heading::isWhole))) {
            return true;
        } else if (hasRowLabelCell && (countsFrom(line, 1) || numbers(line) >= FEWEST_RISING_NAMES)) {
            return true;
        } else if (numbers(line) >= FEWEST_RISING_NAMES
                && below.size() > 2
                && below.stream().noneMatch(this::rises)) {
            throw new BadInput("line " + line.number()
                    + " holds rising numbers, which may be names or a row; give --header yes or --header no");
        }
        return false;
    }

    private static boolean isWhole(Line line) {
        return IntStream.range(0, line.count()).filter(line::isNumber).allMatch(i -> line.numbers()[i] % 1 == 0);
    }

    private boolean rises(Line line) {
        double[] values = values(line);
        return values.length > 1 && IntStream.range(1, values.length).allMatch(i -> values[i] > values[i - 1]);
    }

    private boolean countsFrom(Line line, int first) {
        double[] values = values(line);
        return values.length > 1 && IntStream.range(0, values.length).allMatch(i -> values[i] == first + i);
    }

    private double[] values(Line line) {
        return IntStream.of(numeric)
                .filter(line::isNumber)
                .mapToDouble(i -> line.numbers()[i])
                .toArray();
    }

    /** Whether a line after the header holds units, or, where there is no header, a title. */
    private boolean isAbove(Line line, boolean beforeFullRow) {
        if (line.comment() || !beforeFullRow || isDatedLikeARow(line)) {
            return line.comment();
        } else if (header < 0) {
            return numbers(line) == 0 ? !line.missing()[0] : line.isText(0) && line.filled() < width && texts(line) > 0;
        }
        // Dashes stand for no unit, or underline the header. A row of missing values would fill its other cells.
        boolean ruler =
                IntStream.range(0, line.filled()).allMatch(i -> line.text(i).matches("[-+=]*|\\[-]"));
        return ruler
                || (texts(line) > numbers(line) && Arrays.stream(values(line)).allMatch(unit -> unit == 1));
    }

    /** A row of words, such as an event or the state of a switch, has its time where the other rows have theirs. */
    private boolean isDatedLikeARow(Line line) {
        Line last = head.get(head.size() - 1);
        return line.count() == last.count()
                && IntStream.range(0, line.count())
                        .anyMatch(i -> Stream.of(line, last)
                                .allMatch(each -> each.isNumber(i)
                                        ? Times.isRecent(each.numbers()[i])
                                        : WrittenTime.isPlainlyOne(each.text(i))));
    }

    private boolean hasRowNames() {
        List<Line> rows = rows();
        return rows.stream().allMatch(row -> row.isText(0))
                || IntStream.range(0, rows.size()).allMatch(i -> rows.get(i).numbers()[0] == i + 1);
    }

    /** NumPy writes its header as a comment. */
    private List<String> names(Line line) {
        List<String> names = new ArrayList<>(line.texts());
        if (line.comment()) {
            names.set(0, Names.trim(names.get(0).substring(1)));
            if (names.get(0).isEmpty() && names.size() > width && line.filled() > width) {
                names.remove(0);
            }
        }
        return names;
    }
}
