package dev.subspan.codec.file;

import dev.subspan.codec.text.BadInput;
import dev.subspan.codec.text.Cells;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** A table's lines as cells, and where in the file each cell is. */
final class Grid {

    private static final int MOST_LINES_IN_CELL = 200;

    final Lines lines;
    final Cells cells;
    final char separator;

    /** The column being read, from 0, or -1 for the whole line. */
    int column = -1;

    /** Whether blocks of LabVIEW's settings are passed over. */
    boolean labView;

    private final long @Nullable [] lineOfColumn;

    /** A transposed table gives the line of the file that each of its columns came from. */
    Grid(Lines lines, char separator, int maxCells, long @Nullable [] lineOfColumn) {
        this.lines = lines;
        this.separator = separator;
        this.lineOfColumn = lineOfColumn;
        cells = new Cells(separator, maxCells);
    }

    /** Splits the next line that is not blank. */
    boolean next(char decimalMark) throws IOException {
        column = -1;
        do {
            if (!lines.next()) {
                return false;
            }
        } while (lines.isBlank() || (labView && LabView.skipBlock(lines)));
        for (int joined = 0; !cells.split(lines.bytes, lines.from, lines.to, decimalMark); joined++) {
            if (joined == MOST_LINES_IN_CELL || !lines.extend()) {
                throw new BadInput("a quote is never closed");
            }
        }
        return true;
    }

    /** Moves past the line with this number; 0 is none. */
    void skipThrough(long line) throws IOException {
        boolean more = line > 0;
        while (more && next('.')) {
            more = lines.number() < line;
        }
    }

    /** A line that starts with {@code #} is a comment, unless that is a cell such as {@code #N/A} or {@code #17}. */
    boolean isComment() {
        if (lines.bytes[lines.from] != '#') {
            return false;
        }
        String first = cells.text(0);
        return first.equals("#") || !first.matches("#[A-Z0-9/]+[!?]?") || cells.count() == 1;
    }

    boolean isTransposed() {
        return lineOfColumn != null;
    }

    String place() {
        return place(lines.number(), column);
    }

    String place(long line, int cell) {
        if (lineOfColumn == null) {
            return "line " + line + (cell < 0 ? "" : ", column " + (cell + 1));
        }
        return (cell < 0 || cell >= lineOfColumn.length ? "" : "line " + lineOfColumn[cell] + ", ") + "column " + line;
    }
}
