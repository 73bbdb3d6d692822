package dev.subspan.engine;

import static dev.subspan.engine.Run.DEFAULTS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.subspan.SharedData.Labelled;
import dev.subspan.score.Scores;
import dev.subspan.solver.Progress;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each regime of a plain machine gets one id, and keeps it. */
class SteadyIdsTest {
    private static final double[][] LEVELS = {{10, 50, 5, 100}, {30, 20, 9, 140}, {60, 80, 2, 60}};

    @ParameterizedTest
    @ValueSource(ints = {8, 16, 24, 32, 40, 56})
    void aSolveJustIntoANewRegimeGivesNoIdThatLaterMeansAnother(int into) {
        for (long seed = 1; seed <= 3; seed++) {
            List<Sample> samples = Run.samples(visits(seed, 0, 1000, 1, 150, 2, 600, 1, 300, 2, 300));
            StreamModel model = StreamModel.create(DEFAULTS);
            model.accept(samples.subList(0, 1000 + into));
            model.adopt(model.beginSolve().run(Progress.NONE));
            List<Answer> answers = model.accept(samples.subList(1000 + into, samples.size()));
            assertThat(IntStream.of(1149, 1700, 2000, 2300)
                            .map(i -> answers.get(i - 1000 - into).cluster()))
                    .containsExactly(1, 2, 1, 2);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {5, 20, 30, 45, 80})
    void segmentsCoverEverySampleAfterABriefFirstRegime(int first) {
        for (long seed = 1; seed <= 3; seed++) {
            Labelled stream = visits(seed, 0, first, 2, 600, 0, 1000, 1, 1000);
            StreamModel model = Run.of(stream).model();
            model.settleAll();
            assertThat(model.drainSegments().stream()
                            .filter(Segment::ended)
                            .mapToLong(Segment::samples)
                            .sum())
                    .isEqualTo(stream.rows().length);
        }
    }

    static Stream<Named<Labelled>> machines() {
        Random random = new Random(1);
        return Stream.of(
                Named.of("a count that is mostly zero", channel(3000, i -> 0, i -> random.nextInt(50) == 0 ? 1 : 0)),
                Named.of(
                        "a reading that flickers in its last digit",
                        Streams.changed(
                                Signals.noise(1, 2400, 0.5),
                                (i, c, v) -> c == 0 ? Math.rint(210 + 0.45 * Math.sin(i / 200.0) + 0.05 * v) / 10 : v)),
                Named.of(
                        "off, standby and on",
                        channel(
                                3600,
                                i -> i / 400 % 3,
                                i -> new double[] {0.35, 480, 2.4}[i / 400 % 3] * (1 + 0.08 * random.nextGaussian()))),
                Named.of(
                        "brief stops",
                        channel(
                                2500,
                                i -> i % 624 < 600 ? 0 : 1,
                                i -> i % 624 < 600 ? 480 + 50 * random.nextGaussian() : 0)));
    }

    @ParameterizedTest
    @MethodSource("machines")
    void eachRegimeHasOneId(Labelled stream) {
        StreamModel model = StreamModel.create(DEFAULTS);
        List<Answer> settled = new ArrayList<>();
        model.onSettled(settled::add);
        model.acceptAndSolve(Run.samples(stream));
        model.settleAll();
        for (List<Answer> answers : List.of(
                settled, Recording.segment(Run.samples(stream), DEFAULTS).answers())) {
            int[] ids = answers.stream().mapToInt(Answer::cluster).toArray();
            assertThat(IntStream.of(ids).distinct()).hasSize(stream.classes());
            assertThat(Scores.accuracy(stream.labels(), ids)).isGreaterThan(0.97);
        }
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void aLongRecordingGetsNoIdsForThePassagesBetweenItsRegimes(long seed) {
        Random random = new Random(seed);
        int[] plan = IntStream.range(0, 400)
                .flatMap(visit -> IntStream.of(random.nextInt(3), 700))
                .toArray();
        Labelled stream = visits(seed, plan);
        int[] ids = Recording.segment(Run.samples(stream), DEFAULTS).answers().stream()
                .mapToInt(Answer::cluster)
                .toArray();
        assertThat(IntStream.of(ids).distinct()).hasSize(3);
        assertThat(Scores.accuracy(stream.labels(), ids)).isGreaterThan(0.995);
    }

    @Test
    void aShortRecordingIsCutAtItsOneStep() {
        Labelled stream = visits(1, 0, 60, 1, 60);
        assertThat(Recording.segment(Run.samples(stream), DEFAULTS).segments())
                .filteredOn(Segment::ended)
                .extracting(Segment::position)
                .containsExactly(0L, 60L);
    }

    @Test
    void channelsThatAreAllRenamedJoinTheStream() {
        List<Sample> samples = IntStream.range(0, 900)
                .mapToObj(i -> new Sample(
                        null, null, i < 300 ? List.of("a", "b") : List.of("a2", "b2"), new double[] {i % 7, i % 5}))
                .toList();
        StreamModel model = StreamModel.create(DEFAULTS);
        assertThat(model.acceptAndSolve(samples))
                .filteredOn(answer -> answer.status() == Answer.Status.REJECTED)
                .hasSize(1);
        assertThat(model.view().channels()).containsExactly("a", "b", "a2", "b2");
    }

    /** The plan has a regime and a length for each visit. */
    private static Labelled visits(long seed, int... plan) {
        Random random = new Random(seed);
        int[] labels = IntStream.range(0, plan.length / 2)
                .flatMap(v -> IntStream.generate(() -> plan[2 * v]).limit(plan[2 * v + 1]))
                .toArray();
        double[][] rows = IntStream.of(labels)
                .mapToObj(label -> Arrays.stream(LEVELS[label])
                        .map(level -> level + random.nextGaussian())
                        .toArray())
                .toArray(double[][]::new);
        return new Labelled(rows, labels);
    }

    private static Labelled channel(int count, IntToDoubleFunction label, IntToDoubleFunction value) {
        return new Labelled(
                IntStream.range(0, count)
                        .mapToObj(i -> new double[] {value.applyAsDouble(i)})
                        .toArray(double[][]::new),
                IntStream.range(0, count).map(i -> (int) label.applyAsDouble(i)).toArray());
    }
}
