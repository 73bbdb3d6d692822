package dev.subspan.engine.health;

import dev.subspan.engine.channel.Member;
import dev.subspan.engine.describe.Describer;
import dev.subspan.engine.segment.Hop;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * The samples of a healthy time.
 *
 * @param regimes each steady regime's pieces, in order
 * @param passage what lay between them and fits none, if there is enough of it
 */
record Healthy(List<List<Piece>> regimes, List<Piece> passage) {
    /** Fewer kept samples, or pieces, show no spread. */
    private static final int FEWEST_SAMPLES = 16;

    private static final int FEWEST_PIECES = 4;

    /** Samples that follow each other: the mean of them all, and those that were kept. */
    record Piece(double[] level, List<double[]> rows) {}

    static Healthy of(List<Hop> all, int width) {
        // What came with a template is of other machines.
        List<Hop> hops = all.stream()
                .filter(hop -> hop.position() >= 0 && hop.size() == Hop.LENGTH && hop.statistics().length > 0)
                .toList();
        long mixed = hops.stream()
                .filter(hop -> IntStream.range(0, hop.size()).anyMatch(i -> hop.regime(i) != hop.regime()))
                .count();
        return 2 * mixed > hops.size() ? scattered(hops) : inVisits(hops, width);
    }

    private static Healthy inVisits(List<Hop> hops, int width) {
        Visits visits = new Visits(hops, width);
        Map<Integer, List<Piece>> byRegime = new TreeMap<>();
        List<double[]> between = new ArrayList<>();
        for (int h = 0; h < hops.size(); h++) {
            List<double[]> rows = rows(hops.subList(h, h + 1));
            if (visits.regime(h) == Visits.PASSAGE) {
                rows.stream().filter(visits::fitsNone).forEach(between::add);
            } else {
                byRegime.computeIfAbsent(visits.regime(h), id -> new ArrayList<>())
                        .add(new Piece(Visits.statistic(hops.get(h), Describer.LEVEL, width), rows));
            }
        }
        return new Healthy(
                byRegime.values().stream()
                        .filter(own -> own.size() >= FEWEST_PIECES && samples(own) >= FEWEST_SAMPLES)
                        .toList(),
                between.size() < FEWEST_SAMPLES ? List.of() : gathered(between));
    }

    private static Healthy scattered(List<Hop> hops) {
        List<List<Piece>> regimes = hops.stream()
                .flatMapToInt(hop -> IntStream.range(0, hop.size()).map(hop::regime))
                .distinct()
                .mapToObj(id -> Member.rows(Hop.members(hops, (hop, i) -> hop.regime(i) == id)))
                .filter(rows -> rows.size() >= FEWEST_SAMPLES)
                .map(Healthy::gathered)
                .toList();
        return new Healthy(regimes, List.of());
    }

    static int samples(List<Piece> pieces) {
        return pieces.stream().mapToInt(piece -> piece.rows().size()).sum();
    }

    static List<double[]> rows(List<Hop> hops) {
        return Member.rows(Hop.members(hops, (hop, i) -> true));
    }

    /** One channel's values, without its gaps. */
    static double[] sorted(List<double[]> rows, int channel) {
        return rows.stream()
                .mapToDouble(row -> row[channel])
                .filter(value -> !Double.isNaN(value))
                .sorted()
                .toArray();
    }

    /** The mean of each channel's values, or NaN if it has none. */
    static double[] mean(List<double[]> rows) {
        double[] mean = new double[rows.get(0).length];
        int[] counts = new int[mean.length];
        for (double[] row : rows) {
            for (int c = 0; c < mean.length; c++) {
                mean[c] += Double.isNaN(row[c]) ? 0 : (row[c] - mean[c]) / ++counts[c];
            }
        }
        Arrays.setAll(mean, c -> counts[c] == 0 ? Double.NaN : mean[c]);
        return mean;
    }

    /** Pieces of samples that did not follow each other. */
    private static List<Piece> gathered(List<double[]> rows) {
        int length = Math.min(Hop.LENGTH, rows.size() / FEWEST_PIECES);
        return IntStream.range(0, rows.size() / length)
                .mapToObj(p -> rows.subList(p * length, (p + 1) * length))
                .map(part -> new Piece(mean(part), part))
                .toList();
    }
}
