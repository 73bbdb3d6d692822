package dev.subspan.service.http;

import dev.subspan.codec.text.SafeText;
import dev.subspan.service.api.HistoryApi;
import dev.subspan.view.Signal;
import dev.subspan.view.Thinner;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** History as tables. Times are ISO 8601, and no name can act as a formula. */
final class Csv {

    static final String TYPE = "text/csv";

    private final StringBuilder text = new StringBuilder();

    private Csv() {}

    static Reply segments(List<HistoryApi.Stretch> segments) {
        Csv csv = new Csv().row("cluster", "name", "previous", "position", "samples", "start", "end", "merged_into");
        for (HistoryApi.Stretch each : segments) {
            csv.row(
                    each.cluster(),
                    each.name(),
                    each.previous(),
                    each.position(),
                    each.samples(),
                    time(each.start()),
                    time(each.end()),
                    each.mergedInto());
        }
        return csv.reply();
    }

    static Reply usage(List<HistoryApi.Usage> regimes) {
        Csv csv = new Csv().row("cluster", "name", "total_seconds", "share", "visits", "median_seconds");
        for (HistoryApi.Usage each : regimes) {
            csv.row(
                    each.cluster(),
                    each.name(),
                    each.totalMillis() / 1e3,
                    Math.rint(each.share() * 1e4) / 1e4,
                    each.visits(),
                    each.medianMillis() / 1e3);
        }
        return csv.reply();
    }

    /** A column for each channel, or where it is thinned, two. */
    static Reply signal(Signal signal) {
        List<String> head = new ArrayList<>(List.of("timestamp"));
        List<List<@Nullable Double>> columns = new ArrayList<>();
        for (Thinner.Channel channel : signal.channels()) {
            head.addAll(
                    signal.thinned()
                            ? List.of(channel.name() + " min", channel.name() + " max")
                            : List.of(channel.name()));
            columns.addAll(signal.thinned() ? List.of(channel.min(), channel.max()) : List.of(channel.min()));
        }
        Csv csv = new Csv().row(head.toArray());
        for (int point = 0; point < signal.times().size(); point++) {
            csv.cell(time(signal.times().get(point)));
            for (List<@Nullable Double> column : columns) {
                csv.cell(column.get(point));
            }
            csv.row();
        }
        return csv.reply();
    }

    private Csv row(@Nullable Object... cells) {
        for (Object cell : cells) {
            cell(cell);
        }
        text.setCharAt(text.length() - 1, '\n');
        return this;
    }

    private void cell(@Nullable Object value) {
        text.append(value instanceof String words ? SafeText.csvCell(words) : Objects.toString(value, ""))
                .append(',');
    }

    private Reply reply() {
        return Reply.text(TYPE, text.toString());
    }

    private static @Nullable Instant time(@Nullable Long millis) {
        return millis == null ? null : Instant.ofEpochMilli(millis);
    }
}
