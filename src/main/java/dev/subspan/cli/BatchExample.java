package dev.subspan.cli;

import dev.subspan.sim.Tank;
import java.io.IOException;
import java.io.Writer;
import java.time.Instant;
import java.util.Locale;

/** The simulated {@link Tank} as a table, with a row every 30 seconds. */
final class BatchExample {

    /** About a hundred batches. */
    static final int ROWS = 30_000;

    private static final int STEP_SECONDS = 30;

    private BatchExample() {}

    /** The first {@code labelled} rows name their phase. */
    static void write(Writer out, Instant start, int rows, int labelled, long seed) throws IOException {
        Tank tank = new Tank(seed);
        out.write("timestamp," + String.join(",", Tank.CHANNELS) + (labelled > 0 ? ",state\n" : "\n"));
        for (int row = 0; row < rows; row++) {
            double[] values = tank.next();
            out.write(String.format(
                    Locale.ROOT,
                    "%s,%.2f,%.2f,%.1f,%.2f%s\n",
                    start.plusSeconds((long) STEP_SECONDS * row),
                    values[0],
                    values[1],
                    values[2],
                    values[3],
                    labelled == 0 ? "" : row < labelled ? "," + tank.phase() : ","));
        }
    }
}
