package dev.subspan.service;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.subspan.service.http.Http;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;

/**
 * A user who edits a {@link Load}'s streams while faults go on, and sends a request again until it is answered. Before each
 * edit, and at the end, the stream's log, model and history must show all the earlier ones, and no others.
 */
final class Edits implements AutoCloseable {

    /** The name of each stream's first regime, which no edit changes. */
    static final String NAMED = "named";

    /** The one stream whose third and fourth regimes are merged. */
    static final int MERGED = 0;

    private static final int RELABELLED_ROWS = 5;

    private enum Type {
        NAME,
        RELABEL,
        BASELINE,
        MERGE
    }

    private record Edit(long id, Type type, String name) {}

    /** What one stream should have. Its ids are those of its four regimes, in their order. */
    private record Expected(String route, List<Integer> ids, List<Edit> standing, Map<Long, Boolean> undone) {
        Stream<Edit> of(Type type) {
            return standing.stream().filter(edit -> edit.type() == type);
        }
    }

    private final Random random;
    private final List<Node> nodes;
    private final List<Expected> streams = new ArrayList<>();
    private final ExecutorService user = Executors.newSingleThreadExecutor();
    private CompletableFuture<Void> queue = CompletableFuture.completedFuture(null);
    private int turn;
    private int repeats;

    /** The answers are those of each stream's first four bouts and more. */
    Edits(long seed, List<Node> nodes, int count, List<Assignment> answers) {
        random = new Random(seed);
        this.nodes = nodes;
        for (int i = 0; i < count; i++) {
            String key = Load.key(i);
            List<Integer> ids = answers.stream()
                    .filter(each -> each.stream().equals(key) && each.row() % Feed.BOUT == Feed.BOUT - 50)
                    .skip(4)
                    .limit(4)
                    .map(Assignment::cluster)
                    .toList();
            assertThat(ids).hasSize(4).doesNotHaveDuplicates();
            var stream = new Expected("/api/streams/" + key, ids, new ArrayList<>(), new TreeMap<>());
            streams.add(stream);
            stream.undone().put(name(stream, ids.get(0), NAMED), false);
        }
    }

    /** The id of one of a stream's regimes. */
    int id(int stream, int regime) {
        return streams.get(stream).ids().get(regime);
    }

    /** Begins one more edit after a while, and does not wait for it. Throws if an earlier one has failed. */
    void begin(int afterMillis) {
        if (queue.isCompletedExceptionally()) {
            queue.join();
        }
        queue = queue.thenRunAsync(
                () -> {
                    LockSupport.parkNanos(Duration.ofMillis(afterMillis).toNanos());
                    editOrUndo(streams.get(random.nextInt(streams.size())));
                },
                user);
    }

    /** Waits for the edits that were begun, and checks all streams. */
    void check() {
        queue.join();
        streams.forEach(this::check);
    }

    JsonNode usage(int stream) {
        return call("GET", streams.get(stream).route() + "/usage", "");
    }

    /** How many changes were sent again, since they got no answer or a 503. */
    int repeats() {
        return repeats;
    }

    @Override
    public void close() {
        user.shutdownNow();
    }

    private void editOrUndo(Expected stream) {
        check(stream);
        Type type = Type.values()[random.nextInt(Type.values().length)];
        boolean mayMerge =
                stream == streams.get(MERGED) && stream.of(Type.MERGE).findAny().isEmpty();
        if (type != Type.MERGE || mayMerge) {
            edit(stream, type);
        } else if (stream.standing().isEmpty()) {
            edit(stream, Type.NAME);
        } else {
            Edit any = stream.standing().get(random.nextInt(stream.standing().size()));
            Edit edit = stream.of(Type.MERGE).findAny().orElse(any);
            call("DELETE", stream.route() + "/edits/" + edit.id(), "");
            stream.standing().remove(edit);
            stream.undone().put(edit.id(), true);
        }
    }

