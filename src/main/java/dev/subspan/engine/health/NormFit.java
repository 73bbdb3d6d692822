package dev.subspan.engine.health;

import dev.subspan.engine.health.Healthy.Piece;
import dev.subspan.engine.segment.Hop;
import dev.subspan.engine.state.HealthState;
import dev.subspan.linalg.Matrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Fits a norm to a regime's healthy pieces. Its limits come from stretches that were held out of the fit. */
final class NormFit {
    private static final int FOLDS = 8;

    /** The limits, in standard deviations of what was held out. The lasting one rests on fewer values. */
    private static final double MARGIN = 4;

    private static final double LASTING_MARGIN = 4.5;

    /** A channel wanders if more than this share of its variance is between so many parts of the healthy time. */
    private static final double WANDERS = 0.35;

    private static final int PARTS = 8;

    /** The variance, in its own, that a channel is allowed if it did nothing but wander. */
    private static final double LEEWAY = 3000;

    /** No direction is thinner than a hundredth of a channel's deviation. */
    private static final double RIDGE = 1e-4;

    /** A channel that happens to be still in the other folds keeps this much of its variance. */
    private static final double LEAST_VARIANCE = 0.25;

    /** Means are presumed to vary this much as the values under them do, with the weight of so many means a channel. */
    private static final double PRESUMED = 0.25;

    private static final double PRESUMED_WEIGHT = 0.3;

    /** A lasting mean spans up to so many pieces, and there must be this many such means. */
    private static final int LONGEST_SPAN = 8;

    private static final int FEWEST_SPANS = 16;

    /** This share of a channel's values at each end may be spikes, which are cut down to the others' range beyond them. */
    private static final double SPIKES = 0.005;

    /** With fewer pairs of samples that share a piece, samples are taken to repeat each other wholly. */
    private static final int FEWEST_PAIRS = 30;

    /** Held-out values are taken to spread at least this much as Gaussian ones would. Channels that never moved show none. */
    private static final double LEAST_SPREAD = 0.8;

    private final int width;
    private final double[] mean;
    private final double[] unit;
    private final List<Piece> pieces;
    private final double[] leeway;
    private final int span;

    /** The Gaussians of single samples, of pieces' means, and of spans' means, about a centre. */
    private record Shapes(double[] centre, Ellipsoid single, Ellipsoid brief, Ellipsoid lasting) {}

    NormFit(List<Piece> raw) {
        List<Piece> calm = mapped(raw, despiking(rows(raw)));
        mean = Healthy.mean(levels(calm));
        width = mean.length;
        double[] variance = Healthy.mean(rows(calm).stream()
                .map(row -> each(c -> Math.pow(row[c] - mean[c], 2)))
                .toList());
        Arrays.setAll(mean, c -> Double.isNaN(variance[c]) ? Double.NaN : mean[c]);
        // A channel that never moved departs as soon as it does, but not by rounding.
        unit = each(c ->
                Double.isNaN(mean[c]) ? 1 : Math.max(Math.sqrt(variance[c]), 1e-7 * Math.abs(mean[c]) + 1e-30));
        pieces = mapped(calm, row -> Norm.standard(row, mean, unit));
        double[] wander = Healthy.mean(means(levels(pieces), Math.min(PARTS, pieces.size())).stream()
                .map(part -> each(c -> part[c] * part[c]))
                .toList());
        leeway = each(c -> wander[c] > WANDERS ? LEEWAY * (wander[c] - WANDERS) / (1 - WANDERS) : 0);
        span = Math.max(1, Math.min(LONGEST_SPAN, pieces.size() / FEWEST_SPANS));
    }

    HealthState.Norm norm(boolean passage) {
        List<double[]> singles = new ArrayList<>();
        List<Double> briefs = new ArrayList<>();
        List<Double> lastings = new ArrayList<>();
        int folds = Math.min(FOLDS, pieces.size());
        for (int fold = 0; fold < folds; fold++) {
            int from = pieces.size() * fold / folds;
            int to = pieces.size() * (fold + 1) / folds;
            List<Piece> others = Stream.concat(
                            pieces.subList(0, from).stream(), pieces.subList(to, pieces.size()).stream())
                    .toList();
            Shapes shapes = shapes(rows(others).isEmpty() ? pieces : others);
            List<Piece> heldOut = mapped(pieces.subList(from, to), row -> each(c -> row[c] - shapes.centre()[c]));
            for (Piece piece : heldOut) {
                singles.add(piece.rows().stream()
                        .mapToDouble(row -> root(shapes.single(), row))
                        .toArray());
                briefs.add(root(shapes.brief(), piece.level()));
            }
            spans(heldOut).forEach(level -> lastings.add(root(shapes.lasting(), level)));
        }
        Shapes shapes = shapes(pieces);
        double[] all = singles.stream().flatMapToDouble(Arrays::stream).toArray();
        return new HealthState.Norm(
                passage,
                mean,
                unit,
                gauge(shapes.single(), all, MARGIN * Math.sqrt(varianceLeftInMean(singles, all))),
                gauge(shapes.brief(), unboxed(briefs), MARGIN),
                span == 1 || passage ? null : gauge(shapes.lasting(), unboxed(lastings), LASTING_MARGIN),
                new HealthState.Trace(new double[width], new double[width], new double[width], 0));
    }

