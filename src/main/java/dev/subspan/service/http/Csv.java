package dev.subspan.service.http;

import dev.subspan.engine.Deviation;
import dev.subspan.history.Table;
import dev.subspan.service.api.HistoryApi;
import dev.subspan.view.Signal;
import dev.subspan.view.Thinner;
import java.time.ZoneId;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Segments, events and signals as tables. Times are ISO 8601. */
final class Csv {

    static final String TYPE = "text/csv";

    private Csv() {}

    /** People sum a table's rows, so its times are cut to the range, and to what later segments have left. */
    static Reply segments(List<HistoryApi.Stretch> segments, HistoryApi.Range range, ZoneId zone) {
        boolean moves = segments.stream().anyMatch(each -> each.distance() != null);
        Table table = new Table()
                .cells("cluster", "name", "previous", "position", "samples", "start", "end", "merged_into", "seconds")
                .cellsIf(moves, "distance")
                .endRow();
        for (HistoryApi.Stretch each : segments) {
            Long from = each.from();
            Long until = each.until();
            Long end = each.end();
            if (from != null && until != null) {
                end = end != null
                        ? Long.valueOf(Math.max(from, Math.min(end, until)))
                        : until == range.end() ? until : null;
            } else if (end != null) {
                continue;
            }
            long start = Math.min(range.end(), Math.max(each.start(), from == null ? range.start() : from));
            table.cells(each.cluster(), each.name(), each.previous(), each.position(), each.samples())
                    .cells(time(end == null ? start : Math.min(start, end), zone), time(end, zone))
                    .cells(each.mergedInto(), Table.seconds(each.millis()))
                    .cellsIf(moves, Table.distance(each.distance()))
                    .endRow();
        }
        return Reply.text(TYPE, table.toString());
    }

    static Reply events(List<HistoryApi.PastEvent> events, ZoneId zone) {
        Table table = new Table()
                .cells("time", "type", "clusters", "detail", "channels", "written", "position")
                .endRow();
        for (HistoryApi.PastEvent each : events) {
            String clusters = each.clusters().stream().map(String::valueOf).collect(Collectors.joining(";"));
            String channels = each.channels().stream().map(Deviation::describe).collect(Collectors.joining("; "));
            table.cells(time(each.time(), zone), each.type(), clusters, each.detail(), channels)
                    .cells(time(each.timestamp(), zone), each.position())
                    .endRow();
        }
        return Reply.text(TYPE, table.toString());
    }

    /** A column for each channel, or where it is thinned, two. */
    static Reply signal(Signal signal, ZoneId zone) {
        Table table = new Table().cells("timestamp");
        for (Thinner.Channel channel : signal.channels()) {
            table.cellsIf(signal.thinned(), channel.name() + " min", channel.name() + " max")
                    .cellsIf(!signal.thinned(), channel.name());
        }
        table.endRow();
        for (int point = 0; point < signal.times().size(); point++) {
            table.cells(time(signal.times().get(point), zone));
            for (Thinner.Channel channel : signal.channels()) {
                table.cells(channel.min().get(point))
                        .cellsIf(signal.thinned(), channel.max().get(point));
            }
            table.endRow();
        }
        return Reply.text(TYPE, table.toString());
    }

    private static @Nullable String time(@Nullable Long millis, ZoneId zone) {
        return millis == null ? null : Table.time(millis, zone);
    }
}
