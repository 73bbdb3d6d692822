package dev.subspan.engine.discover;

import dev.subspan.engine.channel.ChannelScales;
import dev.subspan.engine.channel.Member;
import dev.subspan.engine.channel.Rows;
import dev.subspan.engine.regime.Group;
import dev.subspan.engine.regime.Separation;
import dev.subspan.engine.regime.Shape;
import dev.subspan.engine.regime.Subspace;
import dev.subspan.linalg.Matrix;
import dev.subspan.solver.graph.KMeans;
import dev.subspan.solver.graph.Neighbours;
import dev.subspan.solver.graph.Spectral;
import dev.subspan.solver.partition.Partitions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * Finds the regimes in some samples. It cuts them into too many pieces, mends the cut by the LRS indicator update, and
 * joins pieces until all are distinct. Of several first cuts, the one whose end explains the samples best wins.
 */
final class Splitter {

    static final int SMALLEST_PIECE = 30;
    private static final int SMALLEST_FIT = 12;
    private static final int MOST_PIECES = 8;
    private static final int LINKS = 8;
    private static final int UPDATES = 3;

    /** Nats a sample. */
    private static final double HEAD_START = 0.15;

    /** Well above 1, which is what the halves of an even spread along a line have. */
    private static final double DISTINCT = 1.35;

    /** Each regime that a stream has past a few, until it is crowded, adds this share to that: among many, slight ones are no news. */
    private static final double CROWDING = 0.085;

    private static final int FEW = 6;
    private static final int CROWDED = 12;

    private final double distinct;
    private final List<Member> samples;

    private final double[][] rows;
    private final Matrix all;
    private final Random random;

    /** @param cost nats for all the samples, each judged by a fit without itself */
    private record Cut(int[] labels, double cost) {}

    Splitter(List<Member> samples, ChannelScales scales, int regimes, RandomGenerator random) {
        distinct = DISTINCT * (1 + CROWDING * Math.max(0, Math.min(regimes, CROWDED) - FEW));
        this.samples = samples;
        this.random = new Random(random.nextLong());
        rows = Group.completed(scales.standardize(Member.rows(samples)), random);
        all = rows.length == 0 ? Matrix.zeros(0, 0) : Matrix.ofColumns(rows);
    }

    /** The distinct groups, or one group of all. Samples that belong to no large enough group are left out. */
    List<Group> pieces() {
        if (rows.length < 2 * SMALLEST_PIECE) {
            return rows.length == 0 ? List.of() : List.of(Group.of(samples, rows));
        }
        Subspace whole = new Subspace(Shape.of(rows));
        Cut best = uncut(whole);
        if (Separation.canHide(whole.shape())) {
            int count = Math.min(MOST_PIECES, rows.length / SMALLEST_PIECE);
            List<int[]> starts = new ArrayList<>();
            starts.add(KMeans.cluster(all, count, 1, random));
            if (whole.dimension() > 1) {
                starts.add(byDirection(whole, count));
            }
            for (int[] start : starts) {
                Cut cut = settle(start);
                best = cut.cost() < best.cost() ? cut : best;
            }
        }
        return groups(best.labels());
    }

    /** The best two groups, distinct or not. */
    List<Group> halves() {
        if (rows.length < 2 * SMALLEST_PIECE) {
            return List.of();
        }
        int[] plain = KMeans.cluster(all, 2, 2, random);
        Cut best = update(plain, UPDATES);
        Subspace whole = new Subspace(Shape.of(rows));
        if (whole.dimension() > 1) {
            Cut other = update(byDirection(whole, 2), UPDATES);
            best = other.cost() < best.cost() ? other : best;
        }
        List<Group> groups = groups(best.labels());
        return groups.size() == 2 ? groups : groups(plain);
    }

    /** Once whitened, samples of independent subspaces are at right angles, even where they share a centre. */
    private int[] byDirection(Subspace whole, int count) {
        Shape shape = whole.shape();
        double[] weights = Arrays.stream(shape.spectrum())
                .map(variance -> Math.sqrt(variance) / (variance + 0.03 * shape.totalVariance() / shape.width()))
                .toArray();
        Matrix whitened = shape.axes().scaleColumns(weights).transposeTimes(all.minusColumn(shape.mean()));
        return Spectral.of(Neighbours.byAngle(whitened, LINKS).graph(2), count).labels(count, random);
    }

