package dev.subspan.codec.file;

import dev.subspan.codec.record.Row;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Rows that stand one for one for those of another reader. */
abstract class RowsFilter implements Rows {

    private final Rows rows;

    RowsFilter(Rows rows) {
        this.rows = rows;
    }

    abstract Row pass(Row row);

    @Override
    public final @Nullable Row next() throws IOException {
        Row row = rows.next();
        return row == null ? null : pass(row);
    }

    @Override
    public final String place() {
        return rows.place();
    }

    @Override
    public final long line() {
        return rows.line();
    }

    @Override
    public final boolean wouldWait() {
        return rows.wouldWait();
    }

    @Override
    public final void close() throws IOException {
        rows.close();
    }
}
