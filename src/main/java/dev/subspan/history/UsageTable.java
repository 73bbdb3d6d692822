package dev.subspan.history;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.ZoneId;
import org.jspecify.annotations.Nullable;

/** Usage as CSV, the same for a file and for a live stream. Time with no data has a row of its own, without an id. */
public final class UsageTable {

    /**
     * The columns that follow the first six.
     *
     * @param periods each period's start and end
     * @param streams the stream's name
     * @param untimed lengths in rows, for samples without times, whose seconds stay empty
     * @param distances how far an object came
     */
    public record Columns(boolean periods, boolean streams, boolean untimed, boolean distances) {}

    private final Table table = new Table();
    private final Columns columns;
    private final ZoneId zone;

    public UsageTable(Columns columns, ZoneId zone) {
        this.columns = columns;
        this.zone = zone;
        table.cells("cluster", "name", "total_seconds", "share", "visits", "median_seconds")
                .cellsIf(columns.periods(), "start", "end")
                .cellsIf(columns.streams(), "stream")
                .cellsIf(columns.untimed(), "rows", "median_rows")
                .cellsIf(columns.distances(), "distance")
                .endRow();
    }

    /** {@code timed} is false where rows stand in for milliseconds. */
    public void add(String stream, Usage usage, boolean timed) {
        String start = columns.periods() ? Table.time(usage.start(), zone) : null;
        String end = columns.periods() ? Table.time(usage.end(), zone) : null;
        for (Usage.Row row : usage.regimes()) {
            table.cells(row.cluster(), row.name(), timed ? Table.seconds(row.totalMillis()) : null)
                    .cells(share(row.share()), row.visits(), timed ? Table.seconds(row.medianMillis()) : null);
            endRow(start, end, stream, timed ? null : row, row.distance());
        }
        if (timed && usage.noDataMillis() > 0) {
            table.cells(null, "no data", Table.seconds(usage.noDataMillis()), null, null, null);
            endRow(start, end, stream, null, null);
        }
    }

    @Override
    public String toString() {
        return table.toString();
    }

    private void endRow(
            @Nullable String start,
            @Nullable String end,
            String stream,
            Usage.@Nullable Row inRows,
            @Nullable Double distance) {
        table.cellsIf(columns.periods(), start, end)
                .cellsIf(columns.streams(), stream)
                .cellsIf(
                        columns.untimed(),
                        inRows == null ? null : inRows.totalMillis(),
                        inRows == null ? null : inRows.medianMillis())
                .cellsIf(columns.distances(), Table.distance(distance))
                .endRow();
    }

    private static BigDecimal share(double share) {
        BigDecimal rounded =
                BigDecimal.valueOf(share).setScale(4, RoundingMode.HALF_EVEN).stripTrailingZeros();
        return rounded.setScale(Math.max(1, rounded.scale()));
    }
}
