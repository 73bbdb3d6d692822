package dev.subspan.solver.motion;

import dev.subspan.linalg.Matrix;
import dev.subspan.solver.graph.Neighbours;
import dev.subspan.solver.partition.Gaps;
import dev.subspan.solver.partition.Quantiles;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/**
 * Ties tracks that agree on how the picture moves. Three tracks that lie close propose an affine map from one frame to
 * the next; each track votes for the proposals that predict it best; and two tracks are tied by the votes that they
 * share while both are in view. Only ranks count, so there is no threshold on noise. This is a form of the ordered residual kernel of Chin,
 * Wang and Suter.
 */
final class MotionAffinity {

    private static final int PROPOSALS = 1536;
    /** A track votes for one proposal in so many. */
    private static final int FAVOURED = 10;

    private static final int NEIGHBOURS = 12;

    /** Votes that count against every pair, so that tracks which were together briefly are tied weakly. */
    private static final int DOUBT = 10;

    /** Squared misses below this are rounding, and tie. */
    private static final double EXACT = 1e-16;

    /** In one frame, the step at a place is (ax, ay) + x (bx, by) + y (cx, cy). */
    private record Proposal(int row, double ax, double ay, double bx, double by, double cx, double cy) {}

    private MotionAffinity() {}

    /** The affinity of normalised trajectories with no gap inside their spans: from 0 to 1, and 0 on the diagonal. */
    static Matrix of(Matrix trajectories, Random random) {
        int n = trajectories.columns();
        Matrix affinity = Matrix.zeros(n, n);
        if (n < 3 || trajectories.rows() < 4) {
            return affinity;
        }
        double[][] tracks = trajectories.toColumns();
        Span[] spans = Arrays.stream(tracks).map(Span::of).toArray(Span[]::new);
        Proposal[] proposals = propose(trajectories, spans, random);
        Ballot[] ballots = new Ballot[n];
        for (int j = 0; j < n; j++) {
            ballots[j] = ballot(tracks[j], proposals);
            for (int i = 0; i < j; i++) {
                Span both = spans[i].overlap(spans[j]);
                double cast = Math.sqrt((double) ballots[i].within(both) * ballots[j].within(both));
                double share = ballots[i].shared(ballots[j]) / (cast + DOUBT);
                double tie = share * share * share * share;
                affinity.set(i, j, tie);
                affinity.set(j, i, tie);
            }
        }
        return affinity;
    }

    private static Proposal[] propose(Matrix trajectories, Span[] spans, Random random) {
        int[][] near = neighbours(trajectories);
        List<Proposal> proposals = new ArrayList<>();
        for (int p = 0; proposals.size() < PROPOSALS && p < 4 * PROPOSALS; p++) {
            int track = p % near.length;
            int count = near[track].length;
            int first = random.nextInt(count);
            int second = near[track][(first + 1 + random.nextInt(count - 1)) % count];
            Span all = spans[track].overlap(spans[near[track][first]]).overlap(spans[second]);
            if (all.steps() > 0) {
                int row = 2 * (all.first() + random.nextInt(all.steps()));
                proposals.add(through(trajectories, row, track, near[track][first], second));
            }
        }
        return proposals.toArray(Proposal[]::new);
    }

    /** Each track's closest others, by their mean squared distance in the frames that both are in. */
    private static int[][] neighbours(Matrix trajectories) {
        if (!Gaps.any(trajectories)) {
            return Neighbours.byDistance(trajectories, NEIGHBOURS).indices();
        }
        Matrix places = trajectories.copy();
        Matrix seen = trajectories.copy();
        Matrix squares = trajectories.copy();
        Arrays.setAll(seen.data(), at -> Double.isNaN(places.data()[at]) ? 0 : 1);
        Arrays.setAll(places.data(), at -> seen.data()[at] == 0 ? 0 : places.data()[at]);
        Arrays.setAll(squares.data(), at -> places.data()[at] * places.data()[at]);
        Matrix closeness = places.above(squares)
                .above(seen)
                .transposeTimes(places.scale(2).above(seen.scale(-1)).above(squares.scale(-1)));
        double[] values = closeness.data();
        double[] common = seen.columnGram().data();
        Arrays.setAll(values, at -> common[at] < 4 ? -Double.MAX_VALUE : values[at] / common[at]);
        return Neighbours.strongest(closeness, NEIGHBOURS).indices();
    }

    /** The map that moves three tracks as they moved; a shift, if they lie in a line. */
    private static Proposal through(Matrix t, int row, int origin, int first, int second) {
        double[] u = new double[4];
        double[] v = new double[4];
        for (int i = 0; i < 4; i++) {
            u[i] = t.get(row + i, first) - t.get(row + i, origin);
            v[i] = t.get(row + i, second) - t.get(row + i, origin);
        }
        double area = u[0] * v[1] - u[1] * v[0];
        double inverse = Math.abs(area) > 1e-12 ? 1 / area : 0;
        double bx = ((u[2] - u[0]) * v[1] - (v[2] - v[0]) * u[1]) * inverse;
        double by = ((u[3] - u[1]) * v[1] - (v[3] - v[1]) * u[1]) * inverse;
        double cx = ((v[2] - v[0]) * u[0] - (u[2] - u[0]) * v[0]) * inverse;
        double cy = ((v[3] - v[1]) * u[0] - (u[3] - u[1]) * v[0]) * inverse;
        double x = t.get(row, origin);
        double y = t.get(row + 1, origin);
        double ax = t.get(row + 2, origin) - x - bx * x - cx * y;
        double ay = t.get(row + 3, origin) - y - by * x - cy * y;
        return new Proposal(row, ax, ay, bx, by, cx, cy);
    }

    /** Votes for the best of the proposals in the frames where the track is. */
    private static Ballot ballot(double[] track, Proposal[] proposals) {
        double[] misses = new double[proposals.length];
        double[] known = new double[proposals.length];
        int count = 0;
        for (int i = 0; i < proposals.length; i++) {
            Proposal p = proposals[i];
            double x = track[p.row];
            double y = track[p.row + 1];
            double missX = track[p.row + 2] - x - p.ax - p.bx * x - p.cx * y;
            double missY = track[p.row + 3] - y - p.ay - p.by * x - p.cy * y;
            misses[i] = missX * missX + missY * missY;
            known[count] = misses[i];
            count += Double.isNaN(misses[i]) ? 0 : 1;
        }
        double limit =
                count == 0 ? 0 : Math.max(EXACT, Quantiles.select(Arrays.copyOf(known, count), count / FAVOURED));
        Ballot ballot = new Ballot(track.length / 2);
        for (int i = 0; i < proposals.length; i++) {
            if (misses[i] <= limit) {
                ballot.bits[i / Long.SIZE] |= 1L << i;
                ballot.before[proposals[i].row / 2 + 1]++;
            }
        }
        for (int frame = 1; frame < ballot.before.length; frame++) {
            ballot.before[frame] += ballot.before[frame - 1];
        }
        return ballot;
    }

    /** A bit for each proposal that a track votes for, and how many of its votes come before each frame. */
    private static final class Ballot {

        private final long[] bits = new long[PROPOSALS / Long.SIZE];
        private final int[] before;

        Ballot(int frames) {
            before = new int[frames];
        }

        int within(Span span) {
            return Math.max(0, before[span.last()] - before[span.first()]);
        }

        int shared(Ballot other) {
            int count = 0;
            for (int word = 0; word < bits.length; word++) {
                count += Long.bitCount(bits[word] & other.bits[word]);
            }
            return count;
        }
    }
}
