package dev.subspan.solver.motion;

import dev.subspan.linalg.Matrix;
import java.util.Arrays;

/**
 * How a body moves from one frame to the next: a point at (x, y) with parallax r goes to (x + a·u, y + b·u) / (1 + c·u),
 * where u is (1, x, y, r) and c has no first entry. Places count from the middle of the body.
 */
final class FrameMap {

    private static final int TERMS = 4;
    private static final int UNKNOWNS = 3 * TERMS - 1;
    private static final double RIDGE = 1e-5;

    private final int row;
    /** The members that are in both frames. */
    private final int[] present;

    private final double middleX;
    private final double middleY;
    /** a, b and c. */
    private double[] map = new double[UNKNOWNS];

    private Regression solved = new Regression(UNKNOWNS);

    FrameMap(double[][] members, int frame) {
        row = 2 * frame;
        int[] found = new int[members.length];
        double x = 0;
        double y = 0;
        int count = 0;
        for (int j = 0; j < members.length; j++) {
            if (sees(members[j])) {
                x += members[j][row];
                y += members[j][row + 1];
                found[count++] = j;
            }
        }
        present = Arrays.copyOf(found, count);
        middleX = x / Math.max(1, count);
        middleY = y / Math.max(1, count);
    }

    private boolean sees(double[] track) {
        return !Double.isNaN(track[row] + track[row + 1] + track[row + 2] + track[row + 3]);
    }

    /** Least squares on the equations as they are once the denominator is multiplied out. */
    void fit(double[][] members, double[][] parallaxes, double[] weights) {
        Matrix equations = Matrix.zeros(UNKNOWNS + 1, 2 * Math.max(1, present.length));
        int at = 0;
        for (int j : present) {
            double root = Math.sqrt(weights[j]);
            for (int axis = 0; axis < 2; axis++, at += UNKNOWNS + 1) {
                write(members[j], parallaxes[j][row / 2], axis, root, equations.data(), at);
            }
        }
        solved = Regression.ofProducts(equations.rowGram());
        map = solved.solve(RIDGE).coefficients();
    }

    /** Writes one axis's equation, times a factor, with the step last. */
    private void write(double[] track, double parallax, int axis, double factor, double[] values, int at) {
        double x = factor * (track[row] - middleX);
        double y = factor * (track[row + 1] - middleY);
        double r = factor * parallax;
        double to = track[row + 2 + axis] - (axis == 0 ? middleX : middleY);
        int own = at + axis * TERMS;
        values[own] = factor;
        values[own + 1] = x;
        values[own + 2] = y;
        values[own + 3] = r;
        values[at + 8] = -to * x;
        values[at + 9] = -to * y;
        values[at + 10] = -to * r;
        values[at + UNKNOWNS] = factor * (track[row + 2 + axis] - track[row + axis]);
    }

    /** Lets parallax move points to or from an epipole, given in the picture's homogeneous coordinates. */
    void aim(double[] epipole, double pace) {
        map[3] = pace * (epipole[0] - middleX * epipole[2]);
        map[7] = pace * (epipole[1] - middleY * epipole[2]);
        map[10] = pace * epipole[2];
    }

    /** If the track was seen, gives what the homography misses along each axis, then what a unit of parallax adds. */
    boolean misses(double[] track, double[] terms) {
        double x = track[row] - middleX;
        double y = track[row + 1] - middleY;
        double toX = track[row + 2] - middleX;
        double toY = track[row + 3] - middleY;
        double depth = 1 + map[8] * x + map[9] * y;
        terms[0] = toX * depth - x - map[0] - map[1] * x - map[2] * y;
        terms[1] = toY * depth - y - map[4] - map[5] * x - map[6] * y;
        terms[2] = map[3] - toX * map[10];
        terms[3] = map[7] - toY * map[10];
        return !Double.isNaN(terms[0] + terms[1]);
    }

    /** The factor by which a point's depth grows. */
    double recession(double[] track, double parallax) {
        double depth = 1 + map[8] * (track[row] - middleX) + map[9] * (track[row + 1] - middleY) + map[10] * parallax;
        return depth < 0.5 ? 0.5 : depth > 2 ? 2 : depth;
    }

    /** How far a member of weight 1 pulls the fit along one axis to itself. */
    double leverage(double[] track, double parallax, int axis) {
        double[] equation = new double[UNKNOWNS + 1];
        write(track, parallax, axis, 1, equation, 0);
        return solved.leverage(Arrays.copyOf(equation, UNKNOWNS));
    }
}
