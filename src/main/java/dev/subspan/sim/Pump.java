package dev.subspan.sim;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;

/**
 * A pump with twelve sensors. In each state a few hidden causes move all the channels together, so its samples lie
 * near an affine subspace. It switches between states, runs warmer as it wears, and may fail.
 */
public final class Pump {

    public static final List<String> CHANNELS = List.of(
            "speed_rpm",
            "flow_m3h",
            "suction_bar",
            "discharge_bar",
            "current_a",
            "power_kw",
            "bearing_temp_c",
            "winding_temp_c",
            "vibration_radial",
            "vibration_axial",
            "noise_db",
            "valve_percent");

    /** How far each channel usually swings within one state. */
    private static final double[] SWINGS = {110, 8, 0.09, 0.3, 3, 1.9, 1.2, 1.8, 0.17, 0.12, 1.4, 4};

    private static final int BEARING_TEMPERATURE = CHANNELS.indexOf("bearing_temp_c");
    private static final int[] SHAKEN = {
        CHANNELS.indexOf("vibration_radial"), CHANNELS.indexOf("vibration_axial"), CHANNELS.indexOf("noise_db")
    };
    private static final int MOST_CAUSES = 3;
    private static final double CAUSE_MEMORY = 0.6;
    private static final double NOISE = 0.12;
    private static final double WEAR_DEGREES = 3;
    private static final double WEAR_PERIOD = 150_000;
    private static final double SHOCK_CHANCE = 0.6;

    /** Steady wear raises the radial vibration by one of its swings in so many samples, up to a limit. */
    private static final double SAMPLES_PER_SWING = 1000;

    private static final double MOST_WEAR_SWINGS = 15;

    private final Random random;
    private final Schedule schedule;
    private final Map<PumpState, double[][]> effects = new EnumMap<>(PumpState.class);
    private final double[] causes = new double[MOST_CAUSES];
    private PumpState state = PumpState.IDLE;
    private long position;
    private boolean seasonal = true;
    private long wearsFrom = Long.MAX_VALUE;

    /** A pump that fails first at that sample, and now and then after it. */
    public Pump(long seed, long failsAt) {
        random = new Random(seed);
        schedule = new Schedule(random.nextLong(), failsAt);
        for (PumpState each : PumpState.values()) {
            double[][] effect = new double[each.dimension][CHANNELS.size()];
            for (double[] cause : effect) {
                for (int i = 0; i < cause.length; i++) {
                    cause[i] = random.nextGaussian() / Math.sqrt(each.dimension);
                }
            }
            effects.put(each, effect);
        }
    }

    public static Pump healthy(long seed) {
        return new Pump(seed, Long.MAX_VALUE);
    }

    /** A pump that never fails, and stays just as it is until that sample; from then on it vibrates ever more. */
    public static Pump wearing(long seed, long from) {
        Pump pump = healthy(seed);
        pump.seasonal = false;
        pump.wearsFrom = from;
        return pump;
    }

    /** The state behind the latest sample. */
    public PumpState state() {
        return state;
    }

    /** One value for each of {@link #CHANNELS}. */
    public double[] next() {
        state = schedule.at(position);
        boolean failing = state == PumpState.BEARING_FAILING;
        double[][] effect = Objects.requireNonNull(effects.get(failing ? PumpState.FULL_LOAD : state));
        for (int c = 0; c < causes.length; c++) {
            causes[c] = CAUSE_MEMORY * causes[c] + Math.sqrt(1 - CAUSE_MEMORY * CAUSE_MEMORY) * random.nextGaussian();
        }
        double[] values = state.levels.clone();
        for (int i = 0; i < values.length; i++) {
            double swing = NOISE * random.nextGaussian();
            for (int c = 0; c < effect.length; c++) {
                swing += effect[c][i] * causes[c];
            }
            values[i] += SWINGS[i] * swing;
        }
        if (seasonal) {
            values[BEARING_TEMPERATURE] += WEAR_DEGREES * (1 - Math.cos(2 * Math.PI * position / WEAR_PERIOD)) / 2;
        }
        if (position > wearsFrom) {
            values[SHAKEN[0]] +=
                    SWINGS[SHAKEN[0]] * Math.min(MOST_WEAR_SWINGS, (position - wearsFrom) / SAMPLES_PER_SWING);
        }
        if (failing && random.nextDouble() < SHOCK_CHANCE) {
            shock(values);
        }
        position++;
        return values;
    }

    /** One shaken channel takes the blow, and every channel gets a jolt, so that shocks share no subspace. */
    private void shock(double[] values) {
        double strength = Math.exp(random.nextDouble(-0.5, 1.2));
        int hit = SHAKEN[random.nextInt(SHAKEN.length)];
        values[hit] += 5 * strength * SWINGS[hit];
        for (int i = 0; i < values.length; i++) {
            values[i] += 0.8 * strength * SWINGS[i] * random.nextGaussian();
        }
    }
}
