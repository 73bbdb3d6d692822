package dev.subspan.codec.file;

import dev.subspan.codec.record.Row;
import dev.subspan.codec.text.BadInput;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Rows that can be looked at before they are given out. A bad row is met in its turn, after those before it. */
final class Lookahead implements Rows {

    /** In all, so long is waited for a pipe that has gone quiet. */
    private static final int PATIENCE_MILLIS = 500;

    private static final int POLL_MILLIS = 10;

    private record Held(Row row, long line, String place) {}

    private final Rows rows;
    private final Deque<Held> held = new ArrayDeque<>();
    private @Nullable Held current;
    private @Nullable Exception failure;
    private boolean ended;
    private int waited;

    Lookahead(Rows rows) {
        this.rows = rows;
    }

    /** One more row, or null at the end or at a bad one. */
    @Nullable
    Row peek() {
        try {
            Row row = ended ? null : rows.next();
            ended = row == null;
            if (row != null) {
                held.add(new Held(row, rows.line(), rows.place()));
            }
            return row;
        } catch (BadInput | IOException e) {
            ended = true;
            failure = e;
            return null;
        }
    }

    /** Whether there is nothing to be read beyond the rows that are held. */
    boolean hasEnded() {
        return ended;
    }

    /** Whether looking further would hold back the rows that a live pipe has sent. */
    boolean isQuiet() {
        try {
            for (; !held.isEmpty() && rows.wouldWait() && waited < PATIENCE_MILLIS; waited += POLL_MILLIS) {
                Thread.sleep(POLL_MILLIS);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        return !held.isEmpty() && rows.wouldWait();
    }

    List<Row> held() {
        return held.stream().map(Held::row).toList();
    }

    @Override
    public @Nullable Row next() throws IOException {
        current = held.poll();
        if (current != null) {
            return current.row;
        } else if (failure instanceof IOException io) {
            throw io;
        } else if (failure instanceof BadInput bad) {
            throw bad;
        }
        return ended ? null : rows.next();
    }

    @Override
    public String place() {
        return current == null ? rows.place() : current.place;
    }

    @Override
    public long line() {
        return current == null ? rows.line() : current.line;
    }

    @Override
    public boolean wouldWait() {
        return held.isEmpty() && !ended && rows.wouldWait();
    }

    @Override
    public void close() throws IOException {
        rows.close();
    }
}
