package dev.subspan.codec.file;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.subspan.codec.file.Head.Line;
import dev.subspan.codec.text.BadInput;
import dev.subspan.codec.text.Cells;
import dev.subspan.codec.text.Limits;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Enumeration;
import java.util.List;
import java.util.stream.LongStream;

/** Turns a table over in memory, as text, so that it is then read like any other. */
final class Transposer {

    private static final int NO_LIMIT = 1 << 30;

    private Transposer() {}

    static Grid turn(Grid grid, List<Line> head, int maxChannels, Notes notes) throws IOException {
        int usual = head.subList(head.size() / 2, head.size()).stream()
                .mapToInt(Line::filled)
                .max()
                .orElse(0);
        // A title fills few cells, and has no number unless it is the line of sizes in a GCT file.
        List<Line> title = head.stream()
                .takeWhile(line ->
                        line.comment() || line.count() < usual - 1 || (2 * line.filled() <= usual && line.filled() < 3))
                .toList();
        notes.passedOver(title.stream()
                .filter(line -> !line.comment())
                .map(line -> grid.place(line.number(), -1))
                .toList());
        grid.skipThrough(title.isEmpty() ? 0 : title.get(title.size() - 1).number());
        int width = Math.max(
                usual, title.size() < head.size() ? head.get(title.size()).filled() : 0);
        Deque<ByteArrayOutputStream> columns = new ArrayDeque<>();
        LongStream.Builder lineOfColumn = LongStream.builder();
        for (int count = 0; grid.next('.'); ) {
            if (grid.cells.filled() == 0 || grid.isComment()) {
                continue;
            } else if (count > 0 && Heading.isTotal(grid.cells.text(0))) {
                notes.aside(grid.place(), "passed over a row of totals");
                continue;
            } else if (count == maxChannels) {
                throw Limits.tooWide(maxChannels);
            }
            while (columns.size() < width) {
                columns.add(new ByteArrayOutputStream());
            }
            append(grid, columns, count++ == 0);
            lineOfColumn.add(grid.lines.number());
        }
        Lines lines = new Lines(joined(columns), NO_LIMIT, () -> false, () -> {});
        return new Grid(
                lines, separator(grid), maxChannels, lineOfColumn.build().toArray());
    }

    private static char separator(Grid grid) {
        return grid.separator == ' ' ? '|' : grid.separator;
    }

    private static void append(Grid grid, Deque<ByteArrayOutputStream> columns, boolean first) {
        Cells cells = grid.cells;
        // R writes no name above its row names.
        int cell = first && cells.count() == columns.size() - 1 && Double.isNaN(cells.number(0)) ? -1 : 0;
        if (cells.count() - cell < columns.size() || cells.filled() > columns.size()) {
            throw new BadInput("other lines have " + columns.size() + " cells, but this has " + cells.count());
        }
        for (ByteArrayOutputStream column : columns) {
            String text = cell < 0 ? "" : cells.text(cell);
            boolean plain = cell < 0 || !Double.isNaN(cells.number(cell)) || text.isEmpty();
            if (!first) {
                column.write(separator(grid));
            }
            String safe = plain ? text : text.replace('\n', ' ').replace('\r', ' ');
            boolean quote =
                    !plain && (safe.indexOf(separator(grid)) >= 0 || safe.indexOf('"') >= 0 || safe.startsWith("#"));
            column.writeBytes((quote ? '"' + safe.replace("\"", "\"\"") + '"' : safe).getBytes(UTF_8));
            cell++;
        }
    }

    /** Each column is let go once it has been read. */
    @SuppressWarnings("JdkObsolete")
    private static InputStream joined(Deque<ByteArrayOutputStream> columns) {
        return new SequenceInputStream(new Enumeration<InputStream>() {
            @Override
            public boolean hasMoreElements() {
                return !columns.isEmpty();
            }

            @Override
            public InputStream nextElement() {
                ByteArrayOutputStream column = columns.remove();
                column.write('\n');
                return new ByteArrayInputStream(column.toByteArray());
            }
        });
    }
}
