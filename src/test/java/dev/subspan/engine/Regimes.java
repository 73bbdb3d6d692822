package dev.subspan.engine;

import dev.subspan.SharedData.Labelled;
import dev.subspan.engine.channel.Rows;
import dev.subspan.linalg.Matrix;
import java.util.Arrays;
import java.util.Random;
import java.util.function.IntUnaryOperator;

/** Seeded noisy subspaces, and streams drawn from them. */
public final class Regimes {

    /** The label of a sample that belongs to no regime. */
    public static final int OUTLIER = -1;

    private final Random random;
    private final int width;
    private final Matrix[] bases;
    private final Matrix[] turned;
    private final double[][] centres;
    private double noise = 0.05;
    private double radiansPerSample;

    public Regimes(long seed, int width, int... dimensions) {
        random = new Random(seed);
        this.width = width;
        bases = Arrays.stream(dimensions).mapToObj(this::basis).toArray(Matrix[]::new);
        turned = Arrays.stream(dimensions).mapToObj(this::basis).toArray(Matrix[]::new);
        centres = new double[dimensions.length][width];
    }

    /** Dimensions 3 to 11 in 40 channels. */
    public static Regimes five(long seed) {
        return new Regimes(seed, 40, 3, 5, 7, 9, 11);
    }

    public Regimes withOffsets(double size) {
        for (double[] centre : centres) {
            Arrays.setAll(centre, c -> size * random.nextGaussian());
        }
        return this;
    }

    public Regimes withNoise(double deviation) {
        noise = deviation;
        return this;
    }

    /** Each subspace turns by a right angle in this many samples of the stream. */
    public Regimes turningIn(int samples) {
        radiansPerSample = Math.PI / 2 / samples;
        return this;
    }

    /** One of the first {@code count} regimes at random. */
    public int any(int count) {
        return random.nextInt(count);
    }

    public boolean chance(double probability) {
        return random.nextDouble() < probability;
    }

    public Labelled interleaved(int length) {
        return stream(length, position -> any(bases.length));
    }

    public Labelled inTurn(int length, int bout) {
        return stream(length, position -> position / bout % bases.length);
    }

    public Labelled stream(int length, IntUnaryOperator regimeAt) {
        double[][] rows = new double[length][];
        int[] labels = new int[length];
        for (int i = 0; i < length; i++) {
            labels[i] = regimeAt.applyAsInt(i);
            rows[i] = labels[i] == OUTLIER ? scattered() : draw(labels[i], i * radiansPerSample);
        }
        return new Labelled(rows, labels);
    }

    /** As large as the regimes' samples, in any direction. */
    private double[] scattered() {
        double[] row = new double[width];
        Arrays.setAll(row, c -> random.nextGaussian());
        return row;
    }

    private double[] draw(int regime, double angle) {
        double[] row = new double[width];
        Arrays.setAll(row, c -> centres[regime][c] + noise * random.nextGaussian());
        int dimension = bases[regime].columns();
        for (int j = 0; j < dimension; j++) {
            double amount = random.nextGaussian() * Math.sqrt((double) width / dimension);
            Rows.addColumn(row, amount * Math.cos(angle), bases[regime], j);
            Rows.addColumn(row, amount * Math.sin(angle), turned[regime], j);
        }
        return row;
    }

    private Matrix basis(int dimension) {
        return Matrix.gaussian(width, dimension, random).orthonormal();
    }
}
