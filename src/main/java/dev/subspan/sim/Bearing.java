package dev.subspan.sim;

import java.util.List;
import java.util.Random;

/**
 * Two accelerometers on a bearing that is sound and damaged by turns. Damage moves the frequency at which each rings,
 * and leaves its level and its spread as they were, so that no single sample shows it.
 */
public final class Bearing {

    public static final List<String> CHANNELS = List.of("radial_g", "axial_g");

    /** In cycles a sample. */
    private static final double[] SOUND = {0.04, 0.07};

    private static final double[] DAMAGED = {0.21, 0.33};
    private static final double[] SPREADS = {0.5, 0.3};
    private static final double RING = 0.95;
    private static final int SOUND_SAMPLES = 4000;
    private static final int DAMAGED_SAMPLES = 2000;

    private final Random random;

    /** Each channel is one coordinate of a point that turns, fades and is kicked. */
    private final double[][] points = new double[2][2];

    private long position = -1;

    public Bearing(long seed) {
        random = new Random(seed);
    }

    /** Whether the latest sample was of the damaged bearing. */
    public boolean isDamaged() {
        return position % (SOUND_SAMPLES + DAMAGED_SAMPLES) >= SOUND_SAMPLES;
    }

    /** One value for each of {@link #CHANNELS}. */
    public double[] next() {
        position++;
        double kick = Math.sqrt(1 - RING * RING);
        double[] values = new double[points.length];
        for (int i = 0; i < values.length; i++) {
            double turn = 2 * Math.PI * (isDamaged() ? DAMAGED : SOUND)[i];
            double x = points[i][0];
            double y = points[i][1];
            points[i][0] = RING * (x * Math.cos(turn) - y * Math.sin(turn)) + kick * random.nextGaussian();
            points[i][1] = RING * (x * Math.sin(turn) + y * Math.cos(turn)) + kick * random.nextGaussian();
            values[i] = SPREADS[i] * points[i][0];
        }
        return values;
    }
}
