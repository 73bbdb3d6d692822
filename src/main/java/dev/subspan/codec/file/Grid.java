package dev.subspan.codec.file;

import dev.subspan.codec.text.BadInput;
import dev.subspan.codec.text.Cells;
import dev.subspan.codec.text.Missing;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A table's rows as cells, and where in the file each cell is. Its first rows can be looked at before they are read. */
final class Grid {

    final Cells cells;
    final char separator;

    /** The column being read, from 0, or -1 for the whole line. */
    int column = -1;

    private final CellSource source;
    private final long @Nullable [] lineOfColumn;
    private final Deque<Line> ahead = new ArrayDeque<>();
    private @Nullable Line current;
    private @Nullable BadInput failure;

    /** A transposed table gives the line of the file that each of its columns came from. */
    Grid(CellSource source, char separator, int maxCells, long @Nullable [] lineOfColumn) {
        this.source = source;
        this.separator = separator;
        this.lineOfColumn = lineOfColumn;
        cells = new Cells(separator, maxCells);
    }

    /** Moves to the next row that is not empty. */
    boolean next(char decimalMark) throws IOException {
        column = -1;
        current = ahead.poll();
        if (current != null) {
            cells.load(current.cells(), decimalMark);
            return true;
        } else if (failure != null) {
            throw failure;
        }
        while (source.read(cells, decimalMark)) {
            if (cells.filled() > 0) {
                return true;
            }
        }
        return false;
    }

    /** The rows from the current one on, as many as show the table's shape. {@link #next} then gives them again. */
    List<Line> head(Missing missing) throws IOException {
        Head head = new Head(this::wouldWait);
        List<Line> lines = new ArrayList<>();
        cells.load(cells.toList(), '.');
        try {
            do {
                lines.add(Line.of(this, missing));
            } while (head.wantsMore(lines.get(lines.size() - 1).size()) && next('.'));
        } catch (BadInput e) {
            if (lines.stream().noneMatch(Line::hasNumber)) {
                throw e;
            }
            // The rows before a bad line are still good.
            failure = e;
        }
        for (int i = lines.size() - 1; i >= 0; i--) {
            ahead.addFirst(lines.get(i));
        }
        return lines;
    }

    /** Drops the rows of the head up to the line with this number. */
    void skipThrough(long line) {
        ahead.removeIf(row -> row.number() <= line);
    }

    /** A line that starts with {@code #} is a comment, unless that is a cell such as {@code #N/A} or {@code #17}. */
    boolean isComment() {
        return current != null
                ? current.comment()
                : source.startsWithHash()
                        && (cells.count() == 1 || !cells.text(0).matches("#[A-Z0-9/]+[!?]?"));
    }

    boolean isTransposed() {
        return lineOfColumn != null;
    }

    long line() {
        return current != null ? current.number() : source.line();
    }

    boolean wouldWait() {
        return ahead.isEmpty() && source.wouldWait();
    }

    String place() {
        return place(line(), column);
    }

    String place(long line, int cell) {
        if (lineOfColumn == null) {
            return "line " + line + (cell < 0 ? "" : ", column " + (cell + 1));
        }
        return (cell < 0 || cell >= lineOfColumn.length ? "" : "line " + lineOfColumn[cell] + ", ") + "column " + line;
    }
}
