package dev.subspan.service.history;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.subspan.cli.demo.Machine;
import dev.subspan.codec.text.SafeText;
import dev.subspan.engine.regime.Usage;
import dev.subspan.kafka.Causes;
import dev.subspan.kafka.Directory;
import dev.subspan.kafka.Topic;
import dev.subspan.service.api.ApiException;
import dev.subspan.service.api.HistoryApi;
import dev.subspan.service.api.HistoryApi.Range;
import dev.subspan.service.pipeline.support.Wiring;
import dev.subspan.view.Signal;
import io.vertx.core.Future;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** Answers for the history of any stream, on two threads of its own. */
public final class Archive implements HistoryApi, AutoCloseable {

    private static final int THREADS = 2;
    private static final int MOST_WAITING = 64;
    private static final int MOST_SEGMENTS = 50_000;
    private static final int STRIP_CELLS = 96;
    private static final int SPAN_BYTES = 64;

    private static final Comparator<Machine> WORST_FIRST = Comparator.comparing(Machine::health)
            .thenComparingDouble(machine ->
                    machine.health() == Health.DEPARTED ? -Objects.requireNonNullElse(machine.departure(), 0.0) : 0)
            .thenComparing(Machine::name);

    private final Wiring wiring;
    private final Directory directory;
    private final Function<String, Future<Map<Integer, String>>> currentNames;
    private final Chronicle chronicle;
    private final Queue<Scanner> idle = new ConcurrentLinkedQueue<>();
    private final AtomicInteger scanners = new AtomicInteger();
    private final ThreadPoolExecutor workers = new ThreadPoolExecutor(
            THREADS, THREADS, 0, TimeUnit.SECONDS, new ArrayBlockingQueue<>(MOST_WAITING), work -> {
                Thread thread = new Thread(work, "subspan-history");
                thread.setDaemon(true);
                return thread;
            });
    private volatile String instance = "";

    /** It holds segments in a sixteenth of the heap, and reads older ones when they are asked for. */
    public Archive(Wiring wiring, Function<String, Future<Map<Integer, String>>> currentNames) {
        this.wiring = wiring;
        this.currentNames = currentNames;
        directory = wiring.exchange().directory();
        chronicle = new Chronicle(
                wiring.clients(), wiring.live(), Runtime.getRuntime().maxMemory() / 16 / SPAN_BYTES);
    }

    public void start(String name) {
        instance = name;
        chronicle.start(name);
    }

    @Override
    public Future<Found<List<Stretch>>> segments(String stream, Range range) {
        return fromSegments(stream, range, (past, names) -> {
            List<Stretch> found = past.stretches(range, names);
            if (found.size() > MOST_SEGMENTS) {
                throw Scanner.tooLarge(
                        "it holds " + found.size() + " segments, and an answer at most " + MOST_SEGMENTS);
            }
            return found;
        });
    }

    @Override
    public Future<Found<List<Usage>>> usage(String stream, Range range) {
        return fromSegments(stream, range, (past, names) -> past.usage(range, names));
    }

    @Override
    public Future<Found<Signal>> signal(String stream, Range range, int points) {
        return work(() -> scanning(scanner -> {
            StreamLog log = chronicle.of(stream);
            var query = new SignalQuery(wiring, scanner, stream, home(stream), range, points);
            Signal signal = query.read(log);
            if (!signal.times().isEmpty()) {
                return new Found<>(signal, null);
            }
            Digest.Block kept = query.firstAfterLoss();
            if (kept != null && range.end() < kept.start()) {
                throw gone("signal", kept.start());
            }
            return new Found<>(signal, nothing("samples", log.first(), log.last()));
        }));
    }

    @Override
    public Future<Fleet> fleet(Predicate<String> names, int limit) {
        return work(() -> {
            List<Machine> all = machines(names);
            long now = System.currentTimeMillis();
            long to = Math.min(
                    now,
                    all.stream()
                            .map(Machine::last)
                            .filter(Objects::nonNull)
                            .max(Long::compare)
                            .orElse(now));
            long earliest = all.stream()
                    .map(Machine::first)
                    .filter(Objects::nonNull)
                    .min(Long::compare)
                    .orElse(to);
            long from = Math.min(to, Math.max(earliest, to - Chronicle.DAY.toMillis()));
            return new Fleet(
                    from,
                    to,
                    all.size(),
                    (int) all.stream()
                            .filter(each -> each.health() == Health.DEPARTED)
                            .count(),
                    (int) all.stream().filter(Machine::quiet).count(),
                    all.stream()
                            .limit(limit)
                            .map(each -> withStrip(each, from, to))
                            .toList());
        });
    }

