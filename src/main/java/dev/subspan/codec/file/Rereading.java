package dev.subspan.codec.file;

import dev.subspan.codec.record.Row;
import dev.subspan.config.UsageException;
import java.io.EOFException;
import java.io.IOException;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** A second look at a file, from its start and without notes. */
record Rereading(Supplier<RowReader> opener) {

    /** Stops early at a bad row, which the first reader will meet in its turn. */
    void forEach(long mostRows, Consumer<Row> action) {
        try (RowReader reader = opener.get()) {
            Row row = reader.next();
            for (long count = 0; row != null && count < mostRows; count++) {
                action.accept(row);
                row = reader.next();
            }
        } catch (UsageException e) {
            if (e.getCause() instanceof IOException && !(e.getCause() instanceof EOFException)) {
                throw e;
            }
        }
    }
}
