package dev.subspan.engine;

import static dev.subspan.engine.Run.DEFAULTS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.subspan.SharedData.Labelled;
import dev.subspan.engine.Event.Type;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class LifecycleTest {

    @Test
    void aRegimeThatComesInARunIsBornAtOnce() {
        Run run = Run.of(Regimes.five(1).inTurn(2000, 1000));

        assertThat(run.events(Type.BORN)).extracting(Event::clusters).containsExactly(List.of(0), List.of(1));
        assertThat(run.wait(1)).isLessThanOrEqualTo(75);
    }

    @Test
    void aRegimeThatComesScatteredIsBornWithin300OfItsSamples() {
        Regimes regimes = Regimes.five(2);
        Run run = Run.of(regimes.stream(9000, i -> i > 4000 && regimes.chance(0.1) ? 4 : regimes.any(4)));

        assertThat(run.wait(4)).isLessThan(300);
        assertThat(run.model().nextId()).isEqualTo(5);
    }

    @Test
    void aBriefExcursionEarnsNoId() {
        Run run = Run.of(Regimes.five(3).stream(3000, i -> i >= 1000 && i < 1030 ? 1 : 0));

        assertThat(run.model().nextId()).isEqualTo(1);
        assertThat(run.of(1).outlierShare()).isEqualTo(1);
    }

    @Test
    void aRegimeRetiresAndReturnsUnderItsOldId() {
        Regimes regimes = new Regimes(4, 12, 2, 3, 3);
        Run run = Run.of(regimes.stream(104_000, i -> regimes.any(i < 3000 || i >= 103_000 ? 3 : 2)));
        int id = run.between(2000, 3000).of(2).usualId();

        assertThat(run.events(Type.RETIRED)).extracting(Event::clusters).containsExactly(List.of(id));
        assertThat(run.events(Type.RETURNED)).extracting(Event::clusters).containsExactly(List.of(id));
        assertThat(run.from(103_000).of(2).usualId()).isEqualTo(id);
        assertThat(run.model().nextId()).isEqualTo(3);
    }

    @Test
    void aMixtureIsSplit() {
        Run run = Run.of(new Regimes(5, 20, 3, 3).interleaved(1500));

        assertThat(run.events(Type.SPLIT)).extracting(Event::clusters).containsExactly(List.of(0, 1));
    }

    @Test
    void regimesThatAreTheSameAreMergedUnderTheLargersId() {
        assertThat(mergesOfTwins("")).containsExactly(List.of(0, 1));
    }

    @Test
    void aNamedRegimeKeepsItsIdInAMerge() {
        assertThat(mergesOfTwins("warm")).containsExactly(List.of(1, 0));
    }

    @Test
    void aTurningSubspaceDriftsUnderOneId() {
        Run run = Run.of(new Regimes(6, 20, 3).turningIn(10_000).interleaved(10_000), DEFAULTS.withHalfLife(1000));

        assertThat(run.events(Type.DRIFTED)).isNotEmpty();
        assertThat(run.model().nextId()).isEqualTo(1);
    }

    @Test
    void theHalfLifeSetsHowFastThePastIsForgotten() {
        Labelled stream =
                Streams.changed(new Regimes(7, 8, 8).interleaved(12_100), (i, c, v) -> i < 10_000 ? v : v + 0.5);

        assertThat(meanAfter(stream, 200)).isBetween(0.45, 0.55);
        assertThat(meanAfter(stream, 2000)).isBetween(0.2, 0.3);
        assertThat(meanAfter(stream, 1_000_000)).isBetween(0.04, 0.12);
    }

    @Test
    void regimesPastAGivenKTakeNoIdFromThoseBefore() {
        Labelled stream = new Regimes(8, 40, 3, 3, 3, 3, 3, 3).inTurn(7200, 600);
        Run run = Run.of(stream, DEFAULTS.withK(4));

        assertThat(run.model().view().clusters())
                .extracting(cluster -> cluster.id())
                .containsExactly(0, 1, 2, 3);
    }

    @Test
    void aGivenKIsNeverExceeded() {
        int[] dimensions = new int[16];
        Arrays.fill(dimensions, 3);
        for (Labelled stream : List.of(
                new Regimes(8, 40, dimensions).inTurn(11_000, 300), new Regimes(9, 40, dimensions).interleaved(8000))) {
            Run run = Run.of(stream, DEFAULTS.withK(11));

            assertThat(run.model().view().clusters()).hasSize(11);
            assertThat(run.from(6000).ids()).isEqualTo(11);
            assertThat(run.from(6000).outlierShare()).isLessThan(0.1);
        }
    }

    @Test
    void aGivenKIsReachedEvenWhereRegimesAreNotDistinct() {
        Run run = Run.of(new Regimes(10, 10, 3).interleaved(6000), DEFAULTS.withK(3));

        assertThat(run.model().view().clusters()).hasSize(3);
    }

    @Test
    void aRegimePastTheLimitIsRejectedUntilAnotherRetires() {
        Labelled stream = new Regimes(11, 12, 2, 2, 2).stream(9000, i -> i < 1000 ? i / 500 : 1 + i / 500 % 2);
        Run run = Run.of(stream, DEFAULTS.withMaxClusters(2).withHalfLife(500));

        assertThat(run.answers().get(1800).reason()).contains("too many clusters", "limit of 2");
        assertThat(run.answers().get(2200).cluster()).isEqualTo(1);
        assertThat(run.answers().get(8800).cluster()).isEqualTo(2);
    }

    /** Two lessons make two regimes of one. The larger then loses its name, and the smaller gets this one. */
    private static List<List<Integer>> mergesOfTwins(String name) {
        List<Sample> samples = Signals.timed(new Regimes(12, 10, 2).interleaved(4000));
        StreamModel model = StreamModel.create(DEFAULTS);
        model.acceptAndSolve(samples.subList(0, 2000));
        model.teach("large", 100_000, 1_000_000);
        model.name(model.teach("small", 1_600_000, 1_900_000), name);
        model.name(0, "");
        model.acceptAndSolve(samples.subList(2000, 4000));
        return model.drainEvents().stream()
                .filter(event -> event.type() == Type.MERGED)
                .map(Event::clusters)
                .toList();
    }

    private static double meanAfter(Labelled stream, int halfLife) {
        ModelView view = Run.of(stream, DEFAULTS.withHalfLife(halfLife)).model().view();
        assertThat(view.clusters()).hasSize(1);
        return Arrays.stream(view.clusters().get(0).mean()).average().orElseThrow();
    }
}
