package dev.subspan.service.history;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.subspan.kafka.Topic;
import dev.subspan.service.api.ApiException;
import dev.subspan.service.api.HistoryApi.Range;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.kafka.common.TopicPartition;

/** Gives streams' segments from memory, or from their topic where memory no longer holds those of a range. */
final class PastReader {

    private final Sources sources;
    private final Function<String, StreamLog> logs;
    private final Scanners scanners;
    private final long mostSpans;

    PastReader(Sources sources, Function<String, StreamLog> logs, Scanners scanners, long mostSpans) {
        this.sources = sources;
        this.logs = logs;
        this.scanners = scanners;
        this.mostSpans = mostSpans;
    }

    Past of(String stream, Range range) {
        sources.home(stream);
        return Objects.requireNonNull(of(List.of(stream), range).get(stream));
    }

    /** In the order given. */
    Map<String, Past> of(List<String> streams, Range range) {
        Topic topic = sources.topics().segments();
        if (topic == null) {
            throw new ApiException(ApiException.Kind.CONFLICT, "this service writes no segments; its log says why");
        }
        Map<String, List<Span>> read = new HashMap<>();
        streams.stream()
                .filter(stream -> logs.apply(stream).lacks(range.start()))
                .collect(Collectors.groupingBy(stream -> topic.partitionOf(stream.getBytes(UTF_8))))
                .forEach((number, lacking) -> {
                    var partition = new TopicPartition(topic.name(), number);
                    // All of one stream's say best why an answer is empty, but they may not fit.
                    boolean whole = streams.size() == 1 && scan(partition, lacking, Range.ALL, read);
                    if (!whole && !scan(partition, lacking, range, read)) {
                        throw Scanner.tooLarge("it holds more than " + mostSpans + " segments");
                    }
                });
        Map<String, Past> pasts = new LinkedHashMap<>();
        streams.forEach(stream -> pasts.put(
                stream,
                logs.apply(stream).past(read.get(stream), sources.edits().of(stream))));
        return pasts;
    }

    /** A segment is written after its samples' times, unless their clock leads ours. False if there are too many. */
    private boolean scan(TopicPartition partition, List<String> streams, Range range, Map<String, List<Span>> into) {
        streams.forEach(stream -> into.put(stream, new ArrayList<>()));
        long lead = streams.stream()
                .mapToLong(stream -> logs.apply(stream).lead())
                .max()
                .orElse(0);
        long[] held = {into.values().stream().mapToLong(List::size).sum()};
        scanners.use(scanner -> {
            long from = scanner.offsetAt(partition, Math.max(0, range.start()) - lead);
            scanner.read(partition, from, scanner.end(partition), records -> {
                records.forEach(record -> {
                    List<Span> spans = record.key() == null ? null : into.get(new String(record.key(), UTF_8));
                    Span span = spans == null ? null : Span.of(TopicFollower.json(record.value()), record.timestamp());
                    if (spans != null && span != null && span.from() <= range.end() && held[0] <= mostSpans) {
                        held[0] -= spans.size();
                        span.addTo(spans);
                        held[0] += spans.size();
                    }
                });
            });
            return true;
        });
        return held[0] <= mostSpans;
    }
}
