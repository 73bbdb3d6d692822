package dev.subspan.service.history;

import dev.subspan.engine.Sample;
import dev.subspan.service.api.ApiException;
import dev.subspan.service.api.HistoryApi.Range;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.apache.kafka.common.TopicPartition;

/** Reads a stream's past samples themselves, however many. Its digests say where they lie in the samples topic. */
record SampleQuery(Sources sources, Scanner scanner, String stream) {

    private static final Duration PATIENCE = Duration.ofMinutes(5);

    void read(Range range, long lead, Consumer<Sample> out) {
        TopicPartition home = sources.home(stream);
        List<Place> places = places(Math.max(0, range.start()) - lead);
        List<Place> wanted = places.stream()
                .filter(place -> place.firstOffset >= 0 && range.overlaps(place.start, place.end))
                .toList();
        long kept = scanner.beginning(home);
        long lostUntil = wanted.stream()
                .filter(place -> place.firstOffset < kept)
                .mapToLong(Place::end)
                .max()
                .orElse(Long.MIN_VALUE);
        if (range.from() != null && lostUntil != Long.MIN_VALUE) {
            throw new ApiException(
                    ApiException.Kind.GONE,
                    "that time is past retention: Kafka no longer keeps this stream's samples up to "
                            + Instant.ofEpochMilli(lostUntil));
        }
        Place newest = places.isEmpty() ? null : places.get(places.size() - 1);
        long from = wanted.stream()
                .mapToLong(Place::firstOffset)
                .min()
                .orElseGet(() -> newest != null && newest.lastOffset >= 0
                        ? newest.lastOffset
                        : scanner.offsetAt(
                                home,
                                Math.max(
                                        range.start(),
                                        sources.edits().of(stream).deletedAt())));
        long end = scanner.end(home);
        // The samples of the last minute may have no digest yet.
        long until = newest == null || range.end() > newest.end
                ? end
                : wanted.stream().mapToLong(Place::lastOffset).max().orElse(-1) + sources.longestBatch();
        SampleDecoder decoder = sources.decoders().of(stream, sample -> {
            Long time = sample.timestamp();
            if (time != null && range.overlaps(time, time)) {
                out.accept(sample);
            }
        });
        scanner.begin(PATIENCE);
        scanner.read(home, Math.max(from, kept), Math.min(until, end), decoder::take);
        decoder.finish();
    }

    /** From about so many samples before the latest, or from the first, on. */
    Range latest(int samples) {
        long now = System.currentTimeMillis();
        for (long since : List.of(
                now - Duration.ofHours(1).toMillis(), now - Duration.ofDays(1).toMillis(), 0L)) {
            List<Place> places = places(since);
            for (int i = places.size() - 1; i >= 0; i--) {
                Place newest = places.get(places.size() - 1);
                if (newest.position + newest.samples - places.get(i).position >= samples) {
                    return new Range(places.get(i).start, null);
                }
            }
        }
        return Range.ALL;
    }

    /** A block without its values. */
    private record Place(long position, int samples, long start, long end, long firstOffset, long lastOffset) {}

    private List<Place> places(long writtenFrom) {
        List<Place> places = new ArrayList<>();
        new DigestReader(sources, scanner, stream)
                .read(
                        writtenFrom,
                        b -> places.add(new Place(
                                b.position(), b.samples(), b.start(), b.end(), b.firstOffset(), b.lastOffset())));
        return places;
    }
}
