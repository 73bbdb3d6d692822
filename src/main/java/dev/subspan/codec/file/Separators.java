package dev.subspan.codec.file;

import dev.subspan.codec.text.Cells;
import dev.subspan.codec.text.Coordinates;
import dev.subspan.codec.text.Numbers;
import dev.subspan.codec.text.WrittenTime;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;

/** Finds what stands between a table's cells: the separator that leaves the most text as numbers. */
final class Separators {

    private static final char[] CANDIDATES = {'\t', ';', '|', ',', ' '};
    private static final int LINES_READ = 100;
    private static final int LINES_JUDGED = 12;
    private static final int BYTES_JUDGED = 1000;
    private static final int LAST_LINE_WEIGHT = 4;

    private Separators() {}

    /** Passes over Excel's {@code sep=;} line, if there is one, and no other. */
    static char find(Lines lines) throws IOException {
        // The last lines of the head are judged, as the first may be a title.
        Deque<byte[]> sample = new ArrayDeque<>();
        Head head = new Head(lines::wouldWait);
        lines.mark();
        for (int read = 0;
                read < LINES_READ && (read == 0 || head.wantsMore(lines.to - lines.from + 1)) && lines.next();
                read++) {
            if (read == 0 && lines.to - lines.from < 40 && lines.text().matches("(?i)\"?sep=[\t;|, ]\"?[,;]*")) {
                char declared = lines.text().charAt(lines.text().indexOf('=') + 1);
                lines.reset();
                lines.next();
                return declared;
            } else if (!lines.isBlank()
                    && !(lines.bytes[lines.from] == '(' && lines.text().matches("\\(\\d+ rows?.*\\)"))) {
                // A database client ends its table with a count of the rows.
                sample.addLast(
                        Arrays.copyOfRange(lines.bytes, lines.from, Math.min(lines.to, lines.from + BYTES_JUDGED)));
            }
            if (sample.size() > LINES_JUDGED) {
                sample.removeFirst();
            }
        }
        lines.reset();
        char best = ',';
        long bestScore = 0;
        for (char candidate : CANDIDATES) {
            long score = score(sample, candidate);
            // Spaces split at tabs too, and so always find a little more than tabs do.
            if (score > (candidate == ' ' && best == '\t' ? 2 : 1) * bestScore) {
                best = candidate;
                bestScore = score;
            }
        }
        return best;
    }

    private static long score(Deque<byte[]> sample, char separator) {
        Cells cells = new Cells(separator, BYTES_JUDGED + 1);
        long score = 0;
        for (byte[] line : sample) {
            // Quotes are dropped, so that a line that was cut short or is part of a cell can be judged too.
            byte[] bare = withoutQuotes(line, separator);
            cells.split(bare, 0, bare.length, '.');
            for (int i = 0; i < cells.count() && cells.count() > 1; i++) {
                String text = cells.text(i);
                boolean number = !Double.isNaN(cells.number(i))
                        || Numbers.isWritten(text)
                        || Units.isIn(text)
                        || !Double.isNaN(Coordinates.read(text))
                        || WrittenTime.isPlainlyOne(text)
                        || WrittenTime.isClock(text);
                score += number ? text.length() : 0;
            }
        }
        // In a short file a title may outweigh the rows, but it is never the last line.
        return cells.count() > 1 ? LAST_LINE_WEIGHT * score : score;
    }

    private static byte[] withoutQuotes(byte[] line, char separator) {
        byte[] bare = new byte[line.length];
        int length = 0;
        boolean quoted = false;
        for (byte b : line) {
            quoted ^= b == '"';
            if (b != '"') {
                bare[length++] = quoted && b == separator ? (byte) '0' : b;
            }
        }
        return Arrays.copyOf(bare, length);
    }
}
