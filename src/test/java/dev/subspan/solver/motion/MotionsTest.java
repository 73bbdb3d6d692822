package dev.subspan.solver.motion;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.subspan.SharedData;
import dev.subspan.linalg.Matrix;
import dev.subspan.score.Scores;
import dev.subspan.solver.Progress;
import dev.subspan.solver.partition.Quantiles;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MotionsTest {

    private final Film film = new Film(1, 0.3, 80, 25, 25);

    private static Motions.Result segment(Matrix trajectories, int k) {
        return Motions.segment(trajectories, k, 1, Progress.NONE);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 5, 8})
    void countsAndSeparatesRigidBodies(int bodies) {
        Film scene = new Film(
                bodies,
                0.3,
                IntStream.range(0, bodies).map(b -> b == 0 ? 80 : 25).toArray());
        Motions.Result result = segment(scene.trajectories(30), 0);
        assertThat(result.clusters()).isEqualTo(bodies);
        assertThat(Scores.accuracy(scene.labels(), result.labels())).isEqualTo(1);
    }

    @Test
    void countsEightBodiesInMostScenes() {
        assertThat(IntStream.range(100, 110)
                        .mapToObj(seed -> new Film(seed, 0.3, 100, 25, 25, 25, 25, 25, 25, 25))
                        .filter(scene -> segment(scene.trajectories(30), 0).clusters() == 8)
                        .count())
                .isGreaterThanOrEqualTo(7);
    }

    @Test
    void separatesManyBodiesGivenTheirNumber() {
        Film scene = new Film(5, 0.3, 80, 25, 25, 25, 25);
        assertThat(Scores.accuracy(
                        scene.labels(), segment(scene.trajectories(30), 5).labels()))
                .isEqualTo(1);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2})
    void countsAndSeparatesCarsInADeepStreet(int cars) {
        Drive drive = new Drive(1, cars, 20);
        Motions.Result result = segment(drive.trajectories(), 0);
        assertThat(result.clusters()).isEqualTo(1 + cars);
        assertThat(Scores.accuracy(drive.labels(), result.labels())).isGreaterThan(0.98);
    }

    @Test
    void aDeepStreetFitsOneBodyInPerspectiveButNoSubspace() {
        Matrix pixels = new Drive(1, 0, 20).trajectories();
        Picture picture = Picture.of(pixels);
        Matrix street = picture.normalise(pixels);
        PerspectiveBody body = PerspectiveBody.fit(street.toColumns());
        double[] misses = IntStream.range(0, street.columns())
                .mapToDouble(j -> Math.sqrt(body.heldOut(j).miss()) * picture.unit())
                .toArray();
        // The noise of one step is 0.21 pixels.
        assertThat(Quantiles.median(misses)).isBetween(0.15, 0.3);
        assertThat(Body.fit(street).tolerance() / 5 * picture.unit()).isGreaterThan(0.4);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 0.1, 1, 3})
    void oneBodyStaysOneAtAnyNoise(double noise) {
        for (int tracks : new int[] {30, 600}) {
            assertThat(segment(new Film(2, noise, tracks).trajectories(30), 0).clusters())
                    .isEqualTo(1);
        }
    }

    @Test
    void givesAsManyClustersAsAskedFor() {
        Matrix trajectories = film.trajectories(20);
        for (int k : new int[] {1, 2, 7}) {
            assertThat(Arrays.stream(segment(trajectories, k).labels()).distinct())
                    .hasSize(k);
        }
    }

    @Test
    void poolsFramesWhenStepsAreMostlyJitter() {
        Film slow = new Film(0, 0.3, 200, 15);
        assertThat(Scores.accuracy(
                        slow.labels(), segment(slow.trajectories(30, 0.15), 2).labels()))
                .isEqualTo(1);
    }

    @Test
    void orderOriginAndUnitChangeNothing() {
        Matrix trajectories = film.trajectories(20);
        int[] labels = segment(trajectories, 4).labels();
        int[] reversed = IntStream.range(0, labels.length)
                .map(j -> labels.length - 1 - j)
                .toArray();
        int[] reordered = segment(trajectories.selectColumns(reversed), 4).labels();
        assertThat(Arrays.stream(reversed).map(j -> reordered[j]).toArray()).isEqualTo(labels);

        Arrays.setAll(trajectories.data(), i -> 1e9 + trajectories.data()[i] / 640);
        assertThat(Scores.accuracy(film.labels(), segment(trajectories, 0).labels()))
                .isEqualTo(1);
    }

    @Test
    void fillsGapsToWithinThePixelNoise() {
        Matrix whole = film.trajectories(30);
        Matrix seen = Film.hide(whole, 0.4, 1);
        for (int j = 0; j < seen.columns(); j += 3) {
            Arrays.fill(seen.data(), j * 60 + 40, j * 60 + 60, Double.NaN);
        }
        Motions.Result result = segment(seen, 3);
        assertThat(Scores.accuracy(film.labels(), result.labels())).isEqualTo(1);
        assertThat(result.completed().minus(whole).norm() / Math.sqrt(whole.data().length))
                .isLessThan(1);
    }

    @Test
    void wildTracksAreOutliersAndBendNothing() {
        Matrix trajectories = film.trajectories(30);
        Random random = new Random(1);
        List<Integer> wild = List.of(3, 40, 90, 120);
        for (int j : wild) {
            for (int i = 30; i < 60; i++) {
                trajectories.set(i, j, j == 3 ? 1e12 : trajectories.get(i, j) + 30 * random.nextGaussian());
            }
        }
        Motions.Result result = segment(trajectories, 3);
        assertThat(IntStream.range(0, 130).filter(j -> result.scores()[j] > 1)).containsExactlyElementsOf(wild);
        assertThat(Scores.accuracy(film.labels(), result.labels())).isGreaterThanOrEqualTo(126.0 / 130);
    }

    @Test
    void tracksBeyondTheSampleAreAssigned() {
        Film crowd = new Film(1, 0.3, 1500, 400, 400);
        Motions.Result result =
                Motions.revise(crowd.trajectories(20), null, null, new Motions.Options(3, 3, 150, 1), Progress.NONE);
        assertThat(Scores.accuracy(crowd.labels(), result.labels())).isGreaterThan(0.995);
    }

    @Test
    void degenerateInputGetsFiniteAnswers() {
        Matrix some = film.trajectories(6);
        List<Matrix> inputs = List.of(
                Matrix.zeros(12, 20),
                some.firstColumns(1),
                some.firstColumns(2),
                some.firstColumns(7),
                some.firstRows(1),
                some.firstRows(2),
                some.firstRows(7),
                some.selectColumns(new int[] {0, 0, 0, 0, 90, 90, 90, 90}),
                some.scale(1e300),
                some.scale(1e-300),
                Film.hide(some, 0.05, 1),
                Film.hide(some, 0, 1));
        for (Matrix input : inputs) {
            for (int k : new int[] {0, 3}) {
                Motions.Result result = segment(input, k);
                assertThat(Arrays.stream(result.labels())).allMatch(label -> label >= 0 && label < result.clusters());
                assertThat(Arrays.stream(result.scores())).allMatch(Double::isFinite);
                assertThat(Arrays.stream(result.completed().data())).allMatch(Double::isFinite);
            }
        }
    }

    @Test
    void canBeCancelled() {
        Progress cancel = (stage, done) -> {
            if (done > 0) {
                throw new CancellationException();
            }
        };
        assertThatThrownBy(() -> Motions.segment(film.trajectories(10), 3, 1, cancel))
                .isInstanceOf(CancellationException.class);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "hopkins155/cars9",
                "hopkins155/2T3RCRT",
                "hopkins155/head",
                "hopkins12/oc1R2RC_g12",
                "kitti/Seq037_Clip01",
                "kitti/Seq038_Clip02"
            })
    void segmentsRealVideo(String name) {
        SharedData.Labelled set = SharedData.load(name + ".csv.gz");
        int[] found = segment(Matrix.ofColumns(set.rows()), set.classes()).labels();
        assertThat(Scores.accuracy(set.labels(), found)).isGreaterThan(name.startsWith("kitti") ? 0.95 : 0.97);
    }
}
