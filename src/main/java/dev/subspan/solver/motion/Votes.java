package dev.subspan.solver.motion;

import dev.subspan.linalg.Matrix;
import dev.subspan.solver.graph.Neighbours;
import java.util.Random;

/**
 * Ties tracks that agree on how the picture moves. Three tracks that lie close propose an affine map from one frame to
 * the next; each track votes for the proposals that predict it best; and two tracks are tied by the votes that they
 * share. Only ranks count, so there is no threshold on noise. This is a form of the ordered residual kernel of Chin,
 * Wang and Suter.
 */
final class Votes {

    private static final int PROPOSALS = 1536;
    private static final int BALLOT = PROPOSALS / 10;
    private static final int NEIGHBOURS = 12;

    /** Squared misses below this are rounding, and tie. */
    private static final double EXACT = 1e-16;

    /** In one frame, the step at a place is (ax, ay) + x (bx, by) + y (cx, cy). */
    private record Proposal(int row, double ax, double ay, double bx, double by, double cx, double cy) {}

    private Votes() {}

    /** The affinity of complete, normalised trajectories: from 0 to 1, and 0 on the diagonal. */
    static Matrix affinity(Matrix trajectories, Random random) {
        int n = trajectories.columns();
        Matrix affinity = Matrix.zeros(n, n);
        if (n < 3 || trajectories.rows() < 4) {
            return affinity;
        }
        Proposal[] proposals = propose(trajectories, random);
        long[][] ballots = new long[n][];
        double[] inverseRoots = new double[n];
        for (int j = 0; j < n; j++) {
            ballots[j] = ballot(trajectories.column(j), proposals);
            inverseRoots[j] = 1 / Math.sqrt(shared(ballots[j], ballots[j]));
            for (int i = 0; i < j; i++) {
                double cosine = shared(ballots[i], ballots[j]) * inverseRoots[i] * inverseRoots[j];
                double tie = cosine * cosine * cosine * cosine;
                affinity.set(i, j, tie);
                affinity.set(j, i, tie);
            }
        }
        return affinity;
    }

    private static Proposal[] propose(Matrix trajectories, Random random) {
        int[][] near = Neighbours.byDistance(trajectories, NEIGHBOURS).indices();
        int pairs = trajectories.rows() / 2 - 1;
        Proposal[] proposals = new Proposal[PROPOSALS];
        for (int p = 0; p < PROPOSALS; p++) {
            int track = p % near.length;
            int count = near[track].length;
            int first = random.nextInt(count);
            int second = (first + 1 + random.nextInt(count - 1)) % count;
            proposals[p] =
                    through(trajectories, 2 * random.nextInt(pairs), track, near[track][first], near[track][second]);
        }
        return proposals;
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

    /** A bit for each proposal that is among the track's best. */
    private static long[] ballot(double[] track, Proposal[] proposals) {
        double[] misses = new double[PROPOSALS];
        for (int i = 0; i < PROPOSALS; i++) {
            Proposal p = proposals[i];
            double x = track[p.row];
            double y = track[p.row + 1];
            double missX = track[p.row + 2] - x - p.ax - p.bx * x - p.cx * y;
            double missY = track[p.row + 3] - y - p.ay - p.by * x - p.cy * y;
            misses[i] = missX * missX + missY * missY;
        }
        double limit = Math.max(EXACT, Selection.smallest(misses.clone(), BALLOT));
        long[] bits = new long[PROPOSALS / Long.SIZE];
        for (int i = 0; i < PROPOSALS; i++) {
            bits[i / Long.SIZE] |= (misses[i] <= limit ? 1L : 0L) << i;
        }
        return bits;
    }

    private static int shared(long[] left, long[] right) {
        int count = 0;
        for (int word = 0; word < left.length; word++) {
            count += Long.bitCount(left[word] & right[word]);
        }
        return count;
    }
}
