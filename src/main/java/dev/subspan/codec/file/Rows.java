package dev.subspan.codec.file;

import dev.subspan.codec.record.Row;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** The rows of one kind of file. */
interface Rows {

    /** The next row, or null at the end. {@code BadInput} is about the {@link #place}. */
    @Nullable
    Row next() throws IOException;

    /** Where the reader stands, in words: "line 7, column 3". */
    String place();

    /** The line of the last row, or 0 where rows are not lines. */
    default long line() {
        return 0;
    }

    /** Whether the next row has yet to be written. */
    default boolean wouldWait() {
        return false;
    }
}
