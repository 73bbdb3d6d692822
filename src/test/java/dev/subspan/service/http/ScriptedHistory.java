package dev.subspan.service.http;

import dev.subspan.cli.demo.Machine;
import dev.subspan.config.Settings;
import dev.subspan.engine.Deviation;
import dev.subspan.engine.Sample;
import dev.subspan.history.Cycles;
import dev.subspan.history.Interval;
import dev.subspan.history.Intervals;
import dev.subspan.history.Periods;
import dev.subspan.service.api.ApiException;
import dev.subspan.service.api.HistoryApi;
import dev.subspan.service.api.HistoryApi.Health;
import dev.subspan.service.api.HistoryApi.Range;
import dev.subspan.view.Signal;
import dev.subspan.view.Sketch;
import dev.subspan.view.Thinner;
import io.vertx.core.Future;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** The same two minutes for each stream: one in regime 0 and one in regime 1. */
record ScriptedHistory(Set<String> streams) implements HistoryApi {

    static final long START = 1_797_850_000_000L;
    static final long MIDDLE = START + 60_000;
    static final long END = START + 120_000;

    private static final List<Deviation> BLAMED = List.of(new Deviation("flow", 2.1, 4.8));

    private static final Intervals AXIS = Intervals.of(
            List.of(new Interval(START, MIDDLE, 0, "idle", 0, 60), new Interval(MIDDLE, END, 1, null, 60, 60)));

    @Override
    public Periods periods() {
        return Periods.of(Settings.defaults());
    }

    @Override
    public Future<Found<Segments>> segments(String stream, Range range) {
        return found(
                stream,
                new Segments(
                        List.of(
                                new Stretch(
                                        0,
                                        "idle",
                                        null,
                                        0,
                                        60,
                                        START,
                                        MIDDLE - 1000,
                                        null,
                                        START,
                                        MIDDLE,
                                        60_000,
                                        null),
                                new Stretch(1, null, 0, 60, 9, MIDDLE, null, null, MIDDLE, END, 60_000, null)),
                        AXIS));
    }

    @Override
    public Future<Found<Intervals>> intervals(String stream, Range range) {
        return found(stream, AXIS);
    }

    @Override
    public Future<Map<String, Intervals>> intervals(Predicate<String> names, Range range) {
        return Future.succeededFuture(
                streams.stream().filter(names).collect(Collectors.toMap(name -> name, name -> AXIS)));
    }

    @Override
    public Future<Cycles> cycles(String stream, Range range, String start) {
        return found(stream, Cycles.of(AXIS, "0", true)).map(Found::content);
    }

    @Override
    public Future<Found<List<PastEvent>>> events(String stream, Range range, Predicate<String> types) {
        return found(
                stream,
                List.of(new PastEvent(
                        MIDDLE, "departed", List.of(1), "flow is high", BLAMED, END, 60, MIDDLE, MIDDLE)));
    }

    @Override
    public Future<Void> samples(String stream, Range range, Consumer<Sample> out) {
        return found(stream, true).mapEmpty();
    }

    @Override
    public Future<Range> latest(String stream, int samples) {
        return found(stream, new Range(START, null)).map(Found::content);
    }

    @Override
    public Future<Found<Signal>> signal(String stream, Range range, int points) {
        Thinner values = new Thinner(points);
        Sketch marks = new Sketch(points);
        for (long time = Math.max(START, range.start()); time <= Math.min(END, range.end()); time += 1000) {
            values.add(time, new Sample(null, time, List.of("flow"), new double[] {time < MIDDLE ? 2.1 : 4.8}));
            marks.departure(time, time < MIDDLE ? 0.2 : 3);
        }
        marks.outliers(MIDDLE, 2, 1.5, List.of("flow"));
        return found(
                stream,
                marks.with(
                        values,
                        List.of(new Signal.Mark(MIDDLE, "departed", List.of(1), "flow is high", BLAMED)),
                        List.of(new Signal.Lesson(0, "idle", START, START + 20_000))));
    }

    @Override
    public Future<Fleet> fleet(Predicate<String> names, int limit) {
        List<Machine> all = streams.stream()
                .filter(names)
                .map(name -> new Machine(
                        name,
                        Health.DEPARTED,
                        1,
                        null,
                        MIDDLE,
                        START,
                        END,
                        END,
                        false,
                        3.0,
                        BLAMED,
                        START,
                        List.of(0, 1),
                        null,
                        MIDDLE,
                        null,
                        null,
                        List.of()))
                .toList();
        return Future.succeededFuture(new Fleet(
                START,
                END,
                all.size(),
                all.size(),
                0,
                all.stream().limit(limit).toList(),
                null,
                List.of("06:00", "14:00", "22:00")));
    }

    private <T> Future<Found<T>> found(String stream, T content) {
        return streams.contains(stream)
                ? Future.succeededFuture(new Found<>(content, null))
                : Future.failedFuture(new ApiException(ApiException.Kind.NOT_FOUND, "there is no stream " + stream));
    }
}
