package dev.subspan.engine.health;

import dev.subspan.engine.channel.Member;
import dev.subspan.engine.describe.Describer;
import dev.subspan.engine.segment.Hop;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Sorts the hops of a healthy time by regime. */
final class Healthy {
    /** A regime with fewer kept samples, or hops of its own, shows no spread. */
    private static final int FEWEST_SAMPLES = 32;

    private static final int FEWEST_HOPS = 4;

    /** A step between regimes is a jump at this many times the usual step within one. */
    private static final double JUMP = 6;

    /** A step is from so many hops before one to as many after it. */
    private static final int REACH = 2;

    /** Samples that follow each other: the mean of them all, and those that were kept. */
    record Piece(double[] level, List<double[]> rows) {}

    private Healthy() {}

    /** Each regime's pieces, in order. */
    static List<List<Piece>> regimes(List<Hop> all, int width) {
        // What came with a template is of other machines.
        List<Hop> hops = all.stream()
                .filter(hop -> hop.position() >= 0 && hop.size() == Hop.LENGTH && hop.statistics().length > 0)
                .toList();
        Map<Integer, Integer> homes = homes(hops, width);
        Map<Integer, List<Piece>> whole = new TreeMap<>();
        Map<Integer, List<double[]>> rows = new TreeMap<>();
        for (Hop hop : hops) {
            int[] regimes = IntStream.range(0, hop.size())
                    .map(i -> homes.getOrDefault(hop.regime(i), hop.regime(i)))
                    .toArray();
            List<double[]> kept = new ArrayList<>();
            for (int i = 0; i < regimes.length; i++) {
                Member member = hop.member(i);
                if (member != null) {
                    kept.add(member.row());
                    rows.computeIfAbsent(regimes[i], id -> new ArrayList<>()).add(member.row());
                }
            }
            if (Arrays.stream(regimes).allMatch(id -> id == regimes[0])) {
                whole.computeIfAbsent(regimes[0], id -> new ArrayList<>())
                        .add(new Piece(statistic(hop, Describer.LEVEL, width), kept));
            }
        }
        List<List<Piece>> regimes = new ArrayList<>();
        rows.forEach((id, own) -> {
            List<Piece> pieces = whole.getOrDefault(id, List.of());
            int kept = pieces.stream().mapToInt(piece -> piece.rows().size()).sum();
            if (pieces.size() >= FEWEST_HOPS && kept >= FEWEST_SAMPLES && 2 * kept > own.size()) {
                regimes.add(pieces);
            } else if (own.size() >= FEWEST_SAMPLES) {
                regimes.add(gathered(own));
            }
        });
        return regimes;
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

    /** Pieces for a regime whose samples are scattered among others. */
    private static List<Piece> gathered(List<double[]> rows) {
        int length = Math.min(Hop.LENGTH, rows.size() / FEWEST_HOPS);
        return IntStream.range(0, rows.size() / length)
                .mapToObj(p -> rows.subList(p * length, (p + 1) * length))
                .map(part -> new Piece(mean(part), part))
                .toList();
    }

    /** A regime that came once, and with no jump, is only its neighbour wandering. Maps each id to that of its group. */
    private static Map<Integer, Integer> homes(List<Hop> hops, int width) {
        Map<Integer, Integer> homes = new HashMap<>();
        Map<Integer, Integer> visits = new HashMap<>();
        List<Integer> changes = new ArrayList<>();
        List<double[]> calmSquares = new ArrayList<>();
        for (int h = 0; h < hops.size(); h++) {
            int id = hops.get(h).regime();
            homes.put(id, id);
            if (h == 0 || id != hops.get(h - 1).regime()) {
                visits.merge(id, 1, Integer::sum);
                changes.add(h);
            } else if (around(hops, h, REACH + 1).stream().allMatch(hop -> hop.regime() == id)) {
                calmSquares.add(squaredStep(hops, h, width));
            }
        }
        if (calmSquares.isEmpty()) {
            return homes;
        }
        double[] usual = mean(calmSquares);
        for (int h : changes.subList(1, changes.size())) {
            int before = hops.get(h - 1).regime();
            int after = hops.get(h).regime();
            double[] step = squaredStep(hops, h, width);
            boolean once = visits.getOrDefault(before, 0) == 1 || visits.getOrDefault(after, 0) == 1;
            if (once && IntStream.range(0, step.length).noneMatch(i -> step[i] > JUMP * JUMP * usual[i])) {
                int stays = homes.getOrDefault(before, before);
                int goes = homes.getOrDefault(after, after);
                homes.replaceAll((id, home) -> home == goes ? stays : home);
            }
        }
        return homes;
    }

    /** The squared changes across a hop: of each channel's level, and then of its standard deviation. */
    private static double[] squaredStep(List<Hop> hops, int at, int width) {
        List<Hop> span = around(hops, at, REACH);
        Hop first = span.get(0);
        Hop last = span.get(span.size() - 1);
        double[][] levels = {statistic(first, Describer.LEVEL, width), statistic(last, Describer.LEVEL, width)};
        double[][] variances = {statistic(first, Describer.VARIANCE, width), statistic(last, Describer.VARIANCE, width)
        };
        double[] squares = new double[2 * width];
        for (int c = 0; c < width; c++) {
            squares[c] = Math.pow(levels[1][c] - levels[0][c], 2);
            squares[width + c] = Math.pow(Math.sqrt(variances[1][c]) - Math.sqrt(variances[0][c]), 2);
        }
        return squares;
    }

    private static List<Hop> around(List<Hop> hops, int at, int reach) {
        return hops.subList(Math.max(0, at - reach), Math.min(hops.size(), at + reach + 1));
    }

    private static double[] statistic(Hop hop, int which, int width) {
        int each = hop.statistics().length / width;
        return IntStream.range(0, width)
                .mapToDouble(c -> hop.statistics()[c * each + which])
                .toArray();
    }
}
