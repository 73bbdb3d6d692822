package dev.subspan.service.http;

import static io.vertx.core.http.HttpMethod.GET;

import dev.subspan.codec.text.SafeText;
import dev.subspan.engine.Event;
import dev.subspan.engine.movement.Route;
import dev.subspan.history.CycleTable;
import dev.subspan.history.GeoJson;
import dev.subspan.history.Interval;
import dev.subspan.history.Intervals;
import dev.subspan.history.Periods;
import dev.subspan.history.Usage;
import dev.subspan.history.UsageTable;
import dev.subspan.service.api.ApiException;
import dev.subspan.service.api.HistoryApi;
import dev.subspan.service.api.ServiceApi;
import dev.subspan.service.http.Endpoint.Access;
import dev.subspan.service.http.HistoryBodies.StreamUsage;
import dev.subspan.service.http.HistoryCall.Bounds;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The routes about what streams did. */
final class HistoryRoutes {

    private static final String STREAM = "/api/streams/{name}";
    private static final int USUAL_POINTS = 1000;
    private static final int MOST_POINTS = 20_000;
    private static final int MOST_POSITIONS = 200_000;

    /** The most periods in one answer, over all its streams. */
    private static final int MOST_FLEET_PERIODS = 100_000;

    private static final List<String> EVENT_TYPES = Arrays.stream(Event.Type.values())
            .map(type -> type.name().toLowerCase(Locale.ROOT))
            .toList();

    private final ServiceApi api;
    private final Vertx vertx;

    HistoryRoutes(ServiceApi api, Vertx vertx) {
        this.api = api;
        this.vertx = vertx;
    }

    List<Endpoint> endpoints() {
        return List.of(
                new Endpoint(GET, "/api/fleet", Access.READ, this::fleet).taking("contains", "stream", "limit"),
                new Endpoint(GET, "/api/fleet/usage", Access.READ, this::fleetUsage)
                        .taking("from", "to", "tz", "format", "by", "shifts", "contains", "stream"),
                new Endpoint(GET, STREAM + "/segments", Access.READ, this::segments)
                        .taking("from", "to", "tz", "format"),
                new Endpoint(GET, STREAM + "/usage", Access.READ, this::usage)
                        .taking("from", "to", "tz", "format", "by", "shifts"),
                new Endpoint(GET, STREAM + "/cycles", Access.READ, this::cycles)
                        .taking("from", "to", "tz", "format", "start"),
                new Endpoint(GET, STREAM + "/events", Access.READ, this::events)
                        .taking("from", "to", "tz", "format", "type"),
                new Endpoint(GET, STREAM + "/signal", Access.READ, this::signal)
                        .taking("from", "to", "tz", "format", "points"));
    }

    private Future<Reply> fleet(Call call) {
        return reply(history().fleet(names(call), call.number("limit", USUAL_POINTS)), Reply::ok);
    }

    private Future<Reply> segments(Call call) {
        HistoryCall asked = new HistoryCall(call, history().periods(), true);
        String stream = call.stream();
        if (asked.geoJson) {
            return geoJson(stream, asked);
        }
        return reply(history().segments(stream, asked.range), found -> {
            if (asked.csv) {
                return Csv.segments(found.content().stretches(), asked.range, asked.zone());
            }
            Intervals axis = found.content().intervals();
            Bounds bounds = Objects.requireNonNullElse(asked.bounds(extent(List.of(axis))), new Bounds(0, 0));
            return Reply.ok(new HistoryBodies.Segments(
                    stream,
                    found.content().stretches(),
                    axis.within(bounds.from(), bounds.to()).stream()
                            .map(each -> new HistoryBodies.Band(each.start(), each.end(), each.cluster(), each.name()))
                            .toList(),
                    axis.gaps(bounds.from(), bounds.to()),
                    found.note()));
        });
    }

    private Future<Reply> geoJson(String stream, HistoryCall asked) {
        Route route = new Route();
        Future<Void> read = history().samples(stream, asked.range, sample -> {
            route.add(sample);
            if (route.size() > MOST_POSITIONS) {
                throw new ApiException(
                        ApiException.Kind.BAD_REQUEST,
                        "the range is too large: it holds more than " + MOST_POSITIONS
                                + " positions; narrow it with from and to");
            }
        });
        return reply(read.compose(ignored -> history().intervals(stream, asked.range)), found -> {
            List<Interval> visits = found.content().within(asked.range.start(), asked.range.end());
            if (route.size() == 0 && !visits.isEmpty() && !found.content().hasDistances()) {
                throw new ApiException(
                        ApiException.Kind.CONFLICT,
                        "GeoJSON needs channels named lat and lon, or x and y, and the stream has none");
            }
            var features = new GeoJson(asked.zone());
            features.add(stream, visits, route);
            return Reply.text(GeoJson.MEDIA_TYPE, features.toString());
        });
    }

    private Future<Reply> usage(Call call) {
        HistoryCall asked = asked(call);
        String stream = call.stream();
        return reply(history().intervals(stream, asked.range), found -> {
            Bounds bounds = asked.bounds(extent(List.of(found.content())));
            StreamUsage usage = usage(stream, found.content(), asked, bounds, asked.borders(bounds, Periods.MOST));
            return asked.csv
                    ? table(List.of(usage), asked, false)
                    : Reply.ok(new HistoryBodies.OwnUsage(
                            usage,
                            bounds == null ? null : bounds.from(),
                            bounds == null ? null : bounds.to(),
                            asked.zone().getId(),
                            found.note()));
        });
    }