    /** One piece, with a head start: it stands unless it is clearly beaten. */
    private Cut uncut(Subspace whole) {
        boolean[] member = new boolean[rows.length];
        Arrays.fill(member, true);
        double cost =
                Arrays.stream(whole.distances(all, member)).map(whole::cost).sum();
        return new Cut(new int[rows.length], cost - HEAD_START * rows.length);
    }

    private Cut settle(int[] start) {
        Cut cut = update(start, UPDATES);
        for (int round = 0; round < 2; round++) {
            int[] joined = joinClose(cut.labels());
            if (Partitions.count(joined) == Partitions.count(cut.labels())) {
                break;
            }
            cut = update(joined, Partitions.count(joined) == 1 ? 1 : 2);
        }
        return cut;
    }

    /** Gives each sample to the piece that explains it best, a few times over. */
    private Cut update(int[] start, int rounds) {
        Cut cut = new Cut(start, Double.POSITIVE_INFINITY);
        for (int round = 0; round < rounds; round++) {
            int[] labels = new int[rows.length];
            double[] least = new double[rows.length];
            Arrays.fill(least, Double.POSITIVE_INFINITY);
            int[][] pieces = Partitions.members(cut.labels());
            for (int piece = 0; piece < pieces.length; piece++) {
                if (pieces[piece].length >= SMALLEST_FIT) {
                    offer(piece, pieces[piece], labels, least);
                }
            }
            boolean still = Arrays.equals(labels, cut.labels());
            cut = new Cut(Partitions.compact(labels), Arrays.stream(least).sum());
            if (still) {
                break;
            }
        }
        return cut;
    }

    private void offer(int piece, int[] members, int[] labels, double[] least) {
        boolean[] member = new boolean[rows.length];
        for (int i : members) {
            member[i] = true;
        }
        Subspace subspace = fit(members);
        double[] distances = subspace.distances(all, member);
        double naming = Math.log((double) rows.length / members.length);
        for (int i = 0; i < rows.length; i++) {
            double cost = subspace.cost(distances[i]) + naming;
            if (cost < least[i]) {
                least[i] = cost;
                labels[i] = piece;
            }
        }
    }

    /** Joins the closest two pieces until none are close. */
    private int[] joinClose(int[] start) {
        int[] labels = start.clone();
        Subspace[] pieces =
                Arrays.stream(Partitions.members(labels)).map(this::fit).toArray(Subspace[]::new);
        double[][] gaps = new double[pieces.length][pieces.length];
        List<Integer> left =
                new ArrayList<>(IntStream.range(0, pieces.length).boxed().toList());
        for (int a : left) {
            for (int b = 0; b < a; b++) {
                gaps[a][b] = gaps[b][a] = Separation.between(pieces[a], pieces[b]);
            }
        }
        while (left.size() > 1) {
            int stays = left.get(0);
            int goes = left.get(1);
            for (int a : left) {
                for (int b : left) {
                    if (a < b && gaps[a][b] < gaps[stays][goes]) {
                        stays = a;
                        goes = b;
                    }
                }
            }
            if (gaps[stays][goes] >= distinct) {
                break;
            }
            left.remove(Integer.valueOf(goes));
            pieces[stays] = new Subspace(pieces[stays].shape().plus(pieces[goes].shape()));
            for (int i = 0; i < labels.length; i++) {
                labels[i] = labels[i] == goes ? stays : labels[i];
            }
            for (int other : left) {
                gaps[stays][other] =
                        gaps[other][stays] = other == stays ? 0 : Separation.between(pieces[stays], pieces[other]);
            }
        }
        return Partitions.compact(labels);
    }

    private List<Group> groups(int[] labels) {
        return Arrays.stream(Partitions.members(labels))
                .filter(members -> members.length >= SMALLEST_PIECE)
                .map(members ->
                        Group.of(Arrays.stream(members).mapToObj(samples::get).toList(), Rows.select(rows, members)))
                .toList();
    }

    private Subspace fit(int[] members) {
        return new Subspace(Shape.of(Rows.select(rows, members)));
    }
}
