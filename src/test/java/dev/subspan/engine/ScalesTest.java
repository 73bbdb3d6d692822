package dev.subspan.engine;

import static dev.subspan.engine.Run.DEFAULTS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.subspan.SharedData.Labelled;
import dev.subspan.score.Scores;
import dev.subspan.solver.Progress;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Regimes show at every time scale, and their user can ask for more or less of them. */
class ScalesTest {

    @ParameterizedTest
    @ValueSource(ints = {8, 30, 70, 600})
    void levelsAreFoundHoweverShortTheirVisits(int visit) {
        Labelled stream = Signals.levels(4, 8000, visit);
        assertThat(Scores.ari(stream.labels(), settled(stream, DEFAULTS))).isGreaterThan(0.95);
        assertThat(Scores.ari(stream.labels(), whole(stream, DEFAULTS))).isGreaterThan(0.97);
    }

    @ParameterizedTest
    @ValueSource(ints = {8, 30})
    void levelsThatTakeExactTurnsAreNoWaveForm(int visit) {
        Labelled stream = Signals.steps(1, 4000, visit, 6);
        assertThat(Scores.ari(stream.labels(), settled(stream, DEFAULTS))).isGreaterThan(0.95);
    }

    @ParameterizedTest
    @ValueSource(ints = {6, 12, 30, 50, 80, 140})
    void subspacesAroundOneLevelAreFoundHoweverShortTheirVisits(int visit) {
        for (long seed = 1; seed <= 3; seed++) {
            Labelled stream = Regimes.five(seed).inTurn(6000, visit);
            assertThat(Run.of(stream).from(3000).accuracy()).as("seed %d", seed).isGreaterThan(0.97);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 400, 3000})
    void suchSubspacesKeepTheirIdsThroughVisitsOfAnotherLength(int visit) {
        for (long seed = 1; seed <= 3; seed++) {
            Labelled stream = Regimes.five(seed).stream(14_000, i -> i / (i < 4000 || i >= 10_000 ? 30 : visit) % 5);
            Run run = Run.of(stream);
            assertThat(run.from(2000).accuracy()).as("seed %d", seed).isGreaterThan(0.97);
        }
    }

