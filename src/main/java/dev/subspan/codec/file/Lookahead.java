package dev.subspan.codec.file;

import dev.subspan.codec.record.Row;
import dev.subspan.codec.text.BadInput;
import dev.subspan.engine.Sample;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Rows that can be looked at before they are given out. A bad row is met in its turn, after those before it. */
class Lookahead implements Rows {

    /** So many rows, or so many values, show a file's order and its angles. */
    private static final int HEAD_ROWS = 20_000;

    private static final int HEAD_VALUES = 100_000;

    private record Held(Row row, long line, String place) {}

    final Rows rows;
    private final Deque<Held> held = new ArrayDeque<>();
    private final PipeWait wait = new PipeWait(500);
    private @Nullable Held current;
    private @Nullable Exception failure;
    private boolean ended;

    Lookahead(Rows rows) {
        this.rows = rows;
    }

    /** One more row, or null at the end or at a bad one. */
    @Nullable
    Row peek() {
        int before = held.size();
        advance();
        return held.size() > before ? held.getLast().row : null;
    }

    /** Reads on, and holds what that gives. Returns false at the end. */
    boolean step() throws IOException {
        Row row = rows.next();
        if (row != null) {
            held.add(new Held(row, rows.line(), rows.place()));
        }
        return row != null;
    }

    final void hold(Row row, long line) {
        held.add(new Held(row, line, line > 0 ? "line " + line : ""));
    }

    /** Reads on until a row is held. Unless it {@code waits}, it stops at a pipe that has gone quiet. */
    final void fill(boolean waits) {
        while (held.isEmpty() && !ended && (waits || !rows.wouldWait())) {
            advance();
        }
    }

    private void advance() {
        try {
            ended = ended || !step();
        } catch (BadInput | IOException e) {
            ended = true;
            failure = e;
        }
    }

    /** Whether there is nothing to be read beyond the rows that are held. */
    boolean hasEnded() {
        return ended;
    }

    /** Whether looking further would hold back the rows that a live pipe has sent. */
    boolean isQuiet() {
        return !held.isEmpty() && wait.staysIdle(rows::wouldWait);
    }

    /** The first rows, as far as a pipe has sent them. Bare numbers have neither an order nor names to judge. */
    List<Row> head(boolean pipe) {
        Row row = held.isEmpty() ? peek() : held.getFirst().row;
        int most = row != null
                        && row.reading() instanceof Sample sample
                        && (sample.channels() != null || sample.timestamp() != null)
                ? Math.min(HEAD_ROWS, HEAD_VALUES / Math.max(1, sample.values().length))
                : 0;
        while (held.size() < most && !ended && !(pipe && rows.wouldWait())) {
            advance();
        }
        return held.stream().map(Held::row).toList();
    }

    /** What a subclass makes of each row as it is given out. */
    Row pass(Row row) {
        return row;
    }

    @Override
    public @Nullable Row next() throws IOException {
        Row row = take();
        return row == null ? null : pass(row);
    }

    private @Nullable Row take() throws IOException {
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
