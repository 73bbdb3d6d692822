package dev.subspan.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.subspan.codec.text.SafeText;
import dev.subspan.config.UsageException;
import dev.subspan.engine.movement.Route;
import dev.subspan.history.CycleTable;
import dev.subspan.history.Cycles;
import dev.subspan.history.FileHistory;
import dev.subspan.history.GeoJson;
import dev.subspan.history.Intervals;
import dev.subspan.history.Period;
import dev.subspan.history.Periods;
import dev.subspan.history.UsageTable;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The table of usage or of cycles, or the GeoJSON, that a command was asked for. */
record HistoryTable(
        Kind kind, @Nullable Period by, @Nullable String start, Periods periods) {

    enum Kind {
        USAGE,
        CYCLES,
        GEOJSON
    }

    private static final int MOST_NOTES = 20;

    /** The notes say how the table is to be read, and why a stream has no rows in it. Only GeoJSON needs routes. */
    void write(
            Map<String, FileHistory> streams,
            Map<String, Route> routes,
            boolean named,
            OutputStream out,
            Consumer<String> notes) {
        List<String> told = new ArrayList<>();
        streams.forEach((stream, history) -> {
            if (history.intervals().isEmpty()) {
                told.add(about(stream, named) + "there are no segments to count: the rows have no time order, or are"
                        + " too few to find a regime in");
            } else if (!history.hasDates()) {
                told.add(about(stream, named)
                        + (history.timed()
                                ? "the times name no date, and count from a start: a table's in seconds unless its heading"
                                        + " says ms, and a record's in milliseconds"
                                : "the rows have no running time, so lengths are given in rows"));
            }
        });
        String table = switch (kind) {
            case USAGE -> usage(streams, named, told);
            case CYCLES -> cycles(streams, named, told);
            case GEOJSON -> geoJson(streams, routes);
        };
        try {
            out.write(table.getBytes(UTF_8));
            out.flush();
        } catch (IOException e) {
            throw new UncheckedIOException("cannot write the results: " + e.getMessage(), e);
        }
        told.stream().limit(MOST_NOTES).forEach(notes);
    }

    private String usage(Map<String, FileHistory> streams, boolean named, List<String> told) {
        boolean untimed = streams.values().stream()
                .anyMatch(history -> !history.timed() && !history.intervals().isEmpty());
        if (by != null && untimed) {
            throw new UsageException("--by " + by.word() + " needs a time for each row, and the file has none");
        }
        boolean moves = streams.values().stream()
                .anyMatch(history -> history.intervals().hasDistances());
        var table = new UsageTable(new UsageTable.Columns(by != null, named, untimed, moves), periods.zone());
        streams.forEach((stream, history) -> {
            Intervals all = history.intervals();
            try {
                (by == null ? List.of(history.usage()) : periods.usage(all, by, all.start(), all.end()))
                        .forEach(usage -> table.add(stream, usage, history.timed()));
            } catch (IllegalArgumentException e) {
                throw new UsageException(about(stream, named) + e.getMessage() + "; choose a longer period", e);
            }
        });
        if (by != null) {
            told.add(0, by.word() + "s are in " + periods.zone() + "; --timezone or history.timezone sets the zone");
        }
        return table.toString();
    }

    private String geoJson(Map<String, FileHistory> streams, Map<String, Route> routes) {
        if (routes.values().stream().allMatch(route -> route.size() == 0)) {
            throw new UsageException("--geojson needs a time and columns named lat and lon, or x and y");
        }
        var features = new GeoJson(periods.zone());
        streams.forEach((stream, history) ->
                features.add(stream, history.intervals().list(), routes.getOrDefault(stream, new Route())));
        return features.toString();
    }

    /** Of many streams, some may lack the regime that was asked for. */
    private String cycles(Map<String, FileHistory> streams, boolean named, List<String> told) {
        var table = new CycleTable(periods.zone());
        int lacking = 0;
        for (Map.Entry<String, FileHistory> stream : streams.entrySet()) {
            FileHistory history = stream.getValue();
            String about = about(stream.getKey(), named);
            try {
                if (!history.intervals().isEmpty()) {
                    Cycles found = Cycles.of(history.intervals(), start, history.timed());
                    table.add(stream.getKey(), found, history.timed());
                    told.add(about + describe(found));
                }
            } catch (IllegalArgumentException e) {
                if (++lacking == streams.size()) {
                    throw new UsageException("--start: " + about + e.getMessage(), e);
                }
                told.add(about + e.getMessage());
            }
        }
        return table.toString();
    }

    private static String describe(Cycles found) {
        if (found.cycles().isEmpty()) {
            return String.valueOf(found.note());
        }
        long unusual =
                found.cycles().stream().filter(cycle -> cycle.unusual() > 1).count();
        String name = found.startName();
        return Messages.count(found.cycles().size(), "cycle") + ", each from a start of regime " + found.start()
                + (name == null ? "" : " " + SafeText.quoted(name)) + "; "
                + (found.note() == null ? unusual + " unusual" : found.note());
    }

    private static String about(String stream, boolean named) {
        return named ? "stream " + SafeText.quoted(stream) + ": " : "";
    }
}
