package dev.subspan.sim;

import java.util.List;
import java.util.Random;

/** A mixing tank that makes batch after batch, in four short phases. Two of its first hundred batches are odd. */
public final class Tank {
    public static final List<String> CHANNELS = List.of("inflow_m3h", "heater_kw", "stirrer_rpm", "outflow_m3h");

    /** Counting from 1: this batch heats for twice as long as usual, and the next named is not mixed. */
    public static final int SLOW = 37;

    public static final int UNMIXED = 72;

    private record Phase(String name, int samples, double inflow, double heater, double stirrer, double outflow) {}

    private static final List<Phase> PHASES = List.of(
            new Phase("filling", 50, 12, 0, 20, 0),
            new Phase("heating", 80, 0, 45, 60, 0),
            new Phase("mixing", 110, 0, 8, 240, 0),
            new Phase("draining", 60, 0, 0, 20, 10));

    private final Random random;
    private int visit = -1;
    private double left;

    public Tank(long seed) {
        random = new Random(seed);
    }

    public double[] next() {
        while (left <= 0) {
            visit++;
            left = current().samples * (0.92 + 0.16 * random.nextDouble()) * factor();
        }
        left--;
        Phase phase = current();
        return new double[] {
            phase.inflow + 0.2 * random.nextGaussian(),
            phase.heater + 0.6 * random.nextGaussian(),
            phase.stirrer + 3 * random.nextGaussian(),
            phase.outflow + 0.2 * random.nextGaussian()
        };
    }

    /** That of the latest sample. */
    public String phase() {
        return current().name;
    }

    private Phase current() {
        return PHASES.get(visit % PHASES.size());
    }

    private int factor() {
        int batch = visit / PHASES.size() + 1;
        if (batch == SLOW && phase().equals("heating")) {
            return 2;
        }
        return batch == UNMIXED && phase().equals("mixing") ? 0 : 1;
    }
}
