package dev.subspan.service;

import dev.subspan.codec.mapping.ChannelMapper;
import dev.subspan.codec.text.SafeText;
import dev.subspan.config.Fleet;
import dev.subspan.config.ModelSettings;
import dev.subspan.config.Settings;
import dev.subspan.engine.Backtest;
import dev.subspan.engine.Baseline;
import dev.subspan.engine.HealthMonitor;
import dev.subspan.engine.HealthOptions;
import dev.subspan.engine.HealthOptions.Sensitivity;
import dev.subspan.engine.HealthWatch;
import dev.subspan.engine.HealthySamples;
import dev.subspan.engine.StreamModel;
import dev.subspan.history.Usage;
import dev.subspan.service.api.ApiException;
import dev.subspan.service.api.ApiException.Kind;
import dev.subspan.service.api.BaselineApi;
import dev.subspan.service.api.EditApi;
import dev.subspan.service.api.HistoryApi;
import dev.subspan.service.api.HistoryApi.Range;
import dev.subspan.service.edits.Request;
import dev.subspan.service.health.FleetBaselines;
import dev.subspan.service.health.PastSamples;
import dev.subspan.service.pipeline.stream.ActiveStream;
import dev.subspan.service.pipeline.support.Wiring;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Fits baselines to what Kafka holds, off the pipelines' threads, and hands them to the streams' models. */
final class BaselineService implements BaselineApi {

    /** A fleet's baseline is fitted to at most so many of its streams, unless they are named. */
    private static final int MOST_STREAMS = 32;

    /** So many streams take a fleet's baseline at once. The others take it with their next sample. */
    private static final int MOST_TOLD = 100;

    private static final int PUBLISH_MILLIS = 10_000;
    private static final int LOOK_MILLIS = 20;

    private final Context workers;
    private final Wiring wiring;
    private final Settings settings;
    private final StreamAccess access;
    private final EditApi edits;
    private final HistoryApi history;
    private final FleetBaselines fleets;

    /** What a stream's pipeline knows. */
    private record Standing(@Nullable Baseline baseline, HealthOptions options, PastSamples past, boolean ofSamples) {}

    BaselineService(Vertx vertx, Wiring wiring, StreamAccess access, EditApi edits, HistoryApi history) {
        workers = vertx.getOrCreateContext();
        this.wiring = wiring;
        settings = wiring.settings();
        this.access = access;
        this.edits = edits;
        this.history = history;
        fleets = new FleetBaselines(settings, wiring.exchange().directory());
    }

    @Override
    public Future<@Nullable Description> describe(String stream) {
        return standing(stream).compose(standing -> {
            Baseline baseline = standing.baseline();
            return baseline == null
                    ? Future.succeededFuture()
                    : regimes(stream, baseline)
                            .map(regimes -> new Description(
                                    baseline.fleet(),
                                    baseline.ranges(),
                                    baseline.setAt(),
                                    baseline.samples() == 0 ? null : baseline.samples(),
                                    baseline.channels(),
                                    regimes,
                                    departingShare(baseline),
                                    Objects.requireNonNullElse(
                                            baseline.sensitivity(),
                                            standing.options().sensitivity())));
        });
    }

    @Override
    public Future<Long> set(String stream, Choice choice, @Nullable Sensitivity sensitivity, @Nullable String by) {
        Request request = Request.baseline(
                choice.add() ? Request.Baseline.ADD : Request.Baseline.SET,
                choice.range().from(),
                choice.range().to());
        return standing(stream)
                .compose(standing -> fit(standing, choice)
                        .compose(baseline -> followed(
                                standing, sensitivity == null ? baseline : baseline.withSensitivity(sensitivity)))
                        .transform(fitted -> {
                            if (fitted.succeeded()) {
                                return edits.baseline(
                                        stream,
                                        request,
                                        by,
                                        model -> health(model).set(fitted.result()));
                            }
                            // A model that was imported, or whose samples are past retention, still has some of them.
                            return choice.equals(Choice.LATEST) && is(fitted.cause(), Kind.CONFLICT)
                                    ? edits.baseline(stream, request, by, BaselineService::takeKeptRows)
                                    : Future.failedFuture(fitted.cause());
                        }))
                .compose(edit -> sensitivity == null
                        ? Future.succeededFuture(edit)
                        : sensitivity(stream, sensitivity).map(edit));
    }

