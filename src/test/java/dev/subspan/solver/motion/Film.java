package dev.subspan.solver.motion;

import dev.subspan.linalg.Matrix;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;

/** Seeded rigid bodies in a picture 640 wide. Body 0 is the background, which the others cover in part. */
public final class Film {

    private final Random random;
    private final double noise;
    private final int[] labels;
    private final double[][] points;
    /** For each body: amplitude, pace and phase of its x, y, roll and yaw. */
    private final double[][][] swings;

    public Film(long seed, double noise, int... sizes) {
        random = new Random(seed);
        this.noise = noise;
        labels = IntStream.range(0, sizes.length)
                .flatMap(body -> IntStream.range(0, sizes[body]).map(i -> body))
                .toArray();
        swings = new double[sizes.length][][];
        double[][] centres = new double[sizes.length][];
        for (int body = 0; body < sizes.length; body++) {
            double reach = body == 0 ? 0.2 : 1;
            swings[body] =
                    new double[][] {swing(70 * reach), swing(50 * reach), swing(0.4 * reach), swing(0.3 * reach)};
            centres[body] = new double[] {random.nextDouble(-240, 240), random.nextDouble(-170, 170)};
        }
        points = new double[labels.length][];
        for (int j = 0; j < labels.length; j++) {
            double[] centre = labels[j] == 0 ? new double[2] : centres[labels[j]];
            double size = labels[j] == 0 ? 280 : 45;
            points[j] = new double[] {
                random.nextDouble(-size, size),
                0.75 * random.nextDouble(-size, size),
                random.nextDouble(-45, 45),
                320 + centre[0],
                240 + centre[1]
            };
        }
    }

    private double[] swing(double amplitude) {
        return new double[] {
            amplitude * random.nextDouble(0.5, 1), random.nextDouble(0.04, 0.12), random.nextDouble(2 * Math.PI)
        };
    }

    public int[] labels() {
        return labels.clone();
    }

    /** Where a tracker sees a point at some time, which counts in frames. */
    public double[] see(int point, double time) {
        double[] pose = Arrays.stream(swings[labels[point]])
                .mapToDouble(swing -> swing[0] * Math.sin(swing[1] * time + swing[2]))
                .toArray();
        double[] p = points[point];
        double across = p[0] * Math.cos(pose[3]) + p[2] * Math.sin(pose[3]);
        return new double[] {
            p[3] + pose[0] + across * Math.cos(pose[2]) - p[1] * Math.sin(pose[2]) + noise * random.nextGaussian(),
            p[4] + pose[1] + across * Math.sin(pose[2]) + p[1] * Math.cos(pose[2]) + noise * random.nextGaussian()
        };
    }

    public Matrix trajectories(int frames) {
        return trajectories(frames, 1);
    }

    public Matrix trajectories(int frames, double speed) {
        Matrix matrix = Matrix.zeros(2 * frames, labels.length);
        for (int j = 0; j < labels.length; j++) {
            for (int frame = 0; frame < frames; frame++) {
                System.arraycopy(see(j, speed * frame), 0, matrix.data(), 2 * (j * frames + frame), 2);
            }
        }
        return matrix;
    }

    /** A copy in which each entry is seen with some probability, and NaN otherwise. */
    public static Matrix hide(Matrix matrix, double seen, long seed) {
        Random random = new Random(seed);
        double[] values = Arrays.stream(matrix.data())
                .map(value -> random.nextDouble() < seen ? value : Double.NaN)
                .toArray();
        return new Matrix(matrix.rows(), matrix.columns(), values);
    }
}