    private void edit(Expected stream, Type type) {
        int number = stream.undone().size();
        String name = "edit-" + number;
        long from = Gaps.START + Gaps.STEP * 2 * RELABELLED_ROWS * number;
        long id = switch (type) {
            case NAME -> name(stream, stream.ids().get(1), name);
            case RELABEL ->
                change("POST", stream.route() + "/relabel", """
                                {"name":"%s","from":%d,"to":%d}""".formatted(
                                name, from, from + Gaps.STEP * RELABELLED_ROWS));
            case BASELINE -> change("PUT", stream.route() + "/baseline", """
                                {"from":%d,"to":%d}""".formatted(from, from + Gaps.STEP * 200));
            case MERGE ->
                change(
                        "POST",
                        stream.route() + "/merge",
                        "{\"clusters\":" + stream.ids().subList(2, 4) + "}");
        };
        stream.standing().add(new Edit(id, type, name));
        assertThat(stream.undone().put(id, false)).as("an edit of id %d", id).isNull();
    }

    private void check(Expected stream) {
        Map<Long, Boolean> listed = new TreeMap<>();
        call("GET", stream.route() + "/edits", "")
                .get("edits")
                .forEach(edit ->
                        listed.put(edit.get("id").asLong(), edit.get("undone").asBoolean()));
        assertThat(listed).as("the edits of %s, and which are undone", stream).isEqualTo(stream.undone());

        JsonNode model = call("GET", stream.route(), "");
        Map<Integer, String> names = new HashMap<>();
        model.get("clusters")
                .forEach(each ->
                        names.put(each.get("id").asInt(), each.path("name").asText(null)));
        String latest = stream.of(Type.NAME)
                .max(Comparator.comparingLong(Edit::id))
                .map(Edit::name)
                .orElse(null);
        assertThat(names)
                .as("the model of %s", stream)
                .containsEntry(stream.ids().get(0), NAMED)
                .containsEntry(stream.ids().get(1), latest);
        assertThat(names.containsKey(stream.ids().get(3)))
                .as("whether the last regime of %s is apart", stream)
                .isEqualTo(stream.of(Type.MERGE).findAny().isEmpty());
        assertThat(model.get("baseline").asBoolean())
                .as("whether %s has a baseline", stream)
                .isEqualTo(stream.of(Type.BASELINE).findAny().isPresent());

        List<String> relabelled = new ArrayList<>();
        call("GET", stream.route() + "/usage", "").get("regimes").forEach(regime -> {
            if (regime.get("cluster").asInt() >= 1_000_000) {
                assertThat(regime.get("totalMillis").asLong()).isEqualTo(Gaps.STEP * RELABELLED_ROWS);
                relabelled.add(regime.get("name").asText());
            }
        });
        assertThat(relabelled)
                .as("the relabelled ranges of %s", stream)
                .containsExactlyInAnyOrderElementsOf(
                        stream.of(Type.RELABEL).map(Edit::name).toList());
    }

    private long name(Expected stream, int id, String name) {
        return change("PUT", stream.route() + "/clusters/" + id + "/name", "{\"name\":\"" + name + "\"}");
    }

    private long change(String method, String route, String body) {
        return call(method, route, body).get("edit").asLong();
    }

    /** Asks the instances in turn, as a load balancer would. */
    private JsonNode call(String method, String route, String body) {
        var answer = new AtomicReference<Http.Response>();
        Rig.until(() -> {
            try {
                answer.set(nodes.get(turn++ % nodes.size()).http().send(method, route, body));
            } catch (IOException away) {
                answer.set(null);
            }
            boolean answered = answer.get() != null && answer.get().status() != 503;
            if (!answered) {
                repeats += method.equals("GET") ? 0 : 1;
                LockSupport.parkNanos(Duration.ofMillis(100).toNanos());
            }
            return answered;
        });
        assertThat(answer.get().status())
                .as("%s %s %s: %s", method, route, body, answer.get().text())
                .isEqualTo(200);
        return Assignment.read(answer.get().text());
    }
}
