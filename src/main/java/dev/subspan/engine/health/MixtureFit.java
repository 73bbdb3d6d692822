package dev.subspan.engine.health;

import dev.subspan.engine.channel.Rows;
import dev.subspan.engine.state.BaselineState;
import dev.subspan.linalg.Matrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Fits a {@link Mixture}: it cuts the rows into too many cells, and merges them while that shortens their coding length. Rows
 * that are left far outside, such as a rare regime or a passage between two, then get components of their own.
 */
final class MixtureFit {
    private static final int SEARCHED_ROWS = 6000;
    private static final int MOST_CELLS = 64;
    private static final int MOST_COMPONENTS = 32;

    /** A wide stream has fewer components, so that their factors hold at most about this many numbers. */
    private static final int MOST_NUMBERS = 30_000;

    private static final int FEWEST_ROWS = 3;
    private static final int ROUNDS = 2;

    /** A row is a stray if its distance is this much more than the usual one. */
    private static final double STRAY = 4;

    /** What a component costs, and the nats that it must save on each of its rows beyond that. */
    private static final double NATS_PER_COMPONENT = 10;

    private static final double NATS_PER_PARAMETER = 0.4;
    private static final double LEAST_GAIN = 0.1;

    /** At least this share of a covariance is the pooled one, since the quietest regime of a baseline seldom stays so quiet. */
    private static final double LEAST_POOLED = 0.25;

    /** A component with more of its rows than this in one fold was seen once, and cannot be checked. */
    private static final double MOST_HELD_OUT = 0.75;

    private final HealthyRows healthy;
    private final int width;
    private final int mostComponents;

    /** The cleaned rows, with likely values in their gaps. */
    private final double[][] filled;

    private final int[] labels;
    private final Random random = new Random(1);
    private List<Moments> groups = List.of();

    /** The covariance within components, to which that of a small one is drawn. */
    private List<Matrix> pooled = List.of();

    MixtureFit(HealthyRows healthy) {
        this.healthy = healthy;
        width = healthy.width();
        mostComponents =
                Math.max(4, Math.min(MOST_COMPONENTS, 2 * MOST_NUMBERS / (width * Math.min(width, Ellipsoid.BLOCK))));
        filled = withLastValues(healthy.cleaned());
        labels = new int[filled.length];
        int[] searched = filled.length <= SEARCHED_ROWS
                ? IntStream.range(0, filled.length).toArray()
                : random.ints(SEARCHED_ROWS, 0, filled.length).toArray();
        List<Moments> cells = cells(searched, Math.min(MOST_CELLS, 2 * mostComponents));
        use(cells);
        use(merged(cells, mostComponents));
        for (int round = 0; round < ROUNDS; round++) {
            reassign(searched);
            use(merged(groups, mostComponents));
        }
        int[] all = IntStream.range(0, filled.length).toArray();
        int[] strays = reassign(all);
        if (strays.length >= FEWEST_ROWS) {
            List<Moments> more = merged(cells(strays, mostComponents / 2), mostComponents / 4);
            groups = Stream.concat(groups.stream(), more.stream()).toList();
            reassign(all);
        }
    }

    List<BaselineState.Component> components() {
        return components(groups);
    }

    /** The same components, fitted without some rows. One that would have few rows left keeps them all, so that it still covers them. */
    List<BaselineState.Component> without(IntPredicate heldOut) {
        List<Moments> held =
                byLabel(IntStream.range(0, filled.length).filter(heldOut).toArray(), groups.size());
        return components(IntStream.range(0, groups.size())
                .mapToObj(
                        k -> held.get(k).count() > MOST_HELD_OUT * groups.get(k).count()
                                ? groups.get(k)
                                : groups.get(k).plus(-1, held.get(k)))
                .toList());
    }

    private List<Moments> cells(int[] rows, int most) {
        List<double[]> points = Arrays.stream(rows).mapToObj(i -> filled[i]).toList();
        return new Cells(healthy.weights())
                .cut(points, Math.min(most, 1 + rows.length / 16)).stream()
                        .map(cell -> Moments.of(cell, width))
                        .toList();
    }

    private void use(List<Moments> next) {
        groups = next;
        double rows = next.stream().mapToInt(Moments::count).sum();
        pooled =
                next.stream()
                        .map(Moments::scatter)
                        .reduce((one, other) -> Moments.blend(one, 1, other, 1))
                        .orElseThrow()
                        .stream()
                        .map(block -> block.scale(1 / rows))
                        .toList();
    }

