package dev.subspan.solver;

import dev.subspan.linalg.Matrix;
import dev.subspan.solver.partition.Clustering;
import dev.subspan.solver.partition.Gaps;
import dev.subspan.solver.partition.Partitions;
import dev.subspan.solver.partition.Regions;
import dev.subspan.solver.partition.Shape;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Carries a clustering of the solved rows over to every row of the input, a block at a time. */
final class Assignment {

    private static final int BLOCK_VALUES = 1 << 15;
    private static final int BLOCKS_A_STEP = 32;

    private final double[][] samples;
    private final int[] solved;
    private final Scaling scaling;
    private final Clustering clustering;
    private final SolverOptions options;
    private final int channels;
    private final Regions regions;

    /** {@code scaled} holds the solved rows. */
    Assignment(
            double[][] samples,
            int[] solved,
            Scaling scaling,
            Matrix scaled,
            Clustering clustering,
            SolverOptions options) {
        this.samples = samples;
        this.solved = solved;
        this.scaling = scaling;
        this.clustering = clustering;
        this.options = options;
        channels = scaled.rows();
        Matrix x = Gaps.any(scaled) ? Gaps.fill(scaled, recovered()) : scaled;
        regions = Regions.fit(x, clustering.labels(), options.preset());
    }

    int rows() {
        return samples.length;
    }

    int[] solved() {
        return solved;
    }

    int clusters() {
        return Partitions.count(clustering.labels());
    }

    Clustering clustering() {
        return clustering;
    }

    SolverOptions options() {
        return options;
    }

    void assignAll(int[] labels, double[] scores, Progress progress) {
        Arrays.fill(labels, -1);
        double[] solvedScores = regions.scores();
        for (int j = 0; j < solved.length; j++) {
            labels[solved[j]] = clustering.labels()[j];
            scores[solved[j]] = solvedScores[j];
        }
        int[] rest =
                IntStream.range(0, labels.length).filter(row -> labels[row] < 0).toArray();
        int blocks = (rest.length + blockRows() - 1) / blockRows();
        for (int first = 0; first < blocks; first += BLOCKS_A_STEP) {
            progress.step("assigning", (double) first / blocks);
            IntStream.range(first, Math.min(blocks, first + BLOCKS_A_STEP))
                    .parallel()
                    .mapToObj(block -> Arrays.copyOfRange(
                            rest, block * blockRows(), Math.min(rest.length, (block + 1) * blockRows())))
                    .forEach(rows -> assign(rows, labels, scores));
        }
        double[] own = clustering.scores();
        for (int j = 0; own != null && j < own.length; j++) {
            scores[solved[j]] = Double.isNaN(own[j]) ? scores[solved[j]] : own[j];
        }
    }

    private void assign(int[] rows, int[] labels, double[] scores) {
        Regions.Placed placed = regions.place(scaling.apply(Sampling.columns(samples, rows)));
        for (int j = 0; j < rows.length; j++) {
            labels[rows[j]] = placed.labels()[j];
            scores[rows[j]] = placed.scores()[j];
        }
    }

    List<Subspace> subspaces(int[] labels) {
        int[] sizes = Partitions.sizes(labels);
        return IntStream.range(0, sizes.length)
                .mapToObj(cluster -> {
                    Shape flat = regions.flat(cluster);
                    return new Subspace(
                            sizes[cluster],
                            scaling.restore(flat.mean()),
                            scaling.restoreAxes(flat.axes()).toColumns());
                })
                .toList();
    }

    /** Hands over each row's number and its cleaned values. */
    void clean(int[] labels, BiConsumer<Integer, double[]> sink) {
        Matrix recovered = recovered();
        int[] toProject = labels.clone();
        for (int j = 0; recovered != null && j < solved.length; j++) {
            sink.accept(solved[j], scaling.restore(recovered.column(j)));
            toProject[solved[j]] = -1;
        }
        int[][] members = Partitions.members(toProject);
        for (int cluster = 0; cluster < members.length; cluster++) {
            int[] all = members[cluster];
            for (int from = 0; from < all.length; from += blockRows()) {
                int[] rows = Arrays.copyOfRange(all, from, Math.min(all.length, from + blockRows()));
                Matrix projected = regions.project(scaling.apply(Sampling.columns(samples, rows)), cluster);
                for (int j = 0; j < rows.length; j++) {
                    sink.accept(rows[j], scaling.restore(projected.column(j)));
                }
            }
        }
    }

    /** From a row to some values, over the channels that it has. */
    double distance(int row, double[] values) {
        double distance = 0;
        for (int i = 0; i < values.length; i++) {
            distance = Double.isNaN(samples[row][i]) ? distance : Math.hypot(distance, samples[row][i] - values[i]);
        }
        return distance;
    }

    private @Nullable Matrix recovered() {
        Supplier<Matrix> cleaned = clustering.cleaned();
        return cleaned == null ? null : cleaned.get();
    }

    private int blockRows() {
        return Math.max(128, BLOCK_VALUES / channels);
    }
}
