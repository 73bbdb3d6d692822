package dev.subspan.service.edits;

import static dev.subspan.service.edits.EditedStream.FAULT;
import static org.assertj.core.api.Assertions.assertThat;

import dev.subspan.engine.ModelView;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;

/** A stream that is edited at random, with undos and restarts, against one that gets only the edits that stand. */
class UndoPropertyTest {

    private static final List<String> NAMES = List.of("idle", "run", "clean", "fault", "stop");
    private static final int VISIT = 400;

    /** Long enough for its start to be settled before the next edit. */
    private static final int LATER_VISIT = 600;

    private static final int REGIMES = 4;
    private static final int FAULT_START = 2000;
    private static final int FAULT_LENGTH = 160;

    /** An edit, with the regime that it learned; or else a visit of one level. */
    private record Step(Request request, long id, int learned, int level) {}

    @Property(tries = 25, seed = "25", shrinking = ShrinkingMode.OFF)
    void undoneEditsLeaveNoTrace(@ForAll long seed) throws Exception {
        Random random = new Random(seed);
        EditedStream edited = started();
        List<Step> steps = new ArrayList<>();
        for (int i = 0; i < 25; i++) {
            int choice = random.nextInt(10);
            List<Entry.Edit> standing = edited.log.standing();
            // A learned regime has a say in where later visits begin, by a few samples, which no undo can take back.
            boolean unchanged =
                    standing.stream().allMatch(edit -> edit.findings().learned() < 0);
            if (choice == 0 && unchanged) {
                steps.add(new Step(null, 0, -1, random.nextInt(REGIMES)));
                edited.run(steps.get(steps.size() - 1).level, LATER_VISIT);
            } else if (choice == 1) {
                edited.restart();
            } else if (choice < 5 && !standing.isEmpty()) {
                long id = standing.get(random.nextInt(standing.size())).id();
                edited.undo(id);
                steps.removeIf(step -> step.id == id);
            } else {
                Request request = request(random, edited);
                long last = edited.log.lastId();
                Effect effect = edited.edit(request);
                if (effect.edit() > last) {
                    List<Entry.Edit> edits = edited.log.edits();
                    steps.add(new Step(
                            request,
                            effect.edit(),
                            edits.get(edits.size() - 1).findings().learned(),
                            -1));
                }
            }
        }
        edited.restart();

        EditedStream twin = replay(steps);
        assertThat(visits(edited)).as("%s", edited.log.entries()).isEqualTo(visits(twin));
        assertThat(edited.usage()).isEqualTo(twin.usage());
        assertThat(names(edited)).isEqualTo(names(twin));
        for (int level = 0; level < REGIMES; level++) {
            var expected = twin.run(level, 100);
            var answer = edited.run(level, 100);
            assertThat(answer.name()).isEqualTo(expected.name());
            if (expected.cluster() < REGIMES) {
                assertThat(answer.cluster()).isEqualTo(expected.cluster());
            }
        }
    }

    private static EditedStream started() {
        var stream = new EditedStream();
        stream.run(0, VISIT, 1, VISIT, 2, VISIT, 3, VISIT, 0, VISIT, FAULT, FAULT_LENGTH, 0, 2 * VISIT, 1, LATER_VISIT);
        assertThat(stream.model.view().clusters()).hasSize(REGIMES);
        return stream;
    }

    private static Request request(Random random, EditedStream stream) {
        String name = NAMES.get(random.nextInt(NAMES.size()));
        List<Integer> ids = new ArrayList<>(stream.model.view().clusters().stream()
                .map(ModelView.Cluster::id)
                .toList());
        int one = ids.remove(random.nextInt(ids.size()));
        long from = random.nextInt(stream.samples() - 2 * VISIT - 1);
        long visit = VISIT * random.nextInt(4);
        return switch (random.nextInt(ids.isEmpty() ? 5 : 6)) {
            case 0 -> Request.name(one, random.nextInt(4) == 0 ? "" : name);
            case 1 -> Request.relabel(name, 1000 * from, 1000 * (from + 1 + random.nextInt(2 * VISIT)));
            case 2 -> Request.teach(name, 1000 * (visit + 20 + random.nextInt(60)), 1000 * (visit + VISIT - 20));
            case 3 -> Request.teach(name, 1000 * (visit + 100), 1000 * (visit + 110 + random.nextInt(80)));
            case 4 -> Request.teach(name, 1000 * FAULT_START, 1000 * (FAULT_START + FAULT_LENGTH));
            default -> Request.merge(List.of(one, ids.get(random.nextInt(ids.size()))));
        };
    }

    /** An id is never given twice, so a regime that is learned after an undone one has another id in the twin. */
    private static EditedStream replay(List<Step> steps) {
        EditedStream twin = started();
        Map<Integer, Integer> ids = new HashMap<>(Map.of(0, 0, 1, 1, 2, 2, 3, 3));
        for (Step step : steps) {
            Request request = step.request;
            if (request == null) {
                twin.run(step.level, LATER_VISIT);
            } else if (ids.keySet().containsAll(request.clusters())) {
                List<Integer> own = request.clusters().stream().map(ids::get).toList();
                try {
                    twin.edit(new Request(request.type(), request.name(), own, request.from(), request.to(), null));
                } catch (EditException e) {
                    assertThat(e).hasMessageContaining("has no regime");
                }
                if (step.learned >= 0) {
                    List<Entry.Edit> edits = twin.log.edits();
                    ids.putIfAbsent(
                            step.learned, edits.get(edits.size() - 1).findings().learned());
                }
            }
        }
        return twin;
    }

    private static List<String> visits(EditedStream stream) {
        return stream.visits().stream()
                .map(visit -> visit.start() + " " + visit.end() + " "
                        + visit.regime().name() + " " + Math.min(visit.cluster(), REGIMES))
                .toList();
    }

    private static List<String> names(EditedStream stream) {
        return stream.model.view().clusters().stream()
                .map(regime -> Math.min(regime.id(), REGIMES) + " " + regime.name())
                .toList();
    }
}
