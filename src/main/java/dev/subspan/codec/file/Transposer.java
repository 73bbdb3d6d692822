package dev.subspan.codec.file;

import dev.subspan.codec.text.BadInput;
import dev.subspan.codec.text.Cell;
import dev.subspan.codec.text.Cells;
import dev.subspan.codec.text.Limits;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** A table that is turned over in memory, so that each of its columns is read as a row. */
final class Transposer implements CellSource {

    /** The cells of each column, with a zero before each. A string a cell would take ten times the memory. */
    private final Deque<StringBuilder> columns = new ArrayDeque<>();

    private long line;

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
        Transposer turned = new Transposer();
        Stream.generate(StringBuilder::new).limit(width).forEach(turned.columns::add);
        LongStream.Builder lineOfColumn = LongStream.builder();
        for (int count = 0; grid.next('.'); ) {
            if (grid.isComment()) {
                continue;
            } else if (count > 0 && Heading.isTotal(grid.cells.text(0))) {
                notes.sayAt(grid.place(), "passed over a row of totals");
                continue;
            } else if (count == maxChannels) {
                throw Limits.tooWide(maxChannels);
            }
            turned.append(grid.cells, count++ == 0);
            lineOfColumn.add(grid.line());
        }
        return new Grid(
                turned, grid.separator, maxChannels, lineOfColumn.build().toArray());
    }

    @Override
    public boolean read(Cells cells, char decimalMark) {
        StringBuilder column = columns.poll();
        if (column != null) {
            line++;
            cells.load(
                    Arrays.stream(column.toString().split("\0", -1))
                            .skip(1)
                            .map(Cell::of)
                            .toList(),
                    decimalMark);
        }
        return column != null;
    }

    @Override
    public long line() {
        return line;
    }

    private void append(Cells cells, boolean first) {
        // R writes no name above its row names.
        int cell = first && cells.count() == columns.size() - 1 && Double.isNaN(cells.number(0)) ? -1 : 0;
        if (cells.count() - cell < columns.size() || cells.filled() > columns.size()) {
            throw new BadInput("other lines have " + columns.size() + " cells, but this has " + cells.count());
        }
        for (StringBuilder column : columns) {
            column.append('\0')
                    .append(cell < 0 ? "" : cells.text(cell).replace('\n', ' ').replace('\r', ' '));
            cell++;
        }
    }
}