    /** A recording gets one quick search of its samples, which misses now and then. */
    @Test
    void nearlyEveryRecordingOfSuchVisitsShowsThemToo() {
        assertThat(IntStream.of(12, 30, 80)
                        .boxed()
                        .flatMap(visit -> IntStream.rangeClosed(1, 3)
                                .mapToObj(seed -> Regimes.five(seed).inTurn(6000, visit))))
                .filteredOn(stream -> Scores.ari(stream.labels(), whole(stream, DEFAULTS)) < 0.95)
                .hasSizeLessThanOrEqualTo(1);
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 8, 9})
    void aGivenKWaitsForRegimesThatHaveYetToCome(int seed) {
        Run run = Run.of(Signals.tones(seed, 12_000, 1000, 0.05, 0.11, 0.23), DEFAULTS.withK(3));
        assertThat(run.from(6000).accuracy()).isGreaterThan(0.95);
        assertThat(run.model().nextId()).isEqualTo(3);
    }

    /** No single move stands out here, so only a search for levels finds them. */
    @Test
    void noisyLevelsAreFoundBeforeTheFirstFullSolve() {
        var random = new Random(1);
        int[] labels =
                IntStream.range(0, FullSolves.FIRST - 1).map(i -> i / 37 % 2).toArray();
        double[][] rows = IntStream.of(labels)
                .mapToObj(level -> IntStream.range(0, 8)
                        .mapToDouble(channel -> 2 * level + random.nextGaussian())
                        .toArray())
                .toArray(double[][]::new);
        assertThat(Run.of(new Labelled(rows, labels)).from(400).accuracy()).isGreaterThan(0.9);
    }

    @Test
    void slowWavesAreToldApartByTheirPeriod() {
        Labelled stream = Signals.tones(4, 80_000, 20_000, 1 / 250.0, 1 / 400.0, 1 / 650.0);
        assertThat(Scores.ari(stream.labels(), settled(stream, DEFAULTS))).isGreaterThan(0.8);
    }

    @Test
    void aStreamOfShortVisitsAnswersAlikeWhenItIsRestored() {
        List<Sample> samples = Run.samples(Signals.levels(5, 3000, 20));
        StreamModel model = StreamModel.create(DEFAULTS);
        List<Answer> answers = new ArrayList<>();
        for (int from = 0; from < samples.size(); from += 75) {
            answers.addAll(model.acceptAndSolve(samples.subList(from, from + 75)));
            model = StreamModel.restore(model.state(), DEFAULTS);
        }
        assertThat(answers).isEqualTo(StreamModel.create(DEFAULTS).acceptAndSolve(samples));
    }

    @ParameterizedTest
    @ValueSource(ints = {90, 900})
    void aDropoutEndsNoLongVisit(int visit) {
        Labelled plain = Signals.steps(2, 5400, visit, 4);
        // For five samples in the middle of each visit, the machine reads as in its next regime.
        Labelled stream = Streams.changed(
                plain, (i, c, v) -> i % visit >= 40 && i % visit < 45 ? plain.rows()[(i + visit) % 5400][c] : v);
        assertThat(visits(whole(stream, DEFAULTS))).isEqualTo(5400 / visit);
        assertThat(visits(later(settled(stream, DEFAULTS), 2700))).isEqualTo(2700 / visit);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 21.5})
    void aStuckChannelThatWakesChangesNoId(double stuckAt) {
        Labelled stream =
                Streams.changed(Signals.steps(3, 9000, 700, 4), (i, c, v) -> c == 3 && i < 4500 ? stuckAt : v);
        Run run = Run.of(stream);
        assertThat(run.model().nextId()).isEqualTo(3);
        assertThat(run.from(2100).accuracy()).isGreaterThan(0.95);
    }

    @Test
    void aShortestVisitInSamplesOrInTimeLeavesOutWhatIsShorter() {
        // Two long phases, each followed by one of 40 samples.
        Labelled stream = phases(12_000, 40, 700, 40, 700);
        assertThat(visits(whole(stream, DEFAULTS))).isGreaterThan(30);
        for (Shortest shortest : List.of(new Shortest(600, 0), new Shortest(0, 600_000))) {
            ModelOptions options = DEFAULTS.withShortest(shortest);
            assertThat(visits(whole(stream, options))).isBetween(16, 18);
            assertThat(visits(later(settled(stream, options), 3000))).isBetween(12, 14);
        }
    }

    @Test
    void aQuickCycleIsOneRegimeUnlessFineDetailIsAskedFor() {
        Labelled stream = cycle(4000);
        StreamModel model = Run.of(stream).model();
        assertThat(model.outline().clusters()).isEqualTo(1);
        assertThat(model.hidesFinerRegimes()).isTrue();
        assertThat(Scores.ari(stream.labels(), whole(stream, DEFAULTS.withDetail(Detail.FINE))))
                .isGreaterThan(0.9);
        assertThat(Run.of(Signals.noise(1, 4000, 0.5)).model().hidesFinerRegimes())
                .isFalse();
    }

    @Test
    void aChangeOfDetailSplitsOrMergesAtTheNextSolveButSparesNamedRegimes() {
        List<Sample> samples = Run.samples(cycle(6000));
        StreamModel model = StreamModel.create(DEFAULTS);
        model.acceptAndSolve(samples.subList(0, 3000));
        model.drainEvents();

        assertThat(change(model, Detail.FINE)).contains(Event.Type.SPLIT);
        model.acceptAndSolve(samples.subList(3000, 6000));
        StreamModel named = StreamModel.restore(model.state(), DEFAULTS);
        assertThat(named.detail()).isEqualTo(Detail.FINE);
        int count = named.outline().clusters();
        named.view().clusters().forEach(regime -> named.name(regime.id(), "phase " + regime.id()));

        assertThat(change(model, Detail.NORMAL)).contains(Event.Type.MERGED);
        assertThat(change(named, Detail.NORMAL)).doesNotContain(Event.Type.MERGED);
        assertThat(named.outline().clusters()).isEqualTo(count);
    }

    @Test
    void coarseDetailJoinsWhatDiffersLittle() {
        Labelled noise = Signals.noise(1, 9000, 0.3);
        Labelled stream = Streams.changed(noise, (i, c, v) -> v + new int[] {0, 3, 12}[i / 750 % 3]);
        assertThat(IntStream.of(whole(stream, DEFAULTS)).distinct()).hasSize(3);
        assertThat(IntStream.of(whole(stream, DEFAULTS.withDetail(Detail.COARSE)))
                        .distinct())
                .hasSize(2);
    }

    private static List<Event.Type> change(StreamModel model, Detail detail) {
        model.drainEvents();
        model.detail(detail);
        assertThat(model.readingsUntilSolve()).isZero();
        model.adopt(model.beginSolve().run(Progress.NONE));
        return model.drainEvents().stream().map(Event::type).toList();
    }

    /** A cycle of 50 samples: two channels switch halfway, and two swing with it. */
    private static Labelled cycle(int count) {
        Labelled stream = Streams.changed(
                Signals.noise(1, count, 0),
                (i, c, v) -> 0.1 * v + (c < 4 ? i / 25 % 2 : Math.sin(4 * Math.PI * i / 50 + c)));
        return new Labelled(
                stream.rows(), IntStream.range(0, count).map(i -> i / 25 % 2).toArray());
    }

    private static Labelled phases(int count, int... lengths) {
        Random random = new Random(1);
        double[][] rows = new double[count][3];
        int[] labels = new int[count];
        for (int i = 0, phase = 1, left = lengths[1]; i < count; i++, left--) {
            phase = left == 0 ? (phase + 1) % lengths.length : phase;
            left = left == 0 ? lengths[phase] : left;
            labels[i] = phase;
            for (int c = 0; c < 3; c++) {
                rows[i][c] = (phase == c ? 30 : 0) + random.nextGaussian();
            }
        }
        return new Labelled(rows, labels);
    }

    private static int[] settled(Labelled stream, ModelOptions options) {
        StreamModel model = StreamModel.create(options);
        List<Answer> answers = new ArrayList<>();
        model.onSettled(answers::add);
        model.acceptAndSolve(Signals.timed(stream));
        model.settleAll();
        return answers.stream().mapToInt(Answer::cluster).toArray();
    }

    private static int[] whole(Labelled stream, ModelOptions options) {
        return Recording.segment(Signals.timed(stream), options).answers().stream()
                .mapToInt(Answer::cluster)
                .toArray();
    }

    private static int[] later(int[] labels, int from) {
        return IntStream.of(labels).skip(from).toArray();
    }

    private static int visits(int[] labels) {
        return 1
                + (int) IntStream.range(1, labels.length)
                        .filter(i -> labels[i] != labels[i - 1])
                        .count();
    }
}
