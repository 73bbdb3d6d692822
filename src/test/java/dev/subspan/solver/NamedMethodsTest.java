package dev.subspan.solver;

import static org.assertj.core.api.Assertions.assertThat;

import dev.subspan.SharedData;
import dev.subspan.SharedData.Labelled;
import dev.subspan.score.Scores;
import dev.subspan.solver.motion.Film;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Each paper's method, picked by name, on the kind of task that its paper shows. */
class NamedMethodsTest {

    private static final Tuning OWN_START = Tuning.DEFAULTS.withStart(Tuning.Start.OWN);

    private static SolverOptions images(Method method, int k) {
        return SolverOptions.defaults(Preset.IMAGES).withMethod(method).withK(k);
    }

    @ParameterizedTest
    @EnumSource(names = {"LRS", "ORLRS"})
    void findsItsOwnStartOnTracks(Method method) {
        Film film = new Film(1, 0.3, 60, 25, 25);
        SolverOptions options =
                SolverOptions.defaults(Preset.TRACKING).withMethod(method).withK(3);
        double[][] tracks = film.trajectories(30).toColumns();
        Solution own = Solver.solve(tracks, options.withTuning(OWN_START));
        assertThat(Scores.accuracy(film.labels(), own.labels())).isEqualTo(1);
        assertThat(own.description()).containsPattern("from (LRR|SIM)");
        assertThat(Solver.solve(tracks, options).description()).contains("from rigid bodies");
    }

    @Test
    void theLambdaOfOrlrsIsNotThatOfItsStart() {
        Labelled data = Synthetic.subspaces(50, new int[] {3, 4, 5}, 40, 0.02, 1);
        Solution solution = Solver.solve(data.rows(), images(Method.ORLRS, 3).withTuning(OWN_START.withLambda(0.6)));
        assertThat(solution.description()).contains("from LRR at lambda 2.00");
        assertThat(Scores.accuracy(data.labels(), solution.labels())).isEqualTo(1);
    }

    @Test
    void lrrScoresAnImageByItsError() {
        Labelled data = Damage.withOutliers(Synthetic.subspaces(211, new int[] {3, 4, 5}, 60, 0.02, 1), 12, 0.07, 2);
        Solution solution =
                Solver.solve(data.rows(), images(Method.LRR, 3).withTuning(Tuning.DEFAULTS.withLambda(0.5)));
        double[] scores = solution.scores();
        double[] errors = solution.errors();
        assertThat(IntStream.range(0, 192).filter(j -> scores[j] > 1).toArray())
                .isEqualTo(IntStream.range(180, 192).toArray());
        assertThat(IntStream.range(0, 192))
                .allMatch(j -> Math.abs(scores[j] / errors[j] * errors[0] / scores[0] - 1) < 1e-6);
    }

    @ParameterizedTest
    @EnumSource(names = {"LRR", "ORLRS"})
    void imagesOfAnotherKindAreOutliersAndTakeNoCluster(Method method) {
        Labelled faces = SharedData.load("yaleb10.csv.gz");
        Labelled data = Damage.withOtherImages(faces, 64);
        Solution solution = Solver.solve(data.rows(), images(method, 10).withTuning(OWN_START));
        assertThat(Scores.auc(Damage.strangers(data), solution.scores())).isGreaterThan(0.98);
        assertThat(Scores.accuracy(faces.labels(), Arrays.copyOf(solution.labels(), 640)))
                .isGreaterThan(0.95);
    }

    @Test
    void orlrsKeepsNoisyFacesWhereTheyBelong() {
        Labelled data = Damage.corrupt(SharedData.load("yaleb10.csv.gz"), 0.2, 1);
        Solution solution = Solver.refine(data.rows(), data.labels(), images(Method.ORLRS, 10), Progress.NONE);
        assertThat(Scores.accuracy(data.labels(), solution.labels())).isGreaterThan(0.98);
    }

    @Test
    void latRslrrLinksMoreRowsThanItSolvesFor() {
        Labelled data = Synthetic.subspaces(31, new int[] {3, 4, 5}, 300, 0.02, 1);
        Solution solution = Solver.solve(data.rows(), images(Method.LATRSLRR, 3));
        assertThat(solution.solvedRows()).isEqualTo(900);
        assertThat(Scores.accuracy(data.labels(), solution.labels())).isEqualTo(1);
        assertThat(Arrays.stream(solution.errors())).allMatch(error -> error < 0.5);
    }
}