    /** The worst first, without strips; none until history has been read. */
    public List<Machine> machines(Predicate<String> names) {
        long now = System.currentTimeMillis();
        boolean hasDigests = wiring.topics().digests() != null;
        return directory.homes().keySet().stream()
                .filter(name -> chronicle.isCaughtUp() && names.test(name))
                .map(name -> chronicle.of(name).machine(name, now, hasDigests))
                .sorted(WORST_FIRST)
                .toList();
    }

    /** The regime that has nearly all of a range, by the segments in memory, or -1. */
    public int regimeOf(String stream, Range range) {
        return chronicle.of(stream).past().regimeOf(range);
    }

    @Override
    public void close() {
        workers.shutdownNow();
        chronicle.close();
        for (Scanner scanner = idle.poll(); scanner != null; scanner = idle.poll()) {
            scanner.close();
        }
    }

    private Machine withStrip(Machine m, long from, long to) {
        return new Machine(
                m.name(),
                m.health(),
                m.cluster(),
                m.regime(),
                m.since(),
                m.first(),
                m.last(),
                m.lastSeen(),
                m.quiet(),
                m.departure(),
                m.channels(),
                m.newRegimeAt(),
                chronicle.of(m.name()).past().strip(from, to, STRIP_CELLS));
    }

    /** Names are the model's, so that one just given shows at once; the stored ones do while the model is away. */
    private <T> Future<Found<List<T>>> fromSegments(
            String stream, Range range, BiFunction<Past, Map<Integer, String>, List<T>> sum) {
        return currentNames
                .apply(stream)
                .recover(cause -> cause instanceof ApiException failure && failure.owner() == null
                        ? Future.succeededFuture(chronicle.of(stream).names())
                        : Future.failedFuture(cause))
                .compose(names -> work(() -> {
                    Past past = past(stream, range);
                    List<T> found = sum.apply(past, names);
                    Span first = past.spans().isEmpty() ? null : past.spans().get(0);
                    if (found.isEmpty() && first != null && first.position() > 0 && range.end() < first.start()) {
                        throw gone("segments", first.start());
                    }
                    return new Found<>(
                            found,
                            found.isEmpty()
                                    ? nothing("segments", first == null ? null : first.start(), past.last())
                                    : null);
                }));
    }

    private Past past(String stream, Range range) {
        home(stream);
        Topic topic = wiring.topics().segments();
        if (topic == null) {
            throw new ApiException(ApiException.Kind.CONFLICT, "this service writes no segments; its log says why");
        }
        StreamLog log = chronicle.of(stream);
        if (!log.lacks(range.start())) {
            return log.past();
        }
        return scanning(scanner -> {
            byte[] key = stream.getBytes(UTF_8);
            var partition = new TopicPartition(topic.name(), topic.partitionOf(key));
            List<Span> spans = new ArrayList<>();
            scanner.read(
                    partition,
                    scanner.beginning(partition),
                    scanner.end(partition),
                    records -> records.stream()
                            .filter(record -> Arrays.equals(key, record.key()))
                            .map(record -> Span.of(Chronicle.json(record.value())))
                            .filter(Objects::nonNull)
                            .forEach(span -> span.addTo(spans)));
            return log.with(spans);
        });
    }

    private int home(String stream) {
        Integer home = directory.home(stream);
        if (home == null) {
            throw new ApiException(ApiException.Kind.NOT_FOUND, "there is no stream " + SafeText.quoted(stream));
        }
        return home;
    }

    private static ApiException gone(String what, long keptFrom) {
        return new ApiException(
                ApiException.Kind.GONE,
                "that time is past retention: Kafka keeps this stream's " + what + " from "
                        + Instant.ofEpochMilli(keptFrom) + " on");
    }

    private static String nothing(String what, @Nullable Long first, @Nullable Long last) {
        return first == null || last == null
                ? "the stream has no " + what + " in that time"
                : "no " + what + " are kept from that time; the stream's history runs from "
                        + Instant.ofEpochMilli(first) + " to " + Instant.ofEpochMilli(last);
    }

    private <T> T scanning(Function<Scanner, T> action) {
        Scanner kept = idle.poll();
        Scanner scanner = kept == null
                ? new Scanner(wiring.clients(), instance + "-history-" + scanners.incrementAndGet())
                : kept;
        try {
            scanner.begin();
            return action.apply(scanner);
        } catch (KafkaException e) {
            throw new ApiException(ApiException.Kind.UNAVAILABLE, "history cannot be read: " + Causes.of(e));
        } finally {
            if (workers.isShutdown()) {
                Thread.interrupted();
                scanner.close();
            } else {
                idle.add(scanner);
            }
        }
    }

    private <T> Future<T> work(Supplier<T> action) {
        Supplier<T> whenRead = () -> {
            if (!chronicle.awaitCaughtUp() || !wiring.exchange().isCaughtUp()) {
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
