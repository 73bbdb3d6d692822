package dev.subspan.engine;

import dev.subspan.SharedData.Labelled;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** Streams whose samples follow from each other. */
public final class Signals {
    private Signals() {}

    /** One channel that changes its frequency, in cycles a sample, after each bout. Its mean and variance never change. */
    public static Labelled tones(long seed, int count, int bout, double... frequencies) {
        Random random = new Random(seed);
        int[] labels = IntStream.range(0, count)
                .map(i -> i / bout % frequencies.length)
                .toArray();
        double[][] rows = new double[count][];
        double phase = 0;
        for (int i = 0; i < count; i++) {
            phase += 2 * Math.PI * frequencies[labels[i]];
            rows[i] = new double[] {Math.sin(phase) + 0.2 * random.nextGaussian()};
        }
        return new Labelled(rows, labels);
    }

    /** Six channels with no regimes: each value is a share of the last, plus noise. */
    public static Labelled noise(long seed, int count, double memory) {
        Random random = new Random(seed);
        double[][] rows = new double[count][6];
        for (int i = 0; i < count; i++) {
            for (int c = 0; c < 6; c++) {
                rows[i][c] = (i == 0 ? 0 : memory * rows[i - 1][c]) + random.nextGaussian();
            }
        }
        return new Labelled(rows, new int[count]);
    }

    /** Six channels that follow one slow sine, each in a phase of its own. */
    public static Labelled sine(long seed, int count, int period, double noise) {
        return Streams.changed(noise(seed, count, 0), (i, c, v) -> Math.sin(2 * Math.PI * i / period + c) + noise * v);
    }

    /** The samples, a second apart from time 0. */
    public static List<Sample> timed(Labelled stream) {
        return IntStream.range(0, stream.rows().length)
                .mapToObj(i -> new Sample(null, 1000L * i, null, stream.rows()[i]))
                .toList();
    }

    /** Four levels in six noisy channels, far apart and in a random order. A visit lasts from half to 1.5 times the given length. */
    public static Labelled levels(long seed, int count, int visit) {
        Random random = new Random(seed);
        double[][] centres = new double[4][6];
        Arrays.stream(centres).forEach(centre -> Arrays.setAll(centre, c -> 5 * random.nextGaussian()));
        double[][] rows = new double[count][6];
        int[] labels = new int[count];
        for (int i = 0, left = 0, level = 0; i < count; i++, left--) {
            if (left == 0) {
                level = (level + 1 + random.nextInt(3)) % 4;
                left = visit / 2 + random.nextInt(visit + 1);
            }
            double[] centre = centres[level];
            labels[i] = level;
            Arrays.setAll(rows[i], c -> centre[c] + random.nextGaussian());
        }
        return new Labelled(rows, labels);
    }

    /** Three set points in turn, ten deviations or more apart in each channel. */
    public static Labelled steps(long seed, int count, int bout, int channels) {
        Random random = new Random(seed);
        int[] labels = IntStream.range(0, count).map(i -> i / bout % 3).toArray();
        double[][] rows = new double[count][channels];
        double[] noise = new double[channels];
        for (int i = 0; i < count; i++) {
            for (int c = 0; c < channels; c++) {
                noise[c] = 0.6 * noise[c] + 0.8 * random.nextGaussian();
                rows[i][c] = (10 + 3 * c) * ((labels[i] + c) % 3) + noise[c];
            }
        }
        return new Labelled(rows, labels);
    }
}
