package dev.subspan.service.history;

import dev.subspan.config.ModelSettings;
import dev.subspan.engine.Sample;
import dev.subspan.history.Cycles;
import dev.subspan.history.Intervals;
import dev.subspan.history.Periods;
import dev.subspan.service.api.ApiException;
import dev.subspan.service.api.HistoryApi;
import dev.subspan.service.edits.Written;
import dev.subspan.service.memory.HeapShares;
import dev.subspan.view.Signal;
import io.vertx.core.Future;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Answers for the history of any stream, on two threads of its own. */
public final class Archive implements HistoryApi, AutoCloseable {

    private static final int THREADS = 2;
    private static final int MOST_WAITING = 64;

    private final Sources sources;
    private final TopicFollower follower;
    private final Scanners scanners;
    private final PastReader pasts;
    private final FleetQuery fleet;
    private final ThreadPoolExecutor workers = new ThreadPoolExecutor(
            THREADS, THREADS, 0, TimeUnit.SECONDS, new ArrayBlockingQueue<>(MOST_WAITING), work -> {
                Thread thread = new Thread(work, "subspan-history");
                thread.setDaemon(true);
                return thread;
            });

    /** It holds the latest segments and events in its share of the heap, and reads older ones when they are asked for. */
    public Archive(Sources sources) {
        long mostBytes = HeapShares.of(sources.settings()).history();
        this.sources = sources;
        scanners = new Scanners(sources.clients());
        follower = new TopicFollower(sources, scanners, mostBytes);
        pasts = new PastReader(sources, follower::of, scanners, mostBytes / StreamLog.SPAN_BYTES);
        fleet = new FleetQuery(sources, follower::of);
    }

    public void start(String name) {
        scanners.nameAfter(name);
        follower.start(name);
    }

    @Override
    public Periods periods() {
        return Periods.of(sources.settings());
    }

    @Override
    public Future<Found<Segments>> segments(String stream, Range range) {
        return work(() -> query(stream, range).segments());
    }

    @Override
    public Future<Found<Intervals>> intervals(String stream, Range range) {
        return work(() -> query(stream, range).intervals());
    }

    @Override
    public Future<Map<String, Intervals>> intervals(Predicate<String> names, Range range) {
        return work(() -> {
            List<String> streams = sources.directory().homes().keySet().stream()
                    .filter(names)
                    .sorted()
                    .toList();
            Map<String, Intervals> found = new LinkedHashMap<>();
            pasts.of(streams, range)
                    .forEach((name, past) -> found.put(name, past.intervals(range.start(), range.end())));
            return found;
        });
    }

    @Override
    public Future<Cycles> cycles(String stream, Range range, @Nullable String start) {
        return work(() -> query(stream, range).cycles(start));
    }

    @Override
    public Future<Found<List<PastEvent>>> events(String stream, Range range, Predicate<String> types) {
        return work(() -> {
            sources.home(stream);
            long lead = follower.of(stream).lead();
            return scanners.use(scanner -> new EventQuery(sources, scanner, stream, range).read(lead, types));
        });
    }

    @Override
    public Future<Found<Signal>> signal(String stream, Range range, int points) {
        return work(() -> scanners.use(scanner -> {
            StreamLog log = follower.of(stream);
            var query = new SignalQuery(sources, scanner, stream, range, points);
            Signal signal = query.read(log);
            if (!signal.times().isEmpty()) {
                return new Found<>(signal, null);
            }
            Digest.Block kept = query.firstAfterLoss();
            if (kept != null && range.end() < kept.start()) {
                throw Notes.gone("signal", kept.start());
            }
            return new Found<>(signal, Notes.nothing("samples", log.first(), log.last()));
        }));
    }

    @Override
    public Future<Void> samples(String stream, Range range, Consumer<Sample> out) {
        return work(() -> scanners.use(scanner -> {
                    new SampleQuery(sources, scanner, stream)
                            .read(range, follower.of(stream).lead(), out);
                    return true;
                }))
                .mapEmpty();
    }

    @Override
    public Future<Range> latest(String stream, int samples) {
        return work(() -> {
            sources.home(stream);
            return scanners.use(scanner -> new SampleQuery(sources, scanner, stream).latest(samples));
        });
    }

    @Override
    public Future<Fleet> fleet(Predicate<String> names, int limit) {
        return work(() -> fleet.fleet(names, limit));
    }

    /** The stream's whole time axis before its edits, under the stored ids. */
    public Future<List<Written>> written(String stream) {
        return work(() -> sources.topics().segments() == null
                ? List.of()
                : Intervals.standing(pasts.of(stream, Range.ALL).written(Long.MIN_VALUE, Long.MAX_VALUE)).stream()
                        .map(each -> new Written(each.cluster(), each.position(), each.start(), each.end()))
                        .toList());
    }

    /** The worst first, without strips; none until history has been read. */
    public List<Machine> machines(Predicate<String> names) {
        return follower.isCaughtUp() ? fleet.machines(names) : List.of();
    }

    @Override
    public void close() {
        scanners.close();
        workers.shutdownNow();
        follower.close();
    }

    private SegmentQuery query(String stream, Range range) {
        int settle = sources.settings().forStream(stream).get(ModelSettings.SETTLE);
        return new SegmentQuery(pasts.of(stream, range), follower.of(stream), range, settle);
    }

    private <T> Future<T> work(Supplier<T> action) {
        Supplier<T> whenRead = () -> {
            if (!follower.awaitCaughtUp()
                    || !sources.isDirectoryRead().getAsBoolean()
                    || !sources.edits().isCaughtUp()) {
                throw new ApiException(ApiException.Kind.UNAVAILABLE, "history is still being read");
            }
            return action.get();
        };
        try {
            return Future.fromCompletionStage(CompletableFuture.supplyAsync(whenRead, workers))
                    .recover(cause ->
                            Future.failedFuture(cause instanceof CompletionException ? cause.getCause() : cause));
        } catch (RejectedExecutionException e) {
            return Future.failedFuture(
                    new ApiException(ApiException.Kind.UNAVAILABLE, "too many requests for history are waiting"));
        }
    }
}
