package dev.subspan.solver.features;

import dev.subspan.linalg.Matrix;
import java.util.Optional;
import java.util.stream.IntStream;

/** How a sample's values fold into a picture: {@code lines} runs of {@code length} pixels, be they rows or columns. */
public record PixelGrid(int length, int lines) {

    private static final int LEAST_SIDE = 6;
    private static final int SAMPLES = 200;
    /** Pixels a line apart must differ this much less than those a line and a pixel apart. */
    private static final double LEAST_DIP = 0.85;

    private static final int DIRECTIONS = 8;

    /** Finds the fold from how alike pixels are at each distance. Values that are not pixels have none. */
    public static Optional<PixelGrid> find(Matrix images) {
        int pixels = images.rows();
        Matrix some = images.firstColumns(Math.min(SAMPLES, images.columns())).centred();
        int best = 0;
        double deepest = LEAST_DIP;
        for (int length = LEAST_SIDE; length * LEAST_SIDE <= pixels; length++) {
            if (pixels % length == 0) {
                double dip =
                        2 * difference(some, length) / (difference(some, length - 1) + difference(some, length + 1));
                best = dip < deepest ? length : best;
                deepest = dip < deepest ? dip : deepest;
            }
        }
        return best == 0 ? Optional.empty() : Optional.of(new PixelGrid(best, pixels / best));
    }

    private static double difference(Matrix images, int lag) {
        double[] values = images.data();
        double sum = 0;
        for (int start = 0; start < values.length; start += images.rows()) {
            for (int at = start + lag; at < start + images.rows(); at++) {
                sum += (values[at] - values[at - lag]) * (values[at] - values[at - lag]);
            }
        }
        return sum / (images.rows() - lag);
    }

    /**
     * Histograms of edge directions over a coarse grid of cells, which change little with the light or a small shift.
     * After Dalal and Triggs, "Histograms of Oriented Gradients for Human Detection", CVPR 2005.
     */
    public Matrix edges(Matrix images) {
        return Matrix.ofColumns(IntStream.range(0, images.columns())
                .mapToObj(j -> edges(images.column(j)))
                .toArray(double[][]::new));
    }

    private double[] edges(double[] image) {
        int across = cells(length);
        int down = cells(lines);
        double[] histograms = new double[across * down * DIRECTIONS];
        for (int line = 0; line < lines; line++) {
            for (int i = 0; i < length; i++) {
                double dx = pixel(image, line, i + 1) - pixel(image, line, i - 1);
                double dy = pixel(image, line + 1, i) - pixel(image, line - 1, i);
                if (dx != 0 || dy != 0) {
                    vote(histograms, (line + 0.5) * down / lines - 0.5, (i + 0.5) * across / length - 0.5, dx, dy);
                }
            }
        }
        return evened(histograms);
    }

    /** Shares an edge's strength among the four nearest cells and the two nearest directions. */
    private void vote(double[] histograms, double row, double column, double dx, double dy) {
        // An edge is a sum of one step along an axis and one along a diagonal.
        double diagonal = Math.min(Math.abs(dx), Math.abs(dy));
        double straight = Math.max(Math.abs(dx), Math.abs(dy)) - diagonal;
        int axis = Math.abs(dx) > Math.abs(dy) ? (dx > 0 ? 0 : 1) : (dy > 0 ? 2 : 3);
        int corner = 4 + (dx > 0 ? 0 : 1) + (dy > 0 ? 0 : 2);
        int top = (int) Math.floor(row);
        int left = (int) Math.floor(column);
        for (int r = Math.max(top, 0); r <= Math.min(top + 1, cells(lines) - 1); r++) {
            for (int c = Math.max(left, 0); c <= Math.min(left + 1, cells(length) - 1); c++) {
                double share = (1 - Math.abs(row - r)) * (1 - Math.abs(column - c));
                int at = (r * cells(length) + c) * DIRECTIONS;
                histograms[at + axis] += share * straight;
                histograms[at + corner] += share * diagonal * Math.sqrt(2);
            }
        }
    }

    /** Gives every cell about the same weight, but for those with hardly an edge. */
    private static double[] evened(double[] histograms) {
        double[] strengths = new double[histograms.length / DIRECTIONS];
        double total = 0;
        for (int at = 0; at < histograms.length; at++) {
            strengths[at / DIRECTIONS] += histograms[at];
            total += histograms[at];
        }
        for (int at = 0; at < histograms.length && total > 0; at++) {
            histograms[at] = Math.sqrt(histograms[at] / (strengths[at / DIRECTIONS] + 0.1 * total / strengths.length));
        }
        return histograms;
    }

    private double pixel(double[] image, int line, int i) {
        return image[Math.max(0, Math.min(lines - 1, line)) * length + Math.max(0, Math.min(length - 1, i))];
    }

    private static int cells(int side) {
        return Math.min(side / 2, Math.max(7, Math.min(12, side / 4)));
    }
}
