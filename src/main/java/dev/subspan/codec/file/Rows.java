package dev.subspan.codec.file;

import dev.subspan.codec.record.Row;
import java.io.Closeable;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** The rows of one kind of file. */
interface Rows extends Closeable {

    Rows NONE = new Rows() {
        @Override
        public @Nullable Row next() {
            return null;
        }

        @Override
        public String place() {
            return "";
        }
    };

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

    /** Whether rows get their {@link Row#pieces} from now on. They do at first, where they may be joined. */
    default void givePieces(boolean wanted) {}

    /** Refuses settings that name no column, once it is known that they cannot name tags. */
    default void checkNames() {}

    @Override
    default void close() throws IOException {}
}
