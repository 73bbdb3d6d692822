package dev.subspan.service.api;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.subspan.engine.Deviation;
import dev.subspan.engine.Sample;
import dev.subspan.engine.Trend;
import dev.subspan.history.Cycles;
import dev.subspan.history.Intervals;
import dev.subspan.history.Periods;
import dev.subspan.view.Signal;
import io.vertx.core.Future;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** What streams did, as Kafka holds it. No method blocks, and a future fails with an {@link ApiException}. */
public interface HistoryApi {

    /** From one time to another, both included, in epoch milliseconds. Null leaves that side open. */
    record Range(@Nullable Long from, @Nullable Long to) {

        public static final Range ALL = new Range(null, null);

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
     * @param from with {@code until}, where it counts within the range; null if it does not
     * @param millis how much of the range it accounts for, less what later segments cover
     * @param distance how far an object came in that time; null for other streams
     */
    record Stretch(
            int cluster,
            @Nullable String name,
            @Nullable Integer previous,
            long position,
            long samples,
            long start,
            @Nullable Long end,
            @Nullable Integer mergedInto,
            @Nullable Long from,
            @Nullable Long until,
            long millis,

            @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable
            Double distance) {}

    /** The segments that overlap a range, and the intervals that they and the latest samples come to. */
    record Segments(List<Stretch> stretches, Intervals intervals) {}

    /**
     * An event as it was written.
     *
     * @param time that of the sample which caused it, or else {@code timestamp}
     * @param timestamp when it was written
     */
    record PastEvent(
            long time,
            String type,
            List<Integer> clusters,
            String detail,
            List<Deviation> channels,
            long timestamp,
            long position,
            @Nullable Long sampleTime,
            @Nullable Long departedSince) {}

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
     * @param peerDeparture above 1, it is unlike its peers in the same regime, in the {@code peerChannels}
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
            List<Integer> strip,
            @Nullable String fleet,
            @Nullable Long departedSince,
            @Nullable Trend trend,
            @Nullable Double peerDeparture,
            List<Deviation> peerChannels) {

        public Machine withStrip(List<Integer> cells) {
            return new Machine(
                    name,
                    health,
                    cluster,
                    regime,
                    since,
                    first,
                    last,
                    lastSeen,
                    quiet,
                    departure,
                    channels,
                    newRegimeAt,
                    cells,
                    fleet,
                    departedSince,
                    trend,
                    peerDeparture,
                    peerChannels);
        }
    }

    /**
     * The range is that of the strips, and the counts are of all that match, however few are listed.
     *
     * @param timezone null unless one is set
     */
    record Fleet(
            long from,
            long to,
            int total,
            int departed,
            int quiet,
            List<Machine> streams,
            @Nullable String timezone,
            List<String> shifts) {}

    /** The zone and the shifts that apply where a request names none. */
    Periods periods();

    Future<Found<Segments>> segments(String stream, Range range);

    /** Those that overlap the range, with the edits applied. */
    Future<Found<Intervals>> intervals(String stream, Range range);

    /** The same for each of many streams, in the order of their names. */
    Future<Map<String, Intervals>> intervals(Predicate<String> names, Range range);

    /** Those that start in the range. {@code start} is a regime's id or name. */
    Future<Cycles> cycles(String stream, Range range, @Nullable String start);

    /** In the order of their times. */
    Future<Found<List<PastEvent>>> events(String stream, Range range, Predicate<String> types);

    /** Hands over the samples themselves in order, on a thread of history's. It fails if a given {@code from} is past retention. */
    Future<Void> samples(String stream, Range range, Consumer<Sample> out);

    /** The times of about so many of the latest samples. */
    Future<Range> latest(String stream, int samples);

    Future<Found<Signal>> signal(String stream, Range range, int points);

    /** The worst come first. */
    Future<Fleet> fleet(Predicate<String> names, int limit);
}
