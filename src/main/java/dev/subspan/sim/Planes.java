package dev.subspan.sim;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Points in no order, each near one of three planes through the origin. */
public final class Planes {

    public static final int WIDTH = 10;

    private static final double NOISE = 0.03;

    private final Random random;
    private final double[][][] bases = new double[3][2][];
    private int plane;

    public Planes(long seed) {
        random = new Random(seed);
        for (double[][] basis : bases) {
            Arrays.setAll(
                    basis,
                    axis -> DoubleStream.generate(random::nextGaussian)
                            .limit(WIDTH)
                            .toArray());
        }
    }

    /** The plane of the latest point. */
    public int plane() {
        return plane;
    }

    public double[] next() {
        plane = random.nextInt(bases.length);
        double[][] basis = bases[plane];
        double along = random.nextGaussian();
        double across = random.nextGaussian();
        return IntStream.range(0, WIDTH)
                .mapToDouble(i -> along * basis[0][i] + across * basis[1][i] + NOISE * random.nextGaussian())
                .toArray();
    }
}
