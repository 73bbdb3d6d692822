package dev.subspan.service.api;

import dev.subspan.engine.Backtest;
import dev.subspan.engine.Baseline;
import dev.subspan.engine.HealthOptions.Sensitivity;
import dev.subspan.service.api.HistoryApi.Range;
import io.vertx.core.Future;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Streams' and fleets' baselines. No method blocks, and a future fails with an {@link ApiException}. */
public interface BaselineApi {

    /**
     * Which samples were healthy.
     *
     * @param range {@link Range#ALL} stands for the latest {@code model.window} samples
     * @param add whether the standing baseline's samples stay healthy too
     */
    record Choice(Range range, boolean add) {
        public static final Choice LATEST = new Choice(Range.ALL, false);
    }

    /**
     * What a baseline is. One that an earlier release stored has no ranges, and lacks what may be null.
     *
     * @param fleet the fleet whose baseline it is, or null for the stream's own
     * @param regimes how the stream spent its ranges
     * @param departingShare of its own samples, when they are held out of the fit
     */
    record Description(
            @Nullable String fleet,
            List<Baseline.Range> ranges,
            @Nullable Long setAt,
            @Nullable Long samples,
            List<String> channels,
            List<RegimeShare> regimes,
            @Nullable Double departingShare,
            Sensitivity sensitivity) {}

    record RegimeShare(int cluster, @Nullable String name, double share) {}

    /** What each sensitivity would have made of the stream's samples from one time to another. */
    record Preview(
            @Nullable Long from,
            @Nullable Long to,
            long samples,
            @Nullable Double departingShare,
            List<Backtest.Level> levels) {}

    /** The streams are those whose samples it was fitted to. */
    record OfFleet(List<String> streams, long samples, double departingShare) {}

    /** Null if the stream has none. */
    Future<@Nullable Description> describe(String stream);

    /** Fits a baseline to samples that Kafka holds, and gives the edit's id. If that fails, the old baseline stays. */
    Future<Long> set(String stream, Choice choice, @Nullable Sensitivity sensitivity, @Nullable String by);

    Future<Long> clear(String stream, @Nullable String by);

    /** Keeps the baseline, and gives it a sensitivity of its own. */
    Future<Void> sensitivity(String stream, Sensitivity sensitivity);

    /** Changes nothing. Without a choice, it is of the standing baseline. */
    Future<Preview> preview(String stream, @Nullable Choice choice);

    /** Fits one baseline to some of a fleet's streams, or with no names to all, for those that have none of their own. */
    Future<OfFleet> setFleet(String fleet, Range range, List<String> streams);

    Future<Void> clearFleet(String fleet);
}
