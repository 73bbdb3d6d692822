package dev.subspan.engine.health;

import dev.subspan.engine.channel.Rows;
import dev.subspan.engine.describe.Describer;
import dev.subspan.engine.segment.Hop;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Which steady regime each hop of a healthy time is in. A few stray hops would blunt a norm, so the model's word is checked. */
final class Visits {
    /** Stands for a hop on the way between steady regimes. */
    static final int PASSAGE = Integer.MIN_VALUE;

    /** A regime is steady if it lasts so many hops once, or has this share of them all. */
    private static final int STEADY_HOPS = 8;

    private static final double STEADY_SHARE = 0.1;

    /** A step between regimes is a jump at this many times the usual step within one. */
    private static final double JUMP = 6;

    /** A step is from so many hops before one to as many after it. A change of regime is unsure as far. */
    private static final int REACH = 2;

    /** A value this many deviations from a regime's median is not of that regime. */
    private static final double FAR = 4;

    private final int[] regimes;
    private final Map<Integer, Box> boxes = new TreeMap<>();

    /** Each channel's median and deviation, which a few strays do not move. */
    private record Box(double[] median, double[] deviation) {

        static Box of(List<double[]> rows, int width) {
            Box box = new Box(new double[width], new double[width]);
            for (int c = 0; c < width; c++) {
                double[] values = Healthy.sorted(rows, c);
                int n = values.length;
                box.median[c] = n == 0 ? Double.NaN : values[n / 2];
                // The middle four fifths of a Gaussian span 2.56 deviations.
                box.deviation[c] = n == 0 ? 0 : (values[n - 1 - n / 10] - values[n / 10]) / 2.56;
            }
            return box;
        }

        double distance(double[] row) {
            return IntStream.range(0, median.length)
                    .filter(c -> deviation[c] > 0 && !Double.isNaN(row[c]))
                    .mapToDouble(c -> Math.abs(row[c] - median[c]) / deviation[c])
                    .max()
                    .orElse(0);
        }
    }

    Visits(List<Hop> hops, int width) {
        Map<Integer, Integer> homes = homes(hops, width);
        int[] given = hops.stream()
                .mapToInt(hop -> homes.getOrDefault(hop.regime(), hop.regime()))
                .toArray();
        for (int id : Arrays.stream(given).distinct().toArray()) {
            List<Hop> own = IntStream.range(0, given.length)
                    .filter(h -> given[h] == id)
                    .mapToObj(hops::get)
                    .toList();
            if (own.size() >= STEADY_SHARE * given.length || longestRun(given, id) >= STEADY_HOPS) {
                boxes.put(id, Box.of(Healthy.rows(own), width));
            }
        }
        int[] checked = IntStream.range(0, given.length)
                .map(h -> nearest(statistic(hops.get(h), Describer.LEVEL, width), given[h]))
                .toArray();
        int[] sure = IntStream.range(0, given.length)
                .map(h -> Arrays.stream(checked, Math.max(0, h - REACH), Math.min(given.length, h + REACH + 1))
                                .allMatch(id -> id == checked[h])
                        ? checked[h]
                        : PASSAGE)
                .toArray();
        // A regime whose visits are all short has no hops to spare.
        regimes = sure.clone();
        for (int id : boxes.keySet()) {
            if (Arrays.stream(sure).filter(each -> each == id).count() < STEADY_HOPS) {
                Arrays.setAll(regimes, h -> checked[h] == id ? id : regimes[h]);
            }
        }
    }

    int regime(int hop) {
        return regimes[hop];
    }

    boolean fitsNone(double[] row) {
        return boxes.values().stream().allMatch(box -> box.distance(row) > FAR);
    }

    private int nearest(double[] level, int given) {
        Box own = boxes.get(given);
        if (own == null) {
            return boxes.isEmpty() ? given : PASSAGE;
        }
        List<Integer> ids = List.copyOf(boxes.keySet());
        double[] distances =
                boxes.values().stream().mapToDouble(box -> box.distance(level)).toArray();
        int best = Rows.least(distances);
        return own.distance(level) > FAR && distances[best] < FAR ? ids.get(best) : given;
    }

    private static int longestRun(int[] ids, int id) {
        int longest = 0;
        for (int h = 0, run = 0; h < ids.length; h++) {
            run = ids[h] == id ? run + 1 : 0;
            longest = Math.max(longest, run);
        }
        return longest;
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
        double[] usual = Healthy.mean(calmSquares);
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

    static double[] statistic(Hop hop, int which, int width) {
        int each = hop.statistics().length / width;
        return IntStream.range(0, width)
                .mapToDouble(c -> hop.statistics()[c * each + which])
                .toArray();
    }
}
