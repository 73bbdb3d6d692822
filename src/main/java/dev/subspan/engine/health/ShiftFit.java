package dev.subspan.engine.health;

import dev.subspan.engine.state.BaselineState;
import dev.subspan.linalg.Matrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Sets the limits of {@link ShiftGauge}s from held-out residuals. */
final class ShiftFit {
    /** The samples that the averages span. One is used only if the baseline is so many times as long. */
    private static final int[] SPANS = {3, 8, 80};

    private static final int LEAST_SPANS = 8;
    private static final int PARTS = 4;

    /** A limit is this many times as far as the rarest healthy means, and further where few of them are independent. */
    private static final double MARGIN = 1.1;

    private static final double MARGIN_FOR_FEW = 1.5;

    /** A limit is at least this far beyond the usual distance. */
    private static final double LEAST_ROOM = 1.5;

    /** An average that is brief, or mostly of noise, has many chances to stray, so its limit is at least this many standard deviations. */
    private static final double LEAST_LIMIT = 4.7;

    /** A shift of fewer standard deviations of single residuals is not worth an alarm, however sure it is. */
    private static final double LEAST_SHIFT = 0.7;

    /** The least variance of a mean residual, and of a single one, in any direction. */
    private static final double LEAST_OF_MEANS = 0.005;

    private static final double LEAST_OF_SAMPLES = 0.38;

    private final int width;
    private final List<double[]> residuals = new ArrayList<>();
    private final List<Matrix> ofSamples;
    private final double[] drift;
    private final double[] sensitivity;
    private final double stride;

    /** The stride is how many of the stream's samples each of these stands for. */
    ShiftFit(
            Mixture mixture, List<Mixture.Placed> heldOut, BaselineState.Limit sudden, double[] leeway, double stride) {
        this.stride = stride;
        width = mixture.width();
        sensitivity = new double[width];
        drift = new double[width];
        for (Mixture.Placed sample : heldOut) {
            double weight = ShiftGauge.weight(sample, sudden);
            residuals.add(Arrays.stream(sample.adjusted())
                    .map(value -> weight * value)
                    .toArray());
            double[] noise = mixture.noise(sample.component());
            Arrays.setAll(sensitivity, c -> sensitivity[c] + 1 / noise[c] / heldOut.size());
        }
        Arrays.setAll(drift, c -> leeway[c] * sensitivity[c] * sensitivity[c]);
        ofSamples = secondMoments(Moments.of(residuals, width));
    }

    BaselineState.Shifts shifts() {
        List<BaselineState.Span> spans = new ArrayList<>();
        for (int samples : SPANS) {
            if (residuals.size() * stride >= LEAST_SPANS * samples) {
                spans.add(span(samples));
            }
        }
        return new BaselineState.Shifts(Moments.factors(ofSamples, extra(LEAST_OF_SAMPLES)), spans, reach(spans));
    }

    private BaselineState.Span span(int samples) {
        double rate = 1 - Math.pow(1 - 1.0 / samples, stride);
        List<double[]> means = new ArrayList<>();
        double[] mean = new double[width];
        for (double[] residual : residuals) {
            Arrays.setAll(mean, c -> mean[c] + rate * (residual[c] - mean[c]));
            means.add(mean.clone());
        }
        Moments all = Moments.of(means, width);
        double[] distances = new double[means.size()];
        for (int part = 0; part < PARTS; part++) {
            int from = part * means.size() / PARTS;
            int to = (part + 1) * means.size() / PARTS;
            Ellipsoid others =
                    Ellipsoid.of(factors(all.plus(-1, Moments.of(means.subList(from, to), width)), rate), width);
            IntStream.range(from, to)
                    .forEach(i ->
                            distances[i] = Math.sqrt(others.fit(means.get(i)).distance()));
        }
        Quantiles found = Quantiles.of(distances);
        double usual = found.median();
        double margin = MARGIN + MARGIN_FOR_FEW / Math.sqrt(rate * means.size());
        double most = Math.max(
                usual + Math.max(LEAST_ROOM, margin * (found.at(0.999) - usual)),
                LEAST_SHIFT / Math.sqrt(kept(all) + LEAST_OF_MEANS));
        boolean strays = samples < SPANS[SPANS.length - 1] || kept(all) < 0.3;
        return new BaselineState.Span(
                samples,
                factors(all, rate),
                new BaselineState.Limit(usual, strays ? Math.max(most, LEAST_LIMIT) : most));
    }

    /** Few independent means give a poor covariance, so it is drawn towards that of single residuals. */
    private float[] factors(Moments means, double rate) {
        List<Matrix> own = secondMoments(means);
        double size = Math.min(width, Ellipsoid.BLOCK);
        double drawn = size / (size + rate * means.count() / 2);
        return Moments.factors(Moments.blend(own, 1 - drawn, ofSamples, drawn * kept(means)), extra(LEAST_OF_MEANS));
    }

    /** The share of the residuals' variance that their means keep. */
    private double kept(Moments means) {
        return trace(secondMoments(means)) / Math.max(trace(ofSamples), Double.MIN_NORMAL);
    }

    private double[] extra(double least) {
        return Arrays.stream(drift).map(variance -> variance + least).toArray();
    }

    private double[] reach(List<BaselineState.Span> spans) {
        double[] reach = new double[width];
        Arrays.fill(reach, Double.POSITIVE_INFINITY);
        for (BaselineState.Span span : spans) {
            Ellipsoid ellipsoid = Ellipsoid.of(span.factors(), width);
            double room = Math.sqrt(
                    Math.pow(span.limit().most(), 2) - Math.pow(span.limit().usual(), 2));
            Arrays.setAll(
                    reach,
                    c -> Math.min(
                            reach[c],
                            room / Math.sqrt(ellipsoid.fit(unitShift(c)).distance())));
        }
        return reach;
    }

    private double[] unitShift(int channel) {
        double[] shift = new double[width];
        shift[channel] = sensitivity[channel];
        return shift;
    }

    private static List<Matrix> secondMoments(Moments points) {
        return points.products().stream()
                .map(block -> block.scale(1.0 / points.count()))
                .toList();
    }

    private static double trace(List<Matrix> blocks) {
        return blocks.stream()
                .mapToDouble(block -> IntStream.range(0, block.rows())
                        .mapToDouble(i -> block.get(i, i))
                        .sum())
                .sum();
    }
}
