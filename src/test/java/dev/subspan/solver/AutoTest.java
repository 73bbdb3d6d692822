package dev.subspan.solver;

import static org.assertj.core.api.Assertions.assertThat;

import dev.subspan.SharedData;
import dev.subspan.SharedData.Labelled;
import dev.subspan.linalg.Matrix;
import dev.subspan.score.Scores;
import dev.subspan.solver.features.PixelGrid;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The choice for each kind of data, on made-up sets and on real ones. */
class AutoTest {

    @Test
    void theNumberOfRegimesIsFound() {
        Stream.of(
                        Synthetic.flats(12, new int[] {2}, 400, 0.05, 1, 1),
                        Synthetic.flats(4, Synthetic.times(30, 4), 40, 0.1, 60, 1),
                        Synthetic.flats(20, new int[] {4}, 400, 0.1, 1, 1),
                        Synthetic.flats(12, Synthetic.times(6, 2), 100, 0.1, 2, 1),
                        Synthetic.flats(20, Synthetic.times(3, 20), 150, 0.1, 1.5, 1),
                        Synthetic.subspaces(10, Synthetic.times(5, 3), 100, 0.05, 1),
                        Synthetic.subspaces(200, Synthetic.times(5, 4), 40, 0.1, 1))
                .forEach(data -> assertThat(accuracy(data, Preset.SENSORS, 0)).isGreaterThan(0.99));
    }

    @Test
    void subspacesThatCrossAreSeparated() {
        assertThat(accuracy(Synthetic.subspaces(4, Synthetic.times(3, 3), 200, 0.02, 1), Preset.SENSORS, 3))
                .isGreaterThan(0.9);
    }

    @Test
    void picturesAreFoldedAtTheirWidthAndToldApartByTheirEdges() {
        Random random = new Random(1);
        int[] labels = IntStream.range(0, 120).map(row -> row % 3).toArray();
        double[][] stripes = Arrays.stream(labels)
                .mapToObj(label -> {
                    double phase = 7 * random.nextDouble();
                    double angle = 0.4 + label + 0.1 * random.nextGaussian();
                    return IntStream.range(0, 20 * 15)
                            .mapToDouble(at -> 1
                                    + Math.sin(phase
                                            + 0.7
                                                    * (at % 20 * Math.cos(angle)
                                                            + Math.floorDiv(at, 20) * Math.sin(angle))))
                            .toArray();
                })
                .toArray(double[][]::new);
        assertThat(PixelGrid.find(Matrix.ofColumns(stripes))).contains(new PixelGrid(20, 15));
        assertThat(PixelGrid.find(Matrix.gaussian(300, 50, random))).isEmpty();
        assertThat(accuracy(new Labelled(stripes, labels), Preset.IMAGES, 3)).isEqualTo(1);
    }

    @Test
    void theImagePresetTakesValuesThatAreNotPixelsAndWideRowsWithGaps() {
        Labelled data = Synthetic.subspaces(200, Synthetic.times(4, 4), 40, 0.1, 1);
        assertThat(accuracy(data, Preset.IMAGES, 0)).isEqualTo(1);
        assertThat(accuracy(Damage.hide(data, 0.3, 1), Preset.IMAGES, 4)).isEqualTo(1);
    }

    @Test
    void aFewTellingGenesAreFoundAmongThousands() {
        Random random = new Random(1);
        int[] labels = IntStream.range(0, 60).map(row -> row % 3).toArray();
        double[][] levels = Arrays.stream(labels)
                .mapToObj(label -> IntStream.range(0, 3000)
                        .mapToDouble(gene -> Math.exp(
                                gene % 5 + 0.4 * random.nextGaussian() + (gene < 60 && gene % 3 == label ? 2 : 0)))
                        .toArray())
                .toArray(double[][]::new);
        assertThat(accuracy(new Labelled(levels, labels), Preset.GENES, 0)).isEqualTo(1);
    }

    @ParameterizedTest
    @CsvSource({"yaleb10, 0.98", "jaffe, 0.97"})
    void faces(String name, double least) {
        realImages(name, least);
    }

    @Tag("long")
    @ParameterizedTest
    @CsvSource({"palm, 0.95", "ar, 0.90", "coil20, 0.85", "mnist5k, 0.72", "msra25, 0.60"})
    void realImages(String name, double least) {
        Labelled data = SharedData.load(name + ".csv.gz").shuffled(1);
        assertThat(accuracy(data, Preset.IMAGES, data.classes())).isGreaterThanOrEqualTo(least);
    }

    @Tag("long")
    @Test
    void facesWithCorruptedPixels() {
        assertThat(accuracy(Damage.corrupt(SharedData.load("yaleb10.csv.gz"), 0.2, 1), Preset.IMAGES, 10))
                .isGreaterThan(0.9);
    }

    @Tag("long")
    @Test
    void otherImagesAmongFacesScoreAsOutliers() {
        Labelled mixed = Damage.withOtherImages(SharedData.load("yaleb10.csv.gz"), 20);
        Solution solution =
                Solver.solve(mixed.rows(), SolverOptions.defaults(Preset.IMAGES).withK(10));
        assertThat(Scores.auc(Damage.strangers(mixed), solution.scores())).isGreaterThan(0.98);
    }

    @Tag("long")
    @Test
    void realGenes() {
        double mean = Stream.of("leukemia", "dlbcl", "colon", "brain_tumor1", "brain_tumor2", "9_tumors")
                .map(name -> SharedData.load("genes/" + name + ".csv.gz"))
                .mapToDouble(data -> accuracy(data, Preset.GENES, data.classes()))
                .average()
                .orElseThrow();
        assertThat(mean).isGreaterThan(0.62);
    }

    private static double accuracy(Labelled data, Preset preset, int k) {
        return Scores.accuracy(
                data.labels(),
                Solver.solve(data.rows(), SolverOptions.defaults(preset).withK(k))
                        .labels());
    }
}
