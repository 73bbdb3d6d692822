package dev.subspan.service.http;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.MapperFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import dev.subspan.service.api.StreamSummary;
import io.vertx.core.Future;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Fills in the counts of other instances' streams, from those instances' own lists. */
final class StreamLists {

    /** The other instance may be of a later release. */
    private static final ObjectMapper READER = JsonMapper.builder()
            .enable(MapperFeature.ACCEPT_CASE_INSENSITIVE_ENUMS)
            .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
            .build();

    private StreamLists() {}

    /** The streams of an instance that does not answer stay as they are. */
    static Future<List<StreamSummary>> withOthersCounts(List<StreamSummary> streams, Call call, Forwarder forwarder) {
        List<Future<List<StreamSummary>>> lists = streams.stream()
                .map(StreamSummary::owner)
                .filter(Objects::nonNull)
                .distinct()
                .map(owner -> forwarder
                        .ask(owner, "/api/streams", call)
                        .map(StreamLists::parse)
                        .otherwise(List.of()))
                .toList();
        return Future.all(lists).map(done -> {
            Map<String, StreamSummary> kept = new HashMap<>();
            lists.stream()
                    .flatMap(list -> list.result().stream())
                    .filter(stream -> stream.state() != StreamSummary.State.ELSEWHERE)
                    .forEach(stream -> kept.put(stream.name(), stream));
            return streams.stream()
                    .map(own -> own.owner() == null ? own : own.withCountsOf(kept.getOrDefault(own.name(), own)))
                    .toList();
        });
    }

    private static List<StreamSummary> parse(Reply reply) {
        try {
            return reply.status() == 200
                    ? List.of(READER.readValue(reply.body().getBytes(), StreamSummary[].class))
                    : List.of();
        } catch (IOException e) {
            return List.of();
        }
    }
}