    private Shapes shapes(List<Piece> some) {
        double[] level = Healthy.mean(levels(some));
        double[] centre = each(c -> Double.isNaN(level[c]) ? 0 : level[c]);
        List<Piece> centred = mapped(some, row -> each(c -> row[c] - centre[c]));
        List<double[]> rows = rows(centred);
        // Few samples make some directions look thinner than they are.
        double ridge = RIDGE + Math.min(1, Math.pow(Math.min(width, Ellipsoid.BLOCK) / (1.5 * rows.size()), 3));
        List<Matrix> single = Ellipsoid.covariance(rows, ridge);
        double[] floor = each(c -> ridge + Math.max(0, LEAST_VARIANCE - Ellipsoid.variance(single, c)));
        List<Matrix> brief = ofMeans(levels(centred), single, 1.0 / (4 * Hop.LENGTH));
        List<Matrix> lasting = ofMeans(spans(centred), brief, 1.0 / (2 * span));
        double[] extra = each(c -> leeway[c] + floor[c] * PRESUMED);
        return new Shapes(
                centre,
                Ellipsoid.of(single, each(c -> leeway[c] + floor[c])),
                Ellipsoid.of(brief, extra),
                Ellipsoid.of(lasting, extra));
    }

    /** The covariance of some means, drawn towards that of the values under them, and with at least a share of it. */
    private static List<Matrix> ofMeans(List<double[]> means, List<Matrix> under, double least) {
        List<Matrix> own = Ellipsoid.covariance(means, RIDGE);
        double weight = PRESUMED_WEIGHT * under.get(0).rows();
        double presumed = weight / (weight + means.size());
        return IntStream.range(0, own.size())
                .mapToObj(b -> own.get(b).scale(1 - presumed).plus(presumed * PRESUMED + least, under.get(b)))
                .toList();
    }

    private HealthState.Gauge gauge(Ellipsoid ellipsoid, double[] roots, double margin) {
        double usual = average(roots);
        // Wilson and Hilferty give the spread for Gaussian points.
        double least = Math.sqrt(2.0 / (9 * width)) * Math.cbrt(width) * LEAST_SPREAD;
        return new Gauge(ellipsoid, usual, margin * Math.max(least, Math.sqrt(variance(roots)))).state();
    }

    /** The share of the samples' variance that the mean of a whole piece keeps, from how alike those of one piece are. */
    private static double varianceLeftInMean(List<double[]> byPiece, double[] all) {
        double usual = average(all);
        double products = 0;
        double pairs = 0;
        for (double[] piece : byPiece) {
            double sum = Arrays.stream(piece).map(value -> value - usual).sum();
            products += sum * sum
                    - Arrays.stream(piece)
                            .map(value -> Math.pow(value - usual, 2))
                            .sum();
            pairs += piece.length * (piece.length - 1.0);
        }
        double alike = pairs < 2 * FEWEST_PAIRS ? 1 : products / pairs / (variance(all) + 1e-12);
        return 1.0 / Hop.LENGTH + Math.max(0, Math.min(1, alike)) * (1 - 1.0 / Hop.LENGTH);
    }

    private static Function<double[], double[]> despiking(List<double[]> rows) {
        int width = rows.get(0).length;
        double[] least = new double[width];
        double[] most = new double[width];
        for (int c = 0; c < width; c++) {
            double[] values = Healthy.sorted(rows, c);
            int cut = (int) (SPIKES * values.length);
            double range = values.length == 0 ? 0 : values[values.length - 1 - cut] - values[cut];
            least[c] = range == 0 ? Double.NEGATIVE_INFINITY : values[cut] - range;
            most[c] = range == 0 ? Double.POSITIVE_INFINITY : values[values.length - 1 - cut] + range;
        }
        return row -> IntStream.range(0, width)
                .mapToDouble(c -> Math.max(least[c], Math.min(most[c], row[c])))
                .toArray();
    }

    private List<double[]> spans(List<Piece> some) {
        return means(levels(some), Math.max(1, some.size() / span));
    }

    private static List<double[]> means(List<double[]> levels, int parts) {
        return IntStream.range(0, parts)
                .mapToObj(p -> Healthy.mean(levels.subList(levels.size() * p / parts, levels.size() * (p + 1) / parts)))
                .toList();
    }

    private static List<Piece> mapped(List<Piece> some, Function<double[], double[]> change) {
        return some.stream()
                .map(piece -> new Piece(
                        change.apply(piece.level()),
                        piece.rows().stream().map(change).toList()))
                .toList();
    }

    private static List<double[]> rows(List<Piece> some) {
        return some.stream().flatMap(piece -> piece.rows().stream()).toList();
    }

    private static List<double[]> levels(List<Piece> some) {
        return some.stream().map(Piece::level).toList();
    }

    private double[] each(IntToDoubleFunction channel) {
        return IntStream.range(0, width).mapToDouble(channel).toArray();
    }

    private static double root(Ellipsoid ellipsoid, double[] point) {
        return Math.cbrt(ellipsoid.fit(point).distance());
    }

    private static double[] unboxed(List<Double> values) {
        return values.stream().mapToDouble(Double::doubleValue).toArray();
    }

    private static double average(double[] values) {
        return Arrays.stream(values).sum() / values.length;
    }

    private static double variance(double[] values) {
        double usual = average(values);
        return Arrays.stream(values).map(value -> Math.pow(value - usual, 2)).sum() / values.length;
    }
}
