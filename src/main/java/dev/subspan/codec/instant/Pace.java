package dev.subspan.codec.instant;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.subspan.config.InputSettings;
import dev.subspan.config.Settings;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * How a stream's readings fall into instants. All times are in milliseconds.
 *
 * @param width how long an instant stays open
 * @param edge where instants lie on a grid, the time at which one starts; NaN where each starts with its first reading
 * @param grace how long readings wait for earlier ones that are still to come
 * @param hold how long a channel keeps its last value
 */
public record Pace(
        double width, double edge, @JsonProperty("patience") double grace, double hold) {

    private static final double LONGEST_SCAN = 30_000;

    /** Learns from a stream's first readings, which are in the order of their times. */
    public static Pace of(List<TagValue> first, Settings settings) {
        double hold = settings.get(InputSettings.HOLD)
                .map(time -> (double) time.toMillis())
                .orElse(Double.POSITIVE_INFINITY);
        Optional<Duration> given = settings.get(InputSettings.INTERVAL);
        if (given.isPresent()) {
            double width = (double) given.get().toMillis();
            return new Pace(width, quietPhase(first, width), 0, hold);
        }
        double period = period(first);
        if (period == 0 && !first.isEmpty()) {
            // No tag has come twice, so this is one scan.
            double span = first.get(first.size() - 1).time() - first.get(0).time();
            return new Pace(Math.min(2 * span, LONGEST_SCAN), Double.NaN, 0, hold);
        }
        // A scan that takes up most of its period is ended by the next, when a tag comes again.
        boolean staggered = cutsScans(first, period / 2);
        return new Pace(staggered ? 1.5 * period : period / 2, Double.NaN, 0, hold);
    }

    public Pace withGrace(double millis) {
        return new Pace(width, edge, millis, hold);
    }

    public boolean isGrid() {
        return !Double.isNaN(edge);
    }

    /** Whether a time lies past the instant that opened at another. */
    boolean parts(double opened, double time) {
        return isGrid()
                ? Math.floor((time - edge) / width) > Math.floor((opened - edge) / width)
                : time - opened > width;
    }

    /** The usual shortest gap of the busiest channels. One that reports on change skips scans, so not the median gap. */
    private static double period(List<TagValue> readings) {
        Map<String, Double> last = new HashMap<>();
        Map<String, List<Double>> gaps = new HashMap<>();
        for (TagValue reading : readings) {
            Double before = last.put(reading.channel(), reading.time());
            if (before != null && reading.time() > before) {
                gaps.computeIfAbsent(reading.channel(), channel -> new ArrayList<>())
                        .add(reading.time() - before);
            }
        }
        int most = gaps.values().stream().mapToInt(List::size).max().orElse(0);
        return gaps.values().stream()
                .filter(own -> 2 * own.size() >= most)
                .mapToDouble(Pace::usualShortest)
                .min()
                .orElse(0);
    }

    private static double usualShortest(List<Double> gaps) {
        Collections.sort(gaps);
        double bound = 1.5 * gaps.get(gaps.size() / 10);
        return gaps.get((int) gaps.stream().filter(gap -> gap <= bound).count() / 2);
    }

    /** Whether instants so wide would often end amid readings, and not in the pause between two scans. */
    private static boolean cutsScans(List<TagValue> readings, double width) {
        int instants = 0;
        int cut = 0;
        double opened = readings.isEmpty() ? 0 : readings.get(0).time();
        for (int i = 1; i < readings.size(); i++) {
            double time = readings.get(i).time();
            if (time - opened > width) {
                instants++;
                cut += time - readings.get(i - 1).time() < 0.8 * width ? 1 : 0;
                opened = time;
            }
        }
        return 20 * cut > instants;
    }

    /** Readings that jitter about the full second must not be cut there, so the edge goes where none come. */
    private static double quietPhase(List<TagValue> readings, double width) {
        double[] phases = readings.stream()
                .mapToDouble(reading -> reading.time() - width * Math.floor(reading.time() / width))
                .sorted()
                .toArray();
        for (int i = 1; i < phases.length; i++) {
            if (phases[i] - phases[i - 1] > width / 2) {
                return (phases[i] + phases[i - 1]) / 2;
            }
        }
        return 0;
    }
}
