package dev.subspan.service.edits;

import com.fasterxml.jackson.databind.JsonNode;
import dev.subspan.service.edits.Entry.Edit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.TreeMap;
import java.util.TreeSet;

/** Works out one stream's log from its events, then its digests, then its segments. Times are the records' own. */
final class UnloggedEdits {

    /** The records of one request were written within this time. */
    private static final long TOGETHER_MILLIS = 1000;

    private record Made(long at, Request request) {}

    /** What one model of the stream was told. */
    private static final class Generation {
        final Map<Integer, Made> names = new TreeMap<>();
        final Map<Request, Long> lessons = new LinkedHashMap<>();
        boolean digested;
        long position = -1;
    }

    private final NavigableMap<Long, Generation> generations = new TreeMap<>(Map.of(0L, new Generation()));
    private final List<Entry.Absorbed> merges = new ArrayList<>();

    /** When a user changed the model, which a digest without samples tells. */
    private final NavigableSet<Long> changes = new TreeSet<>();

    private long deletedAt;
    private boolean pastDeletion;
    private long covered;
    private long lastPosition = -1;

    void event(JsonNode event, long time) {
        JsonNode ids = event.path("clusters");
        switch (event.path("detail").asText()) {
            case "they are one regime" ->
                merges.add(new Entry.Absorbed(
                        time, ids.path(0).asInt(), ids.path(1).asInt()));
            case "the model was reset", "the model was replaced" -> {
                // Each regime has an event of its own, and the first of them begins the generation.
                if (time - generations.lastKey() > TOGETHER_MILLIS) {
                    generations.put(time, new Generation());
                }
            }
            case "the stream was deleted" -> {
                deletedAt = time;
                merges.clear();
                generations.clear();
                generations.put(0L, new Generation());
            }
            default -> {}
        }
    }

    void digest(JsonNode digest, long time) {
        if (time <= deletedAt || !digest.has("names")) {
            return;
        }
        Generation generation = at(time);
        generation.digested = true;
        Map<Integer, String> names = new HashMap<>();
        digest.path("names")
                .forEach(each -> names.put(
                        each.path("cluster").asInt(), each.path("name").asText()));
        generation.names.keySet().retainAll(names.keySet());
        names.forEach((id, name) -> name(generation, id, name, time));
        if (!digest.hasNonNull("block")) {
            changes.add(time);
        }
        JsonNode lesson = digest.path("lesson");
        if (lesson.isObject()) {
            var request = new Request(
                    Request.Type.TEACH,
                    lesson.path("name").asText(),
                    List.of(lesson.path("cluster").asInt()),
                    lesson.path("from").asLong(),
                    lesson.path("to").asLong(),
                    null);
            generation.lessons.put(request, time);
        }
    }

    void segment(JsonNode segment, long time) {
        long position = segment.path("position").asLong();
        // A deleted stream's last segment is written just after its events.
        pastDeletion |= time > deletedAt + TOGETHER_MILLIS || (time >= deletedAt && position < lastPosition);
        boolean closes = position == lastPosition;
        lastPosition = position;
        if (!pastDeletion) {
            deletedAt = Math.max(deletedAt, time);
            return;
        }
        Map.Entry<Long, Generation> generation = Objects.requireNonNull(generations.floorEntry(time));
        if (closes && generation.getValue().position < 0 && generation.getKey() > 0) {
            generation = Objects.requireNonNull(generations.lowerEntry(generation.getKey()));
        } else {
            generation.getValue().position =
                    generation.getValue().position < 0 ? position : generation.getValue().position;
        }
        covered = position + segment.path("samples").asLong();
        if (!generation.getValue().digested && segment.path("name").isTextual()) {
            name(
                    generation.getValue(),
                    segment.path("cluster").asInt(),
                    segment.path("name").asText(),
                    Math.max(generation.getKey(), Math.min(time, end(generation.getKey()) - 1)));
        }
    }

    List<Entry> entries() {
        List<Entry> entries = new ArrayList<>();
        List<Made> made = new ArrayList<>();
        if (deletedAt > 0) {
            entries.add(new Entry.Deletion(deletedAt, 0));
        }
        long position = covered;
        for (Map.Entry<Long, Generation> each : generations.descendingMap().entrySet()) {
            Generation generation = each.getValue();
            position = generation.position < 0 ? position : generation.position;
            if (each.getKey() > 0) {
                entries.add(new Entry.Generation(each.getKey(), position));
            }
            made.addAll(generation.names.values());
            generation.lessons.forEach((request, time) -> made.add(new Made(time, request)));
        }
        for (Entry.Absorbed merge : merges) {
            Long change = changes.ceiling(merge.at());
            if (change != null && change - merge.at() <= TOGETHER_MILLIS) {
                made.add(new Made(merge.at(), Request.merge(List.of(merge.stays(), merge.goes()))));
            } else {
                entries.add(merge);
            }
        }
        made.sort(Comparator.comparingLong(Made::at));
        for (int i = 0; i < made.size(); i++) {
            Made edit = made.get(i);
            String summary = Words.summary(edit.request, StreamEdits.NONE.naming());
            entries.add(
                    new Edit(i + 1, edit.at, null, edit.request, Findings.NONE, 0, edit.request.end(), summary, true));
        }
        return entries;
    }

    private Generation at(long time) {
        return Objects.requireNonNull(generations.floorEntry(time)).getValue();
    }

    private long end(long start) {
        return Objects.requireNonNullElse(generations.higherKey(start), Long.MAX_VALUE);
    }

    private static void name(Generation generation, int id, String name, long time) {
        Made known = generation.names.get(id);
        if (known == null || !name.equals(known.request.name())) {
            generation.names.put(id, new Made(time, Request.name(id, name)));
        }
    }
}
