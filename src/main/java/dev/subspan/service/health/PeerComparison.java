package dev.subspan.service.health;

import dev.subspan.engine.Deviation;
import dev.subspan.service.health.HealthDigest.Snapshot;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Compares like machines. Each of a machine's latest snapshots is set beside the nearest one of every peer, so that timetables
 * and regime ids do not matter. What is left over is measured against what is left over of the typical machine.
 */
final class PeerComparison {
    /** Of two machines that differ, nothing says which is the odd one. */
    private static final int FEWEST_MACHINES = 3;

    private static final int FEWEST_SNAPSHOTS = 4;

    /** A machine is judged by so many of its latest snapshots, against at most so many peers. */
    private static final int JUDGED = 16;

    private static final int MOST_PEERS = 24;

    /** A peer is in the same regime if it is at most this many times as far as the second nearest. */
    private static final double SAME_REGIME = 3;

    /** A difference counts if it shows in this share of the snapshots, and in two, since wear may show in one regime alone. */
    private static final double SHOWN = 0.17;

    /** A machine is odd at this many times the typical machine's difference. */
    private static final double LIMIT = 6;

    /** The typical difference is taken to be at least this share of a channel's noise. */
    private static final double LEAST_OF_NOISE = 0.2;

    private final List<String> channels;
    private final List<String> names = new ArrayList<>();

    /** For each machine and snapshot, the channels' means and then their spreads. */
    private final List<double[][]> points = new ArrayList<>();

    private final double[] range;
    private final double[] noise;

    private record Difference(double expected, double actual) {
        double size() {
            return Math.abs(actual - expected);
        }
    }

    private PeerComparison(Map<String, List<Snapshot>> machines) {
        channels = machines.values().stream()
                .flatMap(List::stream)
                .flatMap(snapshot -> snapshot.channels().stream())
                .distinct()
                .toList();
        machines.forEach((name, snapshots) -> {
            if (snapshots.size() >= FEWEST_SNAPSHOTS) {
                names.add(name);
                points.add(snapshots.stream().map(this::point).toArray(double[][]::new));
            }
        });
        noise = new double[channels.size()];
        range = new double[channels.size()];
        for (int c = 0; c < noise.length; c++) {
            range[c] = quantile(all(c), 0.95) - quantile(all(c), 0.05);
            noise[c] = Math.max(quantile(all(noise.length + c), 0.5), range[c] / 100);
            range[c] += noise[c];
        }
    }

    /** Machines with too few snapshots, or too few peers, are left out. */
    static Map<String, Peers.Standing> of(Map<String, List<Snapshot>> machines) {
        return new PeerComparison(machines).standings();
    }

    private Map<String, Peers.Standing> standings() {
        Map<String, Peers.Standing> standings = new HashMap<>();
        if (names.size() < FEWEST_MACHINES) {
            return standings;
        }
        List<List<Difference>> differences =
                IntStream.range(0, names.size()).mapToObj(this::differences).toList();
        double[] limits = new double[2 * channels.size()];
        Arrays.setAll(
                limits,
                f -> LIMIT
                        * Math.max(
                                LEAST_OF_NOISE * noise[f % noise.length],
                                quantile(
                                        differences.stream()
                                                .mapToDouble(own -> own.get(f).size()),
                                        0.5)));
        for (int m = 0; m < names.size(); m++) {
            standings.put(names.get(m), standing(differences.get(m), limits));
        }
        return standings;
    }

    private Peers.Standing standing(List<Difference> own, double[] limits) {
        double[] excess = new double[limits.length];
        Arrays.setAll(
                excess, f -> limits[f] > 0 && own.get(f).size() > 0 ? own.get(f).size() / limits[f] : 0);
        List<Deviation> odd = IntStream.range(0, excess.length)
                .filter(f -> excess[f] > 1)
                .boxed()
                .sorted(Comparator.comparingDouble(f -> -excess[f]))
                .limit(Deviation.MOST)
                .map(f -> new Deviation(
                        channels.get(f % channels.size()),
                        own.get(f).expected(),
                        own.get(f).actual(),
                        f < channels.size() ? Deviation.Measure.LEVEL : Deviation.Measure.SPREAD))
                .toList();
        return new Peers.Standing(Arrays.stream(excess).max().orElse(0), odd);
    }

    /** For each mean and spread, the difference that the machine shows often enough. */
    private List<Difference> differences(int machine) {
        double[][] all = points.get(machine);
        List<double[]> own = Arrays.asList(all).subList(Math.max(0, all.length - JUDGED), all.length);
        List<double[]> expected =
                own.stream().map(point -> expected(machine, point)).toList();
        return IntStream.range(0, 2 * channels.size())
                .mapToObj(f -> {
                    List<Difference> sorted = IntStream.range(0, own.size())
                            .mapToObj(i -> new Difference(expected.get(i)[f], own.get(i)[f]))
                            .filter(difference -> !Double.isNaN(difference.size()))
                            .sorted(Comparator.comparingDouble(difference -> -difference.size()))
                            .toList();
                    return sorted.isEmpty()
                            ? new Difference(Double.NaN, Double.NaN)
                            : sorted.get(Math.min(sorted.size() - 1, Math.max(1, (int) (SHOWN * sorted.size()))));
                })
                .toList();
    }

    private double[] expected(int machine, double[] point) {
        int peers = Math.min(MOST_PEERS, names.size() - 1);
        Comparator<double[]> nearer = Comparator.comparingDouble(other -> distance(point, other));
        List<double[]> nearest = IntStream.range(0, peers)
                .mapToObj(p -> points.get((machine + 1 + p * (names.size() - 1) / peers) % names.size()))
                .map(others -> Arrays.stream(others).min(nearer).orElseThrow())
                .sorted(nearer)
                .toList();
        double reach = SAME_REGIME * distance(point, nearest.get(1));
        List<double[]> alike = nearest.stream()
                .filter(other -> distance(point, other) <= reach)
                .toList();
        double[] expected = new double[point.length];
        Arrays.setAll(expected, f -> quantile(alike.stream().mapToDouble(other -> other[f]), 0.5));
        return expected;
    }

    /** Absolute differences, so that the one channel that is worn does not choose the regime. */
    private double distance(double[] one, double[] other) {
        double sum = 0;
        for (int f = 0; f < one.length; f++) {
            double apart = Math.abs(one[f] - other[f]) / range[f % range.length];
            sum += Double.isNaN(apart) ? 0 : Math.min(1, apart);
        }
        return sum;
    }

    private double[] point(Snapshot snapshot) {
        double[] point = new double[2 * channels.size()];
        for (int c = 0; c < channels.size(); c++) {
            int at = snapshot.channels().indexOf(channels.get(c));
            point[c] = at < 0 ? Double.NaN : snapshot.mean()[at];
            point[channels.size() + c] = at < 0 ? Double.NaN : snapshot.spread()[at];
        }
        return point;
    }

    private DoubleStream all(int feature) {
        return points.stream().flatMap(Arrays::stream).mapToDouble(point -> point[feature]);
    }

    private static double quantile(DoubleStream values, double share) {
        double[] sorted = values.filter(Double::isFinite).sorted().toArray();
        return sorted.length == 0 ? Double.NaN : sorted[(int) (share * (sorted.length - 1))];
    }
}
