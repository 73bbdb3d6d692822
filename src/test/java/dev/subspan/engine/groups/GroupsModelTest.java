package dev.subspan.engine.groups;

import static dev.subspan.engine.groups.LabelledScene.OPTIONS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.subspan.codec.state.ModelFile;
import dev.subspan.engine.Answer;
import dev.subspan.engine.Detail;
import dev.subspan.engine.Event;
import dev.subspan.engine.ModelOptions;
import dev.subspan.engine.Sample;
import dev.subspan.engine.StreamModel;
import dev.subspan.engine.TrackPoint;
import dev.subspan.engine.position.Position;
import dev.subspan.engine.state.GroupsState;
import dev.subspan.solver.Preset;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class GroupsModelTest {

    private StreamModel model = StreamModel.create(OPTIONS);
    private final Map<String, Integer> ids = new HashMap<>();
    private final Random random = new Random(1);
    private long time;
    private double along;

    /** All go east side by side, each at its own distance to the north. */
    private void walk(int steps, Map<String, Double> lanes) {
        for (int step = 0; step < steps; step++) {
            time += 1000;
            along++;
            new TreeMap<>(lanes).forEach((name, lane) -> report(time, name, along, lane));
        }
    }

    private void report(long at, String name, double x, double y) {
        var place = new Position(x + random.nextGaussian(0, 0.03), y + random.nextGaussian(0, 0.03), false);
        ids.put(
                name,
                model.accept(List.of(TrackPoint.at(at, name, place))).get(0).cluster());
    }

    private List<String> events() {
        return model.drainEvents().stream()
                .map(event -> event.type() + " " + event.clusters())
                .toList();
    }

    @Test
    void findsWhoWalksWithWhom() {
        assertThat(Stream.of("eth", "hotel", "zara02")
                        .mapToDouble(name -> LabelledScene.pedestrians(name).liveF1())
                        .average()
                        .orElseThrow())
                .isGreaterThan(0.83);
    }

    @ParameterizedTest
    @CsvSource({"CONVOYS,0.9", "CONVOYS_SELDOM_HEARD,0.9", "ON_ONE_ROAD,0.75", "BOATS,0.8", "HERDS,0.8"})
    void needsNoSettingAtAnotherScaleOrRate(Travellers travellers, double least) {
        assertThat(IntStream.rangeClosed(1, 3)
                        .mapToDouble(seed -> travellers.scene(seed).liveF1())
                        .average()
                        .orElseThrow())
                .isGreaterThan(least);
    }

    @Test
    void aSceneThatIsTurnedScaledAndSlowedGivesTheSameAnswers() {
        List<TrackPoint> points = LabelledScene.crowd(2, 30, 100).points();
        UnaryOperator<TrackPoint> change = point -> TrackPoint.at(
                64 * point.moment(), point.track(), new Position(-1024 * point.y(), 1024 * point.x(), false));
        assertThat(model.accept(points.stream().map(change).toList()))
                .isEqualTo(StreamModel.create(OPTIONS).accept(points));
        assertThat(model.view().clusters()).hasSizeGreaterThan(5);
    }

    @Test
    void idsLastAndEventsTellAGroupsLife() {
        Map<String, Double> together = Map.of("a", 0.0, "b", 1.0, "c", 2.0, "d", 3.0, "e", 4.0, "lone", 50.0);
        walk(1, together);
        assertThat(ids).isEqualTo(Map.of("a", 0, "b", 1, "c", 2, "d", 3, "e", 4, "lone", 5));
        walk(30, together);
        int group = ids.get("a");
        assertThat(ids).isEqualTo(Map.of("a", group, "b", group, "c", group, "d", group, "e", group, "lone", 5));
        assertThat(events()).contains("BORN [" + group + "]");

        walk(20, Map.of("a", 0.0, "b", 1.0, "c", 2.0, "d", 20.0, "e", 21.0, "lone", 50.0));
        int other = ids.get("d");
        assertThat(events()).containsExactly("SPLIT [" + group + ", " + other + "]");
        walk(30, together);
        assertThat(events()).containsExactly("MERGED [" + group + ", " + other + "]");
        walk(20, Map.of("a", -20.0, "b", 1.0, "c", 2.0, "d", 20.0, "e", 21.0, "lone", 50.0));
        assertThat(ids).isEqualTo(Map.of("a", 0, "b", group, "c", group, "d", other, "e", other, "lone", 5));
        assertThat(events())
                .containsExactlyInAnyOrder("SPLIT [" + group + ", 0]", "SPLIT [" + group + ", " + other + "]");

        model.name(other, "the twins");
        walk(20, Map.of("b", 1.0, "c", 2.0));
        assertThat(events()).containsExactly("RETIRED [" + other + "]");
        walk(20, Map.of("b", 1.0, "c", 2.0, "d", 20.0, "e", 21.0, "lone", 50.0));
        assertThat(events()).containsExactly("RETURNED [" + other + "]");
        assertThat(ids).containsEntry("d", other).containsEntry("lone", 5);
        assertThat(model.score(TrackPoint.at(time, "e", new Position(0, 0, false)))
                        .name())
                .isEqualTo("the twins");
    }

    @Test
    void aGroupOutlastsAHaltAJumpAWrongClockAndANight() {
        Map<String, Double> lanes = Map.of("a", 0.0, "b", 1.0, "c", 30.0, "d", 31.0);
        walk(30, lanes);
        Map<String, Integer> before = Map.copyOf(ids);
        assertThat(events()).hasSize(2);
        for (int step = 0; step < 200; step++) {
            along--;
            walk(1, lanes);
        }
        walk(1, Map.of("a", 5000.0, "b", 1.0, "c", 30.0, "d", 31.0));
        walk(10, lanes);
        report(time + 1_000_000_000_000L, "c", along, 30);
        walk(10, lanes);
        report(time - 5000, "a", along - 5, 0);
        time += 36_000_000;
        walk(10, lanes);
        assertThat(events()).isEmpty();
        assertThat(ids).isEqualTo(before);
        walk(10, Map.of("a", 0.0, "b", 1.0, "c", 60.0, "d", 31.0));
        assertThat(events()).containsExactly("RETIRED [" + before.get("c") + "]");
    }

    @Test
    void objectsThatAreParkedSideBySideOrPassEachOtherAreNoGroup() {
        for (int step = 0; step < 500; step++) {
            for (int i = 0; i < 10; i++) {
                report(step, "parked-" + i, 5 * i + random.nextGaussian(0, 3), random.nextGaussian(0, 3));
            }
        }
        assertThat(events()).isEmpty();
        time = 1000;
        for (int step = 0; step < 60; step++) {
            walk(1, Map.of("a", 100.0, "b", 101.0));
            report(time, "oncoming", 80 - along, 102);
        }
        assertThat(events()).hasSize(1);
    }

    @ParameterizedTest
    @CsvSource({"COARSE,1", "NORMAL,2"})
    void detailSaysHowFarApartCompanionsMayBe(Detail detail, int groups) {
        model = StreamModel.create(OPTIONS.withDetail(detail));
        walk(60, Map.of("a", 0.0, "b", 1.0, "c", 4.2, "d", 5.2));
        assertThat(Set.copyOf(ids.values())).hasSize(groups);
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void savedAtRandomItAnswersAsIfNeverInterruptedAndItsEventsAccountForItsGroups(long seed) throws Exception {
        List<TrackPoint> points =
                (seed == 1 ? Travellers.HERDS.scene(seed) : LabelledScene.crowd(seed, 40, 150)).points();
        List<Answer> answers = new ArrayList<>();
        List<Event> events = new ArrayList<>();
        Set<Integer> live = new HashSet<>();
        while (answers.size() < points.size()) {
            int to = Math.min(points.size(), answers.size() + 1 + random.nextInt(150));
            answers.addAll(model.accept(points.subList(answers.size(), to)));
            for (Event event : model.drainEvents()) {
                events.add(event);
                int last = event.clusters().get(event.clusters().size() - 1);
                if (event.type() == Event.Type.MERGED || event.type() == Event.Type.RETIRED) {
                    assertThat(live.remove(last)).isTrue();
                } else if (!event.detail().endsWith("its own way")) {
                    assertThat(live.add(last)).isTrue();
                }
            }
            assertThat(model.outline().clusters()).isEqualTo(live.size());
            model = StreamModel.restore(ModelFile.decode(ModelFile.encode(model.state())), OPTIONS);
        }
        StreamModel whole = StreamModel.create(OPTIONS);
        assertThat(answers).isEqualTo(whole.accept(points));
        assertThat(events).isNotEmpty().isEqualTo(whole.drainEvents());
    }

    @Test
    void memoryIsBoundedHoweverManyComeAndGo() {
        for (int party = 0; party < 1200; party++) {
            walk(14, Map.of("a" + party, 0.0, "b" + party, 1.0));
        }
        GroupsState state = model.state().groups();
        assertThat(state.objects()).hasSize(2);
        assertThat(state.absent()).hasSize(Scene.MOST_ABSENT);
        assertThat(state.groups()).hasSize(Groups.MOST_RETIRED + 1);

        IntStream.range(0, 4 * Scene.MOST_OBJECTS).forEach(i -> report(time, "once-" + i, i % 200, i / 200.0));
        assertThat(model.state().groups().objects()).hasSizeLessThanOrEqualTo(2 * Scene.MOST_OBJECTS);
    }

    @Test
    void whatIsNoPositionIsRefusedAndAnObjectWithoutAFixKeepsItsId() {
        Position noFix = new Position(0, 0, true);
        List<Answer> answers = model.accept(List.of(
                TrackPoint.at(1, "a", noFix),
                TrackPoint.at(2, "a", new Position(4, 50, true)),
                TrackPoint.at(3, "a", new Position(Double.NaN, Double.NaN, true)),
                TrackPoint.at(4, "a", new Position(4, 50, false)),
                new TrackPoint(null, null, TrackPoint.NO_FRAME, "a", 4, 50, true),
                Sample.of(1, 2)));
        assertThat(answers.subList(0, 3)).map(Answer::cluster).containsExactly(-1, 0, 0);
        assertThat(answers.get(3).reason()).contains("lat and lon, not x and y");
        assertThat(answers.get(4).reason()).contains("no time");
        assertThat(answers.get(5).reason()).contains("input.id-field");
        assertThatThrownBy(() -> StreamModel.restore(model.state(), ModelOptions.defaults(Preset.TRACKING)))
                .hasMessage("the model is of groups, but the preset is tracking");
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 7, 9, 300})
    void theTreeFindsTheNearestEvenAmongEqualPoints(int count) {
        List<Vector> points = Stream.generate(
                        () -> new Vector(random.nextInt(12), random.nextInt(12), random.nextInt(2)))
                .limit(count)
                .toList();
        var tree = new KdTree(points, 6);
        for (int i = 0; i < count; i++) {
            Vector point = points.get(i);
            assertThat(IntStream.of(tree.nearestTo(i)).mapToObj(points::get).map(point::distanceTo))
                    .containsExactlyElementsOf(points.stream()
                            .map(point::distanceTo)
                            .sorted(Comparator.naturalOrder())
                            .skip(1)
                            .limit(6)
                            .toList());
        }
    }
}