    @Override
    public Future<Long> clear(String stream, @Nullable String by) {
        return standing(stream)
                .compose(standing -> standing.baseline() != null
                                && standing.baseline().fleet() != null
                        ? StreamAccess.refuse(
                                Kind.CONFLICT,
                                "that baseline is the one of fleet "
                                        + standing.baseline().fleet() + "; give the stream its own, or end the fleet's")
                        : edits.baseline(stream, Request.baseline(Request.Baseline.CLEAR, null, null), by, model -> {
                            model.baseline(false);
                            fleets.update(stream, model);
                        }));
    }

    @Override
    public Future<Void> sensitivity(String stream, Sensitivity sensitivity) {
        return access.change(stream, (requests, home) -> {
            ActiveStream active = requests.open(stream, home);
            if (!active.model.hasBaseline()) {
                throw noBaseline();
            }
            health(active.model).setSensitivity(sensitivity);
            requests.commit(active);
        });
    }

    @Override
    public Future<Preview> preview(String stream, @Nullable Choice choice) {
        return standing(stream).compose(standing -> {
            Future<Baseline> chosen = choice != null
                    ? fit(standing, choice)
                    : standing.baseline() == null
                            ? Future.failedFuture(noBaseline())
                            : Future.succeededFuture(standing.baseline());
            return chosen.compose(baseline -> backtest(standing, baseline));
        });
    }

    @Override
    public Future<OfFleet> setFleet(String name, Range range, List<String> named) {
        List<String> members = members(name);
        for (String stream : named) {
            if (!members.contains(stream)) {
                return StreamAccess.refuse(
                        Kind.BAD_REQUEST, "fleet " + name + " has no stream " + SafeText.quoted(stream));
            }
        }
        int count = Math.min(MOST_STREAMS, members.size());
        List<String> sources = named.isEmpty()
                ? IntStream.range(0, count)
                        .mapToObj(i -> members.get(i * members.size() / count))
                        .toList()
                : named.stream().distinct().toList();
        HealthySamples healthy = new HealthySamples();
        List<String> used = new ArrayList<>();
        Future<Void> read = Future.succeededFuture();
        for (String stream : sources) {
            read = read.compose(ignored -> {
                long before = healthy.count();
                return pastOfMember(stream, members)
                        .compose(past -> gather(past, range, healthy))
                        .onSuccess(done -> {
                            if (healthy.count() > before) {
                                used.add(stream);
                            }
                        });
            });
        }
        return read.compose(ignored -> fit(healthy))
                .map(baseline -> baseline.withOrigin(System.currentTimeMillis(), name))
                .compose(baseline -> publish(name, baseline)
                        .map(ignored -> new OfFleet(used, baseline.samples(), baseline.departingShare())));
    }

    @Override
    public Future<Void> clearFleet(String name) {
        members(name);
        return publish(name, null);
    }

    /** A fleet's baseline reaches a stream with its next sample, or with this. */
    private Future<Standing> standing(String stream) {
        return access.ask(stream, (requests, home) -> {
            ActiveStream active = requests.open(stream, home);
            if (fleets.update(stream, active.model)) {
                requests.commit(active);
            }
            return new Standing(
                    active.model.health().flatMap(HealthMonitor::baseline).orElse(null),
                    ModelSettings.options(settings.forStream(stream)).health(),
                    past(stream, active.input.mapper.state()),
                    active.model.health().isPresent());
        });
    }

