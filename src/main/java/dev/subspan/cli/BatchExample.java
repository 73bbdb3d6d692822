package dev.subspan.cli;

import java.io.IOException;
import java.io.Writer;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Random;

/** A mixing tank that makes batch after batch, with a row every 30 seconds. Two of its first hundred batches are odd. */
final class BatchExample {

    /** About a hundred batches. */
    static final int ROWS = 30_000;

    /** Counting from 1: this batch heats for twice as long as usual, and the next named is not mixed. */
    static final int SLOW = 37;

    static final int UNMIXED = 72;

    private static final int STEP_SECONDS = 30;

    private record Phase(String name, int rows, double inflow, double heater, double stirrer, double outflow) {}

    private static final List<Phase> PHASES = List.of(
            new Phase("filling", 50, 12, 0, 20, 0),
            new Phase("heating", 80, 0, 45, 60, 0),
            new Phase("mixing", 110, 0, 8, 240, 0),
            new Phase("draining", 60, 0, 0, 20, 10));

    private BatchExample() {}

    /** The first {@code labelled} rows name their phase. */
    static void write(Writer out, Instant start, int rows, int labelled, long seed) throws IOException {
        Random random = new Random(seed);
        out.write("timestamp,inflow_m3h,heater_kw,stirrer_rpm,outflow_m3h" + (labelled > 0 ? ",state\n" : "\n"));
        for (int row = 0, visit = 0; row < rows; visit++) {
            Phase phase = PHASES.get(visit % PHASES.size());
            double length = phase.rows * (0.92 + 0.16 * random.nextDouble()) * factor(visit / PHASES.size() + 1, phase);
            for (int i = 0; i < length && row < rows; i++, row++) {
                out.write(String.format(
                        Locale.ROOT,
                        "%s,%.2f,%.2f,%.1f,%.2f%s\n",
                        start.plusSeconds((long) STEP_SECONDS * row),
                        phase.inflow + 0.2 * random.nextGaussian(),
                        phase.heater + 0.6 * random.nextGaussian(),
                        phase.stirrer + 3 * random.nextGaussian(),
                        phase.outflow + 0.2 * random.nextGaussian(),
                        labelled == 0 ? "" : row < labelled ? "," + phase.name : ","));
            }
        }
    }

    private static int factor(int batch, Phase phase) {
        if (batch == SLOW && phase.name.equals("heating")) {
            return 2;
        }
        return batch == UNMIXED && phase.name.equals("mixing") ? 0 : 1;
    }
}