    private Future<Reply> fleetUsage(Call call) {
        HistoryCall asked = asked(call);
        return reply(history().intervals(names(call), asked.range), (Map<String, Intervals> found) -> {
            Bounds data = extent(found.values());
            Bounds bounds = asked.bounds(data);
            List<Long> borders =
                    asked.borders(bounds, Math.min(Periods.MOST, MOST_FLEET_PERIODS / Math.max(1, found.size())));
            List<StreamUsage> streams = found.entrySet().stream()
                    .map(each -> usage(each.getKey(), each.getValue(), asked, bounds, borders))
                    .toList();
            String whyNone = found.isEmpty() ? "there is no such stream" : "no stream has segments in that time";
            return asked.csv
                    ? table(streams, asked, true)
                    : Reply.ok(new HistoryBodies.FleetUsage(
                            bounds == null ? null : bounds.from(),
                            bounds == null ? null : bounds.to(),
                            asked.zone().getId(),
                            streams,
                            data == null ? whyNone : null));
        });
    }

    private Future<Reply> cycles(Call call) {
        HistoryCall asked = asked(call);
        String stream = call.stream();
        String start = call.query("start");
        return reply(history().cycles(stream, asked.range, start == null || start.isEmpty() ? null : start), found -> {
            if (!asked.csv) {
                return Reply.ok(new HistoryBodies.StreamCycles(stream, found));
            }
            var table = new CycleTable(asked.zone());
            table.add(stream, found, true);
            return Reply.text(Csv.TYPE, table.toString());
        });
    }

    private Future<Reply> events(Call call) {
        HistoryCall asked = asked(call);
        String stream = call.stream();
        String given = call.query("type");
        List<String> types = given == null || given.isEmpty() ? EVENT_TYPES : List.of(given.split(",", -1));
        if (!EVENT_TYPES.containsAll(types)) {
            throw Refusal.badRequest("type must be among " + String.join(", ", EVENT_TYPES) + ", but is "
                    + SafeText.quoted(String.join(",", types)));
        }
        return reply(
                history().events(stream, asked.range, types::contains),
                found -> asked.csv
                        ? Csv.events(found.content(), asked.zone())
                        : Reply.ok(new HistoryBodies.Events(stream, found.content(), found.note())));
    }

    private Future<Reply> signal(Call call) {
        HistoryCall asked = asked(call);
        String stream = call.stream();
        int points = call.number("points", USUAL_POINTS);
        if (points < 2 || points > MOST_POINTS) {
            throw Refusal.badRequest("points must be from 2 to " + MOST_POINTS + ", but is " + points);
        }
        return reply(
                history().signal(stream, asked.range, points),
                found -> asked.csv
                        ? Csv.signal(found.content(), asked.zone())
                        : Reply.ok(new HistoryBodies.Values(stream, found.content(), found.note())));
    }

    private static StreamUsage usage(
            String stream, Intervals intervals, HistoryCall asked, @Nullable Bounds bounds, List<Long> borders) {
        Usage whole = bounds == null ? Usage.of(intervals, 0, 0) : Usage.of(intervals, bounds.from(), bounds.to());
        return new StreamUsage(
                stream,
                whole.regimes(),
                whole.noDataMillis(),
                asked.by == null ? null : Periods.usage(intervals, borders));
    }

    private static Reply table(List<StreamUsage> streams, HistoryCall asked, boolean named) {
        boolean moves =
                streams.stream().flatMap(each -> each.regimes().stream()).anyMatch(row -> row.distance() != null);
        var table = new UsageTable(new UsageTable.Columns(asked.by != null, named, false, moves), asked.zone());
        for (StreamUsage each : streams) {
            Objects.requireNonNullElse(each.periods(), List.of(new Usage(0, 0, each.regimes(), each.noDataMillis())))
                    .forEach(usage -> table.add(each.stream(), usage, true));
        }
        return Reply.text(Csv.TYPE, table.toString());
    }

    private static @Nullable Bounds extent(Collection<Intervals> all) {
        return all.stream()
                .filter(each -> !each.isEmpty())
                .map(each -> new Bounds(each.start(), each.end()))
                .reduce((a, b) -> new Bounds(Math.min(a.from(), b.from()), Math.max(a.to(), b.to())))
                .orElse(null);
    }

    private static Predicate<String> names(Call call) {
        String part = Objects.requireNonNullElse(call.query("contains"), "");
        String only = call.query("stream");
        return name -> only == null ? name.contains(part) : name.equals(only);
    }

    private HistoryCall asked(Call call) {
        return new HistoryCall(call, history().periods(), false);
    }

    private HistoryApi history() {
        HistoryApi history = api.history();
        if (history == null) {
            throw new ApiException(ApiException.Kind.CONFLICT, "this service keeps no history");
        }
        return history;
    }

    /** These bodies can be megabytes, so they are not written on the event loop. */
    private <T> Future<Reply> reply(Future<T> answer, Function<T, Reply> body) {
        return Future.fromCompletionStage(answer.toCompletionStage(), vertx.getOrCreateContext())
                .compose(content -> vertx.executeBlocking(() -> body.apply(content), false));
    }
}
