package dev.subspan.service.api;

import dev.subspan.engine.Deviation;
import dev.subspan.view.Signal;
import io.vertx.core.Future;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** What streams did, as Kafka holds it. No method blocks, and a future fails with an {@link ApiException}. */
public interface HistoryApi {

    /** From one time to another, both included, in epoch milliseconds. Null leaves that side open. */
    record Range(@Nullable Long from, @Nullable Long to) {

        public long start() {
            return from == null ? Long.MIN_VALUE : from;
        }

        public long end() {
            return to == null ? Long.MAX_VALUE : to;
        }

        public boolean overlaps(long first, long last) {
            return first <= end() && last >= start();
        }
    }

    /** What was found, and if that is nothing, why. */
    record Found<T>(T content, @Nullable String note) {}

    /**
     * A segment as it was written, but under today's name.
     *
     * @param end null while it goes on
     * @param mergedInto the regime that has since taken this one in
     */
    record Stretch(
            int cluster,
            @Nullable String name,
            @Nullable Integer previous,
            long position,
            long samples,
            long start,
            @Nullable Long end,
            @Nullable Integer mergedInto) {}

    /**
     * How much one regime was in use, counting only what lies in the range.
     *
     * @param typicalStart with {@code typicalEnd}, a visit of the median length
     */
    record Usage(
            int cluster,
            @Nullable String name,
            long totalMillis,
            double share,
            int visits,
            long medianMillis,
            long typicalStart,
            long typicalEnd) {}

    /** The worst comes first. */
    enum Health {
        DEPARTED,
        QUIET,
        /** Many of its latest samples fit no regime. */
        OUTLIERS,
        HEALTHY,
        /** Nothing is amiss, but it has no baseline to depart from. */
        UNWATCHED
    }

    /**
     * One stream as it stands.
     *
     * @param regime the name of its regime
     * @param first the earliest sample time that its segments hold
     * @param last the latest sample time that is known
     * @param lastSeen when the service got its latest sample
     * @param newRegimeAt when the service last found a new regime in it
     * @param channels what its departure was blamed on
     * @param strip the commonest regime in each of equal steps of the fleet's range, or -1
     */
    record Machine(
            String name,
            Health health,
            @Nullable Integer cluster,
            @Nullable String regime,
            @Nullable Long since,
            @Nullable Long first,
            @Nullable Long last,
            @Nullable Long lastSeen,
            boolean quiet,
            @Nullable Double departure,
            List<Deviation> channels,
            @Nullable Long newRegimeAt,
            List<Integer> strip) {}

    /** The range is that of the strips, and the counts are of all that match, however few are listed. */
    record Fleet(long from, long to, int total, int departed, int quiet, List<Machine> streams) {}

    Future<Found<List<Stretch>>> segments(String stream, Range range);

    /** The most used regime comes first. */
    Future<Found<List<Usage>>> usage(String stream, Range range);

    Future<Found<Signal>> signal(String stream, Range range, int points);

    /** The worst come first. */
    Future<Fleet> fleet(Predicate<String> names, int limit);
}
