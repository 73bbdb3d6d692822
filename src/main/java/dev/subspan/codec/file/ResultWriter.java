package dev.subspan.codec.file;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.subspan.codec.text.SafeText;
import dev.subspan.engine.Answer;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.List;

/** Writes {@code row,cluster,status,score} and any further columns as CSV. Rows count from 0. */
public final class ResultWriter {

    private static final int FLUSH_AT = 1 << 16;
    private static final int SCALE = 10_000;

    private final OutputStream out;
    private final StringBuilder text = new StringBuilder(FLUSH_AT + 256);
    private long row;

    /** The caller flushes this writer at the end, and closes the stream. */
    public ResultWriter(OutputStream out, List<String> extraColumns) {
        this.out = out;
        text.append("row,cluster,status,score");
        endLine(extraColumns.toArray(String[]::new));
    }

    /** Writes the next row. A negative cluster and a NaN score are left empty. The extra cells are text. */
    public void write(int cluster, Answer.Status status, double score, String... extra) {
        text.append(row++).append(',');
        if (cluster >= 0) {
            text.append(cluster);
        }
        text.append(
                switch (status) {
                    case WARMING -> ",warming,";
                    case ASSIGNED -> ",assigned,";
                    case OUTLIER -> ",outlier,";
                    case REJECTED -> ",rejected,";
                });
        if (score >= 0 && score < 1e12) {
            appendFixed(score);
        } else if (!Double.isNaN(score)) {
            text.append(score);
        }
        endLine(extra);
    }

    public void flush() {
        try {
            out.write(text.toString().getBytes(UTF_8));
            out.flush();
            text.setLength(0);
        } catch (IOException e) {
            throw new UncheckedIOException("cannot write the results: " + e.getMessage(), e);
        }
    }

    private void appendFixed(double score) {
        // Rounding must not bring an outlier's score down to 1.
        long scaled = Math.max(Math.round(score * SCALE), score > 1 ? SCALE + 1 : 0);
        text.append(scaled / SCALE);
        int point = text.length();
        text.append(SCALE + scaled % SCALE).setCharAt(point, '.');
    }

    private void endLine(String[] extra) {
        for (String cell : extra) {
            text.append(',').append(SafeText.csvCell(cell));
        }
        text.append('\n');
        if (text.length() >= FLUSH_AT) {
            flush();
        }
    }
}
