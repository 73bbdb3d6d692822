package dev.subspan.codec.file;

import dev.subspan.codec.text.Names;
import dev.subspan.codec.text.Role;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Looks for a column that names machines whose rows are mixed in one table. */
final class StreamColumn {

    private static final int FEWEST_ROWS_EACH = 5;
    private static final int WIDEST = 200;
    private static final Pattern NAMES =
            Pattern.compile("mmsi|imo|imei|(machine|device|vehicle|vessel|asset|turbine)(_?(id|name))?");

    private StreamColumn() {}

    /** Its name says so, or the channels change far less from one of its rows to the next than from row to row. */
    static Optional<String> suggest(Columns columns, List<Line> head) {
        return IntStream.range(
                        0,
                        columns.stream.length > 0 || columns.point.length > 0 || columns.width > WIDEST
                                ? 0
                                : columns.width)
                .filter(i -> columns.role(i) == Role.BOOKKEEPING
                        || columns.role(i) == Role.ID
                        || (columns.role(i) == Role.CHANNEL && columns.get(i).isWhole()))
                .filter(i -> !Names.fold(columns.title(i)).equals("label"))
                .filter(i -> {
                    long names =
                            head.stream().map(line -> line.text(i)).distinct().count();
                    return names > 1
                            && (NAMES.matcher(Names.words(columns.title(i))).matches()
                                    || (FEWEST_ROWS_EACH * names <= head.size()
                                            && IntStream.of(columns.channels)
                                                    .anyMatch(channel -> channel != i
                                                            && 4 * change(head, channel, i)
                                                                    < change(head, channel, -1))));
                })
                .mapToObj(columns::title)
                .findFirst();
    }

    /** How far a channel moves in all, among the rows that agree in a column. */
    private static double change(List<Line> head, int channel, int column) {
        Map<String, Double> last = new HashMap<>();
        double sum = 0;
        int turns = 0;
        for (int i = 0; i < head.size(); i++) {
            String name = column < 0 ? "" : head.get(i).text(column);
            turns += column < 0 || i == 0 || !name.equals(head.get(i - 1).text(column)) ? 1 : 0;
            Double before =
                    head.get(i).isNumber(channel) ? last.put(name, head.get(i).numbers()[channel]) : null;
            sum += before == null ? 0 : Math.abs(head.get(i).numbers()[channel] - before);
        }
        // A mode or a label also parts the levels, but stays for many rows.
        return 2 * turns > head.size() ? sum : Double.NaN;
    }
}
