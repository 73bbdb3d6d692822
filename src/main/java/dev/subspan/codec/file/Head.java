package dev.subspan.codec.file;

import dev.subspan.codec.text.BadInput;
import dev.subspan.codec.text.Missing;
import dev.subspan.codec.text.Numbers;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The first lines of a table, from which its shape is learned before any row is given out. */
final class Head {

    private static final int MOST_LINES = 500;
    private static final int FEWEST_LINES = 20;
    private static final int USUAL_BYTES = 1 << 16;
    private static final int MOST_BYTES = 1 << 20;

    /**
     * One line that is not empty.
     *
     * @param numbers NaN where a cell is text or missing
     * @param words null where a cell is a plain number
     */
    record Line(
            long number,
            boolean comment,
            double[] numbers,
            @Nullable String[] words,
            boolean[] missing) {

        int count() {
            return numbers.length;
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
            if (word != null) {
                return word;
            }
            return Numbers.isWhole(numbers[cell])
                    ? Long.toString((long) numbers[cell])
                    : Double.toString(numbers[cell]);
        }
    }

    private Head() {}

    /** Reads ahead, and goes back. */
    static List<Line> read(Grid grid, Missing missing) throws IOException {
        List<Line> head = new ArrayList<>();
        long start = System.nanoTime();
        grid.lines.mark();
        try {
            while (head.size() < MOST_LINES && wantsMore(grid.lines, head.size(), start) && grid.next('.')) {
                if (grid.cells.filled() > 0) {
                    head.add(line(grid, missing));
                }
            }
        } catch (BadInput e) {
            // The rows before a bad line are still good; it is met again in its turn.
            if (head.stream().noneMatch(Line::hasNumber)) {
                throw e;
            }
        }
        grid.lines.reset();
        return head;
    }

    /** Whether to look at one more line, within bounds on memory and on the wait for a live pipe. */
    static boolean wantsMore(Lines lines, int read, long startNanos) {
        return read < 3
                || (lines.bytesSinceMark() < (read < FEWEST_LINES ? MOST_BYTES : USUAL_BYTES)
                        && !lines.isQuiet(startNanos));
    }

    private static Line line(Grid grid, Missing missing) {
        int count = grid.cells.count();
        Line line = new Line(
                grid.lines.number(), grid.isComment(), new double[count], new String[count], new boolean[count]);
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
}
