package dev.subspan.solver.motion;

import dev.subspan.linalg.Matrix;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;

/** A camera that drives down a street and sways, with up to two cars near it. Its tracks come and go. Body 0 is the street. */
public final class Drive {

    private static final int STREET_TRACKS = 250;
    private static final int CAR_TRACKS = 60;
    private static final double FOCUS = 700;
    private static final double NOISE = 0.15;

    /** Where a car is at first and how far it goes in a frame, in metres to the right and ahead. */
    private static final double[][] CARS = {{-7, 34, 0.5, 0}, {3, 12, -0.06, 1.2}};

    private final Random random;
    private final int[] labels;
    private final Matrix trajectories;

    public Drive(long seed, int cars, int frames) {
        random = new Random(seed);
        labels = IntStream.range(0, STREET_TRACKS + cars * CAR_TRACKS)
                .map(j -> j < STREET_TRACKS ? 0 : 1 + (j - STREET_TRACKS) / CAR_TRACKS)
                .toArray();
        trajectories = Matrix.ofColumns(
                Arrays.stream(labels).mapToObj(body -> track(body, frames)).toArray(double[][]::new));
    }

    public int[] labels() {
        return labels.clone();
    }

    public Matrix trajectories() {
        return trajectories.copy();
    }

    private double[] track(int body, int frames) {
        double[] track = new double[2 * frames];
        do {
            Arrays.fill(track, Double.NaN);
            int first = Math.max(0, random.nextInt(-10, frames));
            int end = Math.min(frames, first + random.nextInt(6, 20));
            double[] point = body == 0 ? onStreet(first) : onCar(CARS[body - 1]);
            for (int frame = first; frame < end; frame++) {
                double[] seen = see(point, frame);
                if (seen[2] < 2 || Math.abs(seen[0]) > 620 || Math.abs(seen[1]) > 190) {
                    break;
                }
                track[2 * frame] = 620 + seen[0] + NOISE * random.nextGaussian();
                track[2 * frame + 1] = 190 + seen[1] + NOISE * random.nextGaussian();
            }
        } while (Steps.observed(track) < 12);
        return track;
    }

    /** To the right, down and ahead, then the speeds to the right and ahead. */
    private double[] onStreet(int frame) {
        return new double[] {
            random.nextDouble(-20, 20), random.nextDouble(-6, 1.6), frame + random.nextDouble(8, 60), 0, 0
        };
    }

    private double[] onCar(double[] car) {
        return new double[] {
            car[0] + random.nextDouble(-1, 1),
            random.nextDouble(0, 1.5),
            car[1] + random.nextDouble(-2, 2),
            car[2],
            car[3]
        };
    }

    /** The place in the picture, and the depth. The camera goes a metre a frame. */
    private static double[] see(double[] point, int frame) {
        double yaw = 0.05 * Math.sin(0.2 * frame);
        double right = point[0] + point[3] * frame;
        double ahead = point[2] + (point[4] - 1) * frame;
        double depth = ahead * Math.cos(yaw) + right * Math.sin(yaw);
        double across = right * Math.cos(yaw) - ahead * Math.sin(yaw);
        return new double[] {FOCUS * across / depth, FOCUS * point[1] / depth, depth};
    }
}
