package dev.subspan.engine.tracking;

/**
 * How a group moves into the open frame, learned from its points as they arrive. A rigid body's displacements are
 * affine in its tracks' shape coordinates; recursive least squares keeps that fit, and so can tell at once that a
 * point has jumped. Until a few points have come, the fit is too unsure to object to any.
 */
final class StepFit {

    private static final double PRIOR_VARIANCE = 1e9;
    private static final double DEVIATIONS = 5;

    private final int size;
    /** The inverse normal matrix, the weights for x and for y, the sum of squared misses and their count. */
    private final double[] sums;

    StepFit(int dimension) {
        size = dimension + 1;
        sums = new double[size * (size + 2) + 2];
        for (int i = 0; i < size; i++) {
            sums[i * (size + 1)] = PRIOR_VARIANCE;
        }
    }

    StepFit(int dimension, double[] state) {
        size = dimension + 1;
        sums = state.clone();
    }

    /** The displacement's distance from the expected one, where 1 is the limit; a displacement within it can teach. */
    double score(double[] shape, double dx, double dy, double tolerance, boolean learn) {
        if (shape.length != size - 1) {
            return 0;
        }
        int weightsX = size * size;
        int weightsY = weightsX + size;
        int squares = weightsY + size;
        double[] gain = new double[size];
        double missX = dx;
        double missY = dy;
        double doubt = 1;
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < size; j++) {
                gain[i] += sums[i * size + j] * term(shape, j);
            }
            doubt += gain[i] * term(shape, i);
            missX -= sums[weightsX + i] * term(shape, i);
            missY -= sums[weightsY + i] * term(shape, i);
        }
        doubt = Math.max(1, doubt);
        double miss = (missX * missX + missY * missY) / doubt;
        double usual = sums[squares] / Math.max(1, sums[squares + 1] - size);
        double score = Math.sqrt(miss / (4 * tolerance * tolerance + DEVIATIONS * DEVIATIONS * usual));
        // The first few always teach, or a frame that is rough for all would never be learned.
        if (learn && (score <= 1 || sums[squares + 1] < 2 * size)) {
            for (int i = 0; i < size; i++) {
                sums[weightsX + i] += gain[i] * missX / doubt;
                sums[weightsY + i] += gain[i] * missY / doubt;
                for (int j = 0; j < size; j++) {
                    sums[i * size + j] -= gain[i] * gain[j] / doubt;
                }
            }
            sums[squares] += miss;
            sums[squares + 1]++;
        }
        return score;
    }

    double[] state() {
        return sums.clone();
    }

    private static double term(double[] shape, int i) {
        return i < shape.length ? shape[i] : 1;
    }
}
