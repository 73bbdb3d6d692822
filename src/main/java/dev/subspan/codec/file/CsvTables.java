package dev.subspan.codec.file;

import dev.subspan.codec.record.Row;
import dev.subspan.codec.text.BadInput;
import dev.subspan.codec.text.Hint;
import dev.subspan.codec.text.Missing;
import dev.subspan.config.InputSettings;
import dev.subspan.config.Settings;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A table; or several tables of readings, one after another and each under its own header, as Influx exports them. */
final class CsvTables implements Rows {

    private final Grid grid;
    private final Settings settings;
    private final FileClock times;
    private final Notes notes;
    private CsvRows table;

    CsvTables(Grid grid, List<Line> head, Settings settings, FileClock times, Notes notes) {
        this.times = times;
        this.grid = grid;
        this.settings = settings;
        this.notes = notes;
        table = new CsvRows(grid, firstTable(head), settings, times, notes);
    }

    @Override
    public @Nullable Row next() throws IOException {
        Row row = table.next();
        while (row == null && table.isAtOtherHeader()) {
            long header = grid.line();
            List<Line> head = grid.head(new Missing(settings.get(InputSettings.MISSING)));
            table = new CsvRows(grid, firstTable(head), settings, times, notes);
            row = table.next();
            if (table.isAtOtherHeader() && grid.line() == header) {
                throw new BadInput("this is the header of another table, which cannot be read");
            }
        }
        return row;
    }

    @Override
    public String place() {
        return table.place();
    }

    @Override
    public long line() {
        return table.line();
    }

    @Override
    public boolean wouldWait() {
        return table.wouldWait();
    }

    @Override
    public void givePieces(boolean wanted) {
        table.givePieces(wanted);
    }

    @Override
    public void checkNames() {
        table.checkNames();
    }

    private static List<Line> firstTable(List<Line> head) {
        boolean headed = false;
        boolean filled = false;
        for (int i = 0; i < head.size(); i++) {
            Line line = head.get(i);
            boolean header = !line.comment() && !line.hasNumber() && Hint.areOfReadings(line.texts());
            if (header && filled) {
                return head.subList(0, i);
            }
            filled |= headed && line.hasNumber();
            headed |= header;
        }
        return head;
    }
}
