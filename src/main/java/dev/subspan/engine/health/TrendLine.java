package dev.subspan.engine.health;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Fits straight lines to the channels' residuals, in means over blocks of several lengths, to find a steady trend. */
final class TrendLine {
    private static final int SCALES = 5;
    private static final int SHORTEST_BLOCK = 32;
    private static final int SCALE_STEP = 8;
    private static final int BLOCKS = 24;
    private static final int[] FITTED = {10, 16, BLOCKS};

    /** A slope must be so many of its standard errors, and each half of the line must have this share of it. */
    private static final double SURE = 6;

    /** The shortest blocks are the noisiest, and give the most lines. */
    private static final double SURE_OF_SHORTEST = 10;

    private static final double STEADY = 0.4;

    /** A line must have risen by this share of the way to the limit. */
    private static final double NOTABLE = 0.25;

    /** Standard errors in half of a 95% interval, for about ten blocks. */
    private static final double INTERVAL = 2.3;

    /** Noise carries a stream over its limit when its mean has come about this share of the way, give or take the second. */
    private static final double MET = 0.8;

    private static final double MET_DOUBT = 0.35;

    /** In standard units and samples. The level is that of the latest sample. */
    record Line(int channel, double level, double slope, double error) {
        double sureness() {
            return Math.abs(slope) / error;
        }
    }

    /** The channel that is nearest to its limit, and the samples until the stream's departure is 1. */
    record Forecast(int channel, double slope, double likely, double least, double most) {}

    private final int width;
    private final double[] count = new double[1];

    /** For each scale, the sum of the open block, and then the means of the full ones, the newest first. */
    private final List<double[]> scales = new ArrayList<>();

    TrendLine(int width) {
        this.width = width;
        IntStream.range(0, SCALES).forEach(s -> scales.add(new double[(1 + BLOCKS) * width]));
    }

    List<double[]> memory() {
        List<double[]> memory = new ArrayList<>(scales);
        memory.add(count);
        return memory;
    }

    void add(double[] residual) {
        count[0]++;
        addTo(scales.get(0), 1.0 / SHORTEST_BLOCK, residual);
        for (int s = 0; s < SCALES && (long) count[0] % length(s) == 0; s++) {
            double[] blocks = scales.get(s);
            if (s + 1 < SCALES) {
                addTo(scales.get(s + 1), 1.0 / SCALE_STEP, blocks);
            }
            System.arraycopy(blocks, 0, blocks, width, BLOCKS * width);
            Arrays.fill(blocks, 0, width, 0);
        }
    }

    private void addTo(double[] open, double weight, double[] values) {
        for (int c = 0; c < width; c++) {
            open[c] += weight * values[c];
        }
    }

    /** The reach is each channel's shift that alone meets the limit. Null if no channel moves steadily towards it. */
    @Nullable
    Forecast forecast(double[] reach) {
        List<Line> lines = IntStream.range(0, width)
                .mapToObj(c -> surest(c, reach[c]))
                .filter(Objects::nonNull)
                .toList();
        return lines.stream()
                .max(Comparator.comparingDouble(line -> Math.abs(line.level()) / reach[line.channel()]))
                .map(line -> new Forecast(
                        line.channel(),
                        line.slope(),
                        untilLimit(lines, reach, 0),
                        untilLimit(lines, reach, 1),
                        untilLimit(lines, reach, -1)))
                .orElse(null);
    }

    /** Solves Σ ((level + slope t) / reach)² = 1, with every doubt settled for sooner (1), for later (-1) or not at all. */
    private static double untilLimit(List<Line> lines, double[] reach, int sooner) {
        double a = 0;
        double b = 0;
        double c = -1;
        for (Line line : lines) {
            double way = reach[line.channel()] * (MET - sooner * MET_DOUBT);
            double level = Math.abs(line.level()) / way;
            double slope = (Math.abs(line.slope()) + sooner * INTERVAL * line.error()) / way;
            a += slope * slope;
            b += slope * level;
            c += level * level;
        }
        return c >= 0 ? 0 : (Math.sqrt(b * b - a * c) - b) / a;
    }

    private @Nullable Line surest(int channel, double reach) {
        Line surest = null;
        for (int s = 0; s < SCALES; s++) {
            for (int blocks : FITTED) {
                Line line = count[0] < (double) blocks * length(s) ? null : steady(channel, s, blocks, reach);
                if (line != null && (surest == null || line.sureness() > surest.sureness())) {
                    surest = line;
                }
            }
        }
        return surest;
    }

    private @Nullable Line steady(int channel, int scale, int blocks, double reach) {
        double[] means = IntStream.range(0, blocks)
                .mapToDouble(b -> scales.get(scale)[(blocks - b) * width + channel])
                .toArray();
        double slope = slope(means);
        double centre = Arrays.stream(means).average().orElseThrow();
        double length = (double) length(scale);
        double level = centre + slope * (blocks / 2.0 + count[0] % length / length);
        double earlier = slope(Arrays.copyOf(means, blocks / 2)) / slope;
        double later = slope(Arrays.copyOfRange(means, blocks / 2, blocks)) / slope;
        if (!(Math.min(earlier, later) > STEADY)
                || level * slope <= 0
                || Math.min(Math.abs(slope) * blocks, Math.abs(level)) < NOTABLE * reach) {
            return null;
        }
        double squares = 0;
        double products = 0;
        double before = 0;
        for (int b = 0; b < blocks; b++) {
            double off = means[b] - centre - slope * (b - (blocks - 1) / 2.0);
            squares += off * off;
            products += off * before;
            before = off;
        }
        // Blocks that stray from the line together, as after a step, count as fewer.
        double alike = squares > 0 ? Math.max(0, Math.min(0.9, products / squares + 2.0 / blocks)) : 0;
        double error =
                Math.sqrt(squares / (blocks - 2) * (1 + alike) / (1 - alike) * 12 / (blocks * (blocks * blocks - 1.0)));
        Line line = new Line(channel, level, slope / length, error / length);
        return line.sureness() > (scale == 0 ? SURE_OF_SHORTEST : SURE) && isCurrent(line, scale, reach) ? line : null;
    }

    /** A long line says nothing of a machine that has just been repaired. */
    private boolean isCurrent(Line line, int scale, double reach) {
        double[] shortest = scales.get(0);
        double latest = IntStream.rangeClosed(1, SCALE_STEP)
                .mapToDouble(b -> shortest[b * width + line.channel()])
                .average()
                .orElseThrow();
        return scale == 0
                || (line.level() - latest) * Math.signum(line.level()) < Math.abs(line.level()) / 2 + reach / 2;
    }

    private static double slope(double[] values) {
        double sum = 0;
        for (int i = 0; i < values.length; i++) {
            sum += (i - (values.length - 1) / 2.0) * values[i];
        }
        return 12 * sum / (values.length * (values.length * values.length - 1.0));
    }

    private static long length(int scale) {
        long length = SHORTEST_BLOCK;
        for (int s = 0; s < scale; s++) {
            length *= SCALE_STEP;
        }
        return length;
    }
}