    private Future<Baseline> fit(Standing standing, Choice choice) {
        if (!standing.ofSamples()) {
            return StreamAccess.refuse(Kind.CONFLICT, "only a stream of samples can have a baseline");
        }
        Baseline old = standing.baseline();
        HealthySamples healthy = new HealthySamples();
        return gather(standing.past(), choice.range(), healthy)
                .compose(ignored -> fit(healthy))
                .compose(fitted -> choice.add() && old != null
                        ? added(standing.past(), old, fitted)
                        : Future.succeededFuture(fitted))
                .map(baseline -> baseline.withOrigin(System.currentTimeMillis(), null)
                        .withSensitivity(old == null ? null : old.sensitivity()));
    }

    private Future<Void> gather(PastSamples past, Range range, HealthySamples healthy) {
        if (!range.equals(Range.ALL)) {
            return past.addTo(healthy, List.of(range));
        }
        return history.latest(
                        past.stream(),
                        ModelSettings.options(settings.forStream(past.stream())).window())
                .compose(latest -> past.readWhatIsLeft(latest, healthy::add))
                .andThen(ignored -> healthy.endRange());
    }

    private Future<Baseline> fit(HealthySamples healthy) {
        return workers.executeBlocking(healthy::fit, true).recover(BaselineService::asConflict);
    }

    /** One fit of all the ranges is sharper, and cheaper to follow. Where the old samples are gone, the two fits are joined. */
    private Future<Baseline> added(PastSamples past, Baseline old, Baseline more) {
        Future<Baseline> joined =
                Future.succeededFuture(old).map(each -> each.plus(more)).recover(BaselineService::asConflict);
        if (old.fleet() != null || !old.isWhole() || !old.ranges().stream().allMatch(BaselineService::isTimed)) {
            return joined;
        }
        HealthySamples healthy = new HealthySamples();
        return past.addTo(
                        healthy,
                        Stream.concat(old.ranges().stream(), more.ranges().stream())
                                .map(range -> new Range(range.from(), range.to()))
                                .toList())
                .compose(
                        ignored -> healthy.count() < old.samples() ? joined : fit(healthy),
                        cause -> PastSamples.isGone(cause) ? joined : Future.failedFuture(cause));
    }

    /** Follows what came after the healthy samples, so that the stream's standing is known at once, as in a file. */
    private static Future<HealthWatch> followed(Standing standing, Baseline baseline) {
        HealthWatch watch = new HealthWatch(baseline, standing.options());
        long end = baseline.ranges().stream()
                .map(Baseline.Range::to)
                .filter(Objects::nonNull)
                .max(Long::compare)
                .orElse(Long.MAX_VALUE - 1);
        return standing.past().since(end, watch::follow).map(watch);
    }

    private static Future<Preview> backtest(Standing standing, Baseline baseline) {
        Backtest backtest = new Backtest(baseline, standing.options());
        LongSummaryStatistics times = new LongSummaryStatistics();
        return standing.past()
                .since(-1, sample -> {
                    backtest.follow(sample);
                    times.accept(Objects.requireNonNull(sample.timestamp()));
                })
                .map(ignored -> new Preview(
                        times.getCount() == 0 ? null : times.getMin(),
                        times.getCount() == 0 ? null : times.getMax(),
                        backtest.samples(),
                        departingShare(baseline),
                        backtest.levels()));
    }

    /** History may lack the ranges, and a fleet's are other machines'. */
    private Future<List<RegimeShare>> regimes(String stream, Baseline baseline) {
        List<Range> ranges = baseline.ranges().stream()
                .filter(range -> baseline.fleet() == null && isTimed(range))
                .map(range -> new Range(range.from(), range.to()))
                .toList();
        List<Future<List<Usage.Row>>> parts = ranges.stream()
                .map(range -> history.intervals(stream, range)
                        .map(found -> Usage.of(found.content(), range.start(), range.end())
                                .regimes())
                        .otherwise(List.of()))
                .toList();
        return Future.all(parts).map(ignored -> {
            List<Usage.Row> rows =
                    parts.stream().flatMap(part -> part.result().stream()).toList();
            double total = Math.max(1.0, (double)
                    rows.stream().mapToLong(Usage.Row::totalMillis).sum());
            Map<RegimeShare, Double> shares = new LinkedHashMap<>();
            rows.forEach(row -> shares.merge(
                    new RegimeShare(row.cluster(), row.name(), 0), (double) row.totalMillis() / total, Double::sum));
            return shares.entrySet().stream()
                    .map(entry -> new RegimeShare(
                            entry.getKey().cluster(), entry.getKey().name(), entry.getValue()))
                    .sorted(Comparator.comparingDouble(RegimeShare::share).reversed())
                    .toList();
        });
    }

