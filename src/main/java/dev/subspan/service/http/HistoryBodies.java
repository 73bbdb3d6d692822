package dev.subspan.service.http;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.subspan.history.Cycles;
import dev.subspan.history.Intervals;
import dev.subspan.history.Usage;
import dev.subspan.service.api.HistoryApi;
import dev.subspan.view.Signal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The bodies of the routes about history, as the OpenAPI document describes them. */
final class HistoryBodies {

    private HistoryBodies() {}

    record Band(long start, long end, int cluster, @Nullable String name) {}

    record Segments(
            String stream,
            List<HistoryApi.Stretch> segments,
            List<Band> intervals,
            List<Intervals.Gap> gaps,
            @Nullable String note) {}

    record StreamUsage(
            String stream,
            List<Usage.Row> regimes,
            long noDataMillis,

            @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable
            List<Usage> periods) {}

    record OwnUsage(
            @JsonUnwrapped StreamUsage usage,
            @Nullable Long from,
            @Nullable Long to,
            String timezone,
            @Nullable String note) {}

    record FleetUsage(
            @Nullable Long from,
            @Nullable Long to,
            String timezone,
            List<StreamUsage> streams,
            @Nullable String note) {}

    record StreamCycles(String stream, @JsonUnwrapped Cycles cycles) {}

    record Events(
            String stream,
            List<HistoryApi.PastEvent> events,
            @Nullable String note) {}

    record Values(
            String stream,
            @JsonUnwrapped Signal signal,
            @Nullable String note) {}
}