    /** Gives each row to its likeliest component, fits those again, and returns the rows that lay far outside theirs. */
    private int[] reassign(int[] rows) {
        Mixture mixture = new Mixture(components());
        IntStream.Builder strays = IntStream.builder();
        for (int i : rows) {
            double[] row = healthy.cleaned()[i];
            Mixture.Placed placed = mixture.place(row);
            int k = placed.component();
            labels[i] = k;
            for (int c : Rows.missing(row)) {
                filled[i][c] = mixture.mean(k)[c] + placed.residual()[c] + mixture.noise(k)[c] * random.nextGaussian();
            }
            if (placed.distance() > Math.sqrt(width) + STRAY) {
                strays.add(i);
            }
        }
        List<Moments> found = byLabel(rows, mixture.size());
        int[] kept = IntStream.range(0, found.size())
                .filter(k -> found.get(k).count() >= FEWEST_ROWS)
                .toArray();
        Arrays.setAll(labels, i -> Arrays.binarySearch(kept, labels[i]));
        use(Arrays.stream(kept).mapToObj(found::get).toList());
        return strays.build().toArray();
    }

    private List<Moments> byLabel(int[] rows, int count) {
        List<List<double[]>> points =
                Stream.<List<double[]>>generate(ArrayList::new).limit(count).toList();
        Arrays.stream(rows)
                .filter(i -> labels[i] >= 0)
                .forEach(i -> points.get(labels[i]).add(filled[i]));
        return points.stream().map(own -> Moments.of(own, width)).toList();
    }

    private List<Moments> merged(List<Moments> cells, int most) {
        List<Moments> left = new ArrayList<>(cells);
        List<Double> lengths =
                new ArrayList<>(left.stream().map(this::codingLength).toList());
        // For each group, what a merge with each earlier one would add.
        List<List<Double>> rises = new ArrayList<>();
        for (int i = 0; i < left.size(); i++) {
            rises.add(rises(left, lengths, i));
        }
        while (left.size() > 1) {
            int later = 1;
            int earlier = 0;
            for (int i = 1; i < left.size(); i++) {
                for (int j = 0; j < i; j++) {
                    if (rises.get(i).get(j) < rises.get(later).get(earlier)) {
                        later = i;
                        earlier = j;
                    }
                }
            }
            if (rises.get(later).get(earlier) > 0 && left.size() <= most) {
                break;
            }
            Moments both = left.get(later).plus(1, left.get(earlier));
            for (int gone : new int[] {later, earlier}) {
                left.remove(gone);
                lengths.remove(gone);
                rises.remove(gone);
                rises.subList(gone, rises.size()).forEach(row -> row.remove(gone));
            }
            left.add(both);
            lengths.add(codingLength(both));
            rises.add(rises(left, lengths, left.size() - 1));
        }
        return left;
    }

    private List<Double> rises(List<Moments> all, List<Double> lengths, int group) {
        List<Double> rises = new ArrayList<>();
        for (int j = 0; j < group; j++) {
            Moments both = all.get(group).plus(1, all.get(j));
            rises.add(codingLength(both)
                    - lengths.get(group)
                    - lengths.get(j)
                    - LEAST_GAIN * Math.min(all.get(group).count(), all.get(j).count()));
        }
        return rises;
    }

    /** In nats, up to what all partitions share: the rows, their labels, and the component itself. */
    private double codingLength(Moments group) {
        double parameters = width * (Math.min(width, Ellipsoid.BLOCK) + 3) / 2.0;
        double rows = group.count();
        return rows * (Moments.logDeterminant(covariance(group), healthy.floor(group.mean())) / 2 - Math.log(rows))
                + NATS_PER_PARAMETER * parameters * Math.log1p(rows / prior())
                + NATS_PER_COMPONENT;
    }

    /** The pooled covariance counts as so many of a component's rows. */
    private double prior() {
        return Math.min(width, Ellipsoid.BLOCK) + 2;
    }

    private List<Matrix> covariance(Moments group) {
        double drawn = Math.max(LEAST_POOLED, prior() / (group.count() + prior()));
        return Moments.blend(group.scatter(), (1 - drawn) / group.count(), pooled, drawn);
    }

    private List<BaselineState.Component> components(List<Moments> some) {
        double rows = some.stream().mapToInt(Moments::count).sum();
        return some.stream()
                .map(group -> new BaselineState.Component(
                        group.count() / rows,
                        group.mean(),
                        Moments.factors(covariance(group), healthy.floor(group.mean()))))
                .toList();
    }

    private static double[][] withLastValues(double[][] rows) {
        double[][] filled = new double[rows.length][];
        double[] last = new double[rows[0].length];
        for (int i = rows.length - 1; i >= -rows.length; i--) {
            // The way back only finds each channel's first value.
            double[] row = rows[i < 0 ? -1 - i : i];
            Arrays.setAll(last, c -> Double.isNaN(row[c]) ? last[c] : row[c]);
            if (i < 0) {
                filled[-1 - i] = last.clone();
            }
        }
        return filled;
    }
}
