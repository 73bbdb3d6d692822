package dev.subspan.service.health;

import dev.subspan.codec.counter.Rate;
import dev.subspan.codec.mapping.ChannelMapper;
import dev.subspan.engine.HealthySamples;
import dev.subspan.engine.Sample;
import dev.subspan.service.api.ApiException;
import dev.subspan.service.api.HistoryApi;
import dev.subspan.service.api.HistoryApi.Range;
import io.vertx.core.Future;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/** One stream's past samples as its model would get them today: with counters as rates, angles in one period, and positions as movement. */
public record PastSamples(
        HistoryApi history, String stream, ChannelMapper.State mapping, Supplier<UnaryOperator<Sample>> derivations) {

    /** A look back at how a stream has stood takes in so many of its latest samples. */
    private static final int LOOK_BACK = 200_000;

    /** Adds the samples of some ranges, each once however they overlap. */
    public Future<Void> addTo(HealthySamples healthy, List<Range> ranges) {
        Future<Void> done = Future.succeededFuture();
        for (Range range : joined(ranges)) {
            done = done.compose(ignored -> read(range, healthy::add)).andThen(ignored -> healthy.endRange());
        }
        return done;
    }

    /** Hands over the latest samples that are later than a time. */
    public Future<Void> since(long after, Consumer<Sample> out) {
        return history.latest(stream, LOOK_BACK)
                .compose(latest -> readWhatIsLeft(new Range(Math.max(after + 1, latest.start()), null), out));
    }

    /** Unlike {@link #addTo}, it takes what Kafka still holds of a range that is partly gone. */
    public Future<Void> readWhatIsLeft(Range range, Consumer<Sample> out) {
        return read(range, out)
                .recover(cause -> !isGone(cause)
                        ? Future.failedFuture(cause)
                        : read(new Range(null, range.to()), sample -> {
                            Long time = sample.timestamp();
                            if (time != null && time >= range.start()) {
                                out.accept(sample);
                            }
                        }));
    }

    public static boolean isGone(Throwable cause) {
        return cause instanceof ApiException failure && failure.kind() == ApiException.Kind.GONE;
    }

    private Future<Void> read(Range range, Consumer<Sample> out) {
        Map<String, Rate> rates = new LinkedHashMap<>(mapping.rates());
        rates.replaceAll((channel, latest) -> Rate.UNKNOWN);
        var mapper = new ChannelMapper(
                new ChannelMapper.State(mapping.changes(), mapping.dropped(), rates, mapping.wraps()));
        UnaryOperator<Sample> derivation = derivations.get();
        return history.samples(stream, range, sample -> out.accept(derivation.apply(mapper.apply(sample))));
    }

    private static List<Range> joined(List<Range> ranges) {
        List<Range> joined = new ArrayList<>();
        for (Range range :
                ranges.stream().sorted(Comparator.comparingLong(Range::start)).toList()) {
            Range last = joined.isEmpty() ? null : joined.get(joined.size() - 1);
            if (last == null || last.end() < range.start()) {
                joined.add(range);
            } else if (last.end() < range.end()) {
                joined.set(joined.size() - 1, new Range(last.from(), range.to()));
            }
        }
        return joined;
    }
}
