package dev.subspan.codec.file;

import dev.subspan.codec.text.BadInput;
import dev.subspan.codec.text.Cell;
import dev.subspan.codec.text.Cells;
import dev.subspan.codec.text.SafeText;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A table whose file knows its numbers from its text. Its header, columns and readings are judged as any table's. */
abstract class TypedTable implements CellSource, Closeable {

    private final String kind;

    TypedTable(String kind) {
        this.kind = kind;
    }

    /** Null at the end. */
    abstract @Nullable List<Cell> nextRow() throws IOException;

    /** The share of the rows that has been read, or NaN. */
    double progress() {
        return Double.NaN;
    }

    @Override
    public final boolean read(Cells cells, char decimalMark) {
        try {
            List<Cell> row = nextRow();
            if (row != null) {
                cells.load(row, decimalMark);
            }
            return row != null;
        } catch (IOException | RuntimeException e) {
            throw damaged(kind, e);
        }
    }

    /** A heading may be wrapped over several lines. */
    static Cell text(String text) {
        return Cell.of(text.replace('\n', ' ').replace('\r', ' ').replace('\0', ' '));
    }

    /** The libraries report damage with all kinds of exception. */
    static BadInput damaged(String kind, Throwable failure) {
        Throwable cause = failure;
        while (cause.getCause() != null && !(cause instanceof BadInput)) {
            cause = cause.getCause();
        }
        return cause instanceof BadInput bad
                ? bad
                : new BadInput("this " + kind + " is damaged or cut short"
                        + (cause.getMessage() == null ? "" : ": " + SafeText.quoted(cause.getMessage())));
    }
}
