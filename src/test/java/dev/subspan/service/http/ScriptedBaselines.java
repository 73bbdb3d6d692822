package dev.subspan.service.http;

import dev.subspan.engine.Backtest;
import dev.subspan.engine.Baseline;
import dev.subspan.engine.HealthOptions.Sensitivity;
import dev.subspan.service.api.ApiException;
import dev.subspan.service.api.BaselineApi;
import dev.subspan.service.api.HistoryApi.Range;
import io.vertx.core.Future;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;

/**
 * Baselines with fixed answers.
 *
 * @param known fails for a stream that does not exist
 * @param call notes a change to a stream
 */
record ScriptedBaselines(Function<String, Future<?>> known, BiFunction<String, String, Future<Void>> call)
        implements BaselineApi {

    @Override
    public Future<Description> describe(String stream) {
        var description = new Description(
                null,
                List.of(new Baseline.Range(1000L, 4_000_000L, 4000)),
                5_000_000L,
                4000L,
                List.of("flow"),
                List.of(new RegimeShare(0, "idle", 1)),
                0.002,
                Sensitivity.NORMAL);
        return known.apply(stream).map(stream.equals("pump") ? description : null);
    }

    @Override
    public Future<Long> set(String stream, Choice choice, Sensitivity sensitivity, String by) {
        return call.apply("baseline true", stream).map(1L);
    }

    @Override
    public Future<Long> clear(String stream, String by) {
        return call.apply("baseline false", stream).map(1L);
    }

    @Override
    public Future<Void> sensitivity(String stream, Sensitivity sensitivity) {
        return call.apply("sensitivity " + sensitivity, stream);
    }

    @Override
    public Future<Preview> preview(String stream, Choice choice) {
        List<Backtest.Level> levels = Arrays.stream(Sensitivity.values())
                .map(each -> new Backtest.Level(each, 1, 0.25, List.of(new Backtest.Period(2000L, null))))
                .toList();
        return known.apply(stream).map(new Preview(1000L, 4_000_000L, 4000, 0.002, levels));
    }

    @Override
    public Future<OfFleet> setFleet(String fleet, Range range, List<String> streams) {
        return clearFleet(fleet).map(new OfFleet(List.of("pump"), 4000, 0.002));
    }

    @Override
    public Future<Void> clearFleet(String fleet) {
        return fleet.equals("absent")
                ? Future.failedFuture(new ApiException(ApiException.Kind.NOT_FOUND, "there is no such fleet"))
                : Future.succeededFuture();
    }
}