    private List<String> members(String name) {
        if (settings.fleets().stream().noneMatch(fleet -> fleet.name().equals(name))) {
            throw new ApiException(
                    Kind.NOT_FOUND,
                    "there is no fleet " + SafeText.quoted(name) + "; the setting fleets.NAME.match makes one");
        }
        return wiring.exchange().directory().homes().keySet().stream()
                .filter(stream -> {
                    Fleet fleet = settings.fleetOf(stream);
                    return fleet != null && fleet.name().equals(name);
                })
                .sorted()
                .toList();
    }

    /** A stream that another instance keeps is read as a member that is kept here. */
    private Future<PastSamples> pastOfMember(String stream, List<String> members) {
        String like = Stream.concat(Stream.of(stream), members.stream())
                .filter(each -> access.isHere(each).succeeded())
                .findFirst()
                .orElse(stream);
        return standing(like)
                .map(standing -> standing.past().mapping())
                .recover(cause -> is(cause, Kind.CONFLICT)
                        ? Future.succeededFuture(ChannelMapper.State.NONE)
                        : Future.failedFuture(cause))
                .map(mapping -> past(stream, mapping));
    }

    private PastSamples past(String stream, ChannelMapper.State mapping) {
        StreamModel like = StreamModel.create(ModelSettings.options(settings.forStream(stream)));
        return new PastSamples(history, stream, mapping, like::newDerivation);
    }

    private Future<Void> publish(String fleet, @Nullable Baseline baseline) {
        return workers.executeBlocking(() -> fleets.publish(fleet, baseline), false)
                .compose(bytes -> stored(fleet, bytes, PUBLISH_MILLIS))
                .compose(ignored -> {
                    Future<Void> done = Future.succeededFuture();
                    for (String stream :
                            members(fleet).stream().limit(MOST_TOLD).toList()) {
                        done = done.compose(
                                before -> standing(stream).<Void>mapEmpty().otherwiseEmpty());
                    }
                    return done;
                });
    }

    private Future<Void> stored(String fleet, byte[] bytes, int millisLeft) {
        if (fleets.holds(fleet, bytes)) {
            return Future.succeededFuture();
        }
        return millisLeft <= 0
                ? StreamAccess.refuse(Kind.UNAVAILABLE, "the fleet's baseline was not stored in time")
                : workers.owner()
                        .timer(LOOK_MILLIS, TimeUnit.MILLISECONDS)
                        .compose(ignored -> stored(fleet, bytes, millisLeft - LOOK_MILLIS));
    }

    private static void takeKeptRows(StreamModel model) {
        model.baseline(true);
        HealthMonitor health = health(model);
        health.set(health.baseline().orElseThrow().withOrigin(System.currentTimeMillis(), null));
    }

    private static HealthMonitor health(StreamModel model) {
        return model.health()
                .orElseThrow(() -> new IllegalArgumentException("only a stream of samples can have a baseline"));
    }

    private static boolean isTimed(Baseline.Range range) {
        return range.from() != null && range.to() != null;
    }

    private static @Nullable Double departingShare(Baseline baseline) {
        return Double.isNaN(baseline.departingShare()) ? null : baseline.departingShare();
    }

    private static ApiException noBaseline() {
        return new ApiException(Kind.CONFLICT, "the stream has no baseline");
    }

    private static boolean is(Throwable cause, Kind kind) {
        return cause instanceof ApiException failure && failure.kind() == kind;
    }

    private static Future<Baseline> asConflict(Throwable cause) {
        return Future.failedFuture(
                cause instanceof IllegalArgumentException
                        ? new ApiException(Kind.CONFLICT, String.valueOf(cause.getMessage()))
                        : cause);
    }
}
