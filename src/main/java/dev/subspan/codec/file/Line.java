package dev.subspan.codec.file;

import dev.subspan.codec.text.Cell;
import dev.subspan.codec.text.Missing;
import dev.subspan.codec.text.Numbers;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One of a table's first rows, from which its shape is learned.
 *
 * @param numbers NaN where a cell is text or missing. Either decimal mark will do.
 * @param words null where a cell is a plain number
 */
record Line(
        long number,
        boolean comment,
        List<Cell> cells,
        double[] numbers,
        @Nullable String[] words,
        boolean[] missing) {

    /** The grid's current row. */
    static Line of(Grid grid, Missing missing) {
        int count = grid.cells.count();
        Line line = new Line(
                grid.line(),
                grid.isComment(),
                grid.cells.toList(),
                new double[count],
                new String[count],
                new boolean[count]);
        for (int i = 0; i < count; i++) {
            line.numbers[i] = grid.cells.number(i);
            if (Double.isNaN(line.numbers[i])) {
                String text = grid.cells.text(i);
                line.words[i] = text;
                line.missing[i] = missing.is(text);
                double value = line.missing[i] ? Double.NaN : Numbers.written(text, ',');
                line.numbers[i] = Double.isNaN(value) && !line.missing[i] ? Numbers.written(text, '.') : value;
            }
        }
        return line;
    }

    int count() {
        return numbers.length;
    }

    /** How many characters it takes as text. */
    int size() {
        return cells.stream().mapToInt(cell -> cell.text().length() + 1).sum();
    }

    int filled() {
        int filled = count();
        while (filled > 0 && "".equals(words[filled - 1])) {
            filled--;
        }
        return filled;
    }

    boolean isNumber(int cell) {
        return cell < count() && !Double.isNaN(numbers[cell]);
    }

    boolean isText(int cell) {
        return cell < count() && !isNumber(cell) && !missing[cell];
    }

    boolean hasNumber() {
        return IntStream.range(0, count()).anyMatch(this::isNumber);
    }

    String text(int cell) {
        String word = cell < count() ? words[cell] : "";
        return word != null ? word : Numbers.text(numbers[cell]);
    }

    List<String> texts() {
        return IntStream.range(0, count()).mapToObj(this::text).toList();
    }
}
