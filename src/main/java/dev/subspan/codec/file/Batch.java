package dev.subspan.codec.file;

import dev.subspan.codec.record.Row;
import java.util.List;

/**
 * Rows that follow each other in a file.
 *
 * @param first the first row's number in the file, from 0
 * @param lines each row's line, or 0 where rows are not lines
 * @param order the rows' indices in the order in which a stream should see them
 * @param pause whether the file is a pipe that had no more to give just then
 */
public record Batch(long first, List<Row> rows, long[] lines, int[] order, boolean pause) {

    /** "line 7" or "row 6". */
    public String place(int index) {
        return lines[index] > 0 ? "line " + lines[index] : "row " + (first + index);
    }
}
