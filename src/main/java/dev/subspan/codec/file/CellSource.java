package dev.subspan.codec.file;

import dev.subspan.codec.text.Cells;
import java.io.IOException;

/** The rows of a table, in whatever way its file stores them. */
interface CellSource {

    /** Puts the next row into the cells, or returns false at the end. */
    boolean read(Cells cells, char decimalMark) throws IOException;

    /** The number of the latest row's line, from 1. */
    long line();

    /** Whether the latest row starts with a {@code #} that may mark a comment. */
    default boolean startsWithHash() {
        return false;
    }

    /** Whether the next row has yet to be written. */
    default boolean wouldWait() {
        return false;
    }
}
