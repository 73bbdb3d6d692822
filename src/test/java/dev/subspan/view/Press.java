package dev.subspan.view;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;

/**
 * A made-up batch machine that reports once a minute. A batch is 2 hours idle, 2 heating and 4 pressing. It is silent for
 * 6 hours after the fourth batch, the ninth heats for twice as long, and Berlin's clocks go back during the sixth.
 */
record Press(long seed, int wornFrom) {

    static final long START = Instant.parse("2025-10-24T00:00:00Z").toEpochMilli();
    static final long HOUR = Duration.ofHours(1).toMillis();
    static final long SILENT_FROM = START + 32 * HOUR;
    static final long SILENT_TO = SILENT_FROM + 6 * HOUR;
    static final long ODD_BATCH = SILENT_TO + 32 * HOUR;
    static final long END = START + 104 * HOUR;
    static final List<String> CHANNELS = List.of("power_kw", "temp_c", "force_kn", "vibration", "oil_bar");

    private static final int BATCHES = 12;
    private static final double[][] LEVELS = {{2, 30, 0, 0.2, 1}, {40, 160, 0, 0.5, 2}, {25, 120, 800, 2, 9}};
    private static final double[] NOISE = {0.6, 2, 9, 0.04, 0.12};

    static Press healthy(long seed) {
        return new Press(seed, BATCHES);
    }

    /** Each row is a time and the channels' values. */
    List<double[]> rows() {
        Random random = new Random(seed);
        List<double[]> rows = new ArrayList<>();
        long time = START;
        for (int batch = 0; batch < BATCHES; batch++) {
            time = time == SILENT_FROM ? SILENT_TO : time;
            int[] minutes = {120, time == ODD_BATCH ? 240 : 120, 240};
            for (int phase = 0; phase < minutes.length; phase++) {
                for (int minute = 0; minute < minutes[phase]; minute++, time += HOUR / 60) {
                    double[] row = new double[1 + NOISE.length];
                    row[0] = time;
                    for (int i = 0; i < NOISE.length; i++) {
                        row[1 + i] = LEVELS[phase][i] + NOISE[i] * random.nextGaussian();
                    }
                    row[1 + CHANNELS.indexOf("vibration")] += batch >= wornFrom ? 0.4 : 0;
                    rows.add(row);
                }
            }
        }
        return rows;
    }

    /** With their times put off by so many milliseconds. */
    List<String> records(long later) {
        String form = "{\"timestamp\":%.0f,\"" + String.join("\":%.3f,\"", CHANNELS) + "\":%.3f}";
        return rows().stream()
                .map(row -> String.format(Locale.ROOT, form, row[0] + later, row[1], row[2], row[3], row[4], row[5]))
                .toList();
    }

    /** With times that name no zone. */
    String csv() {
        StringBuilder csv = new StringBuilder("timestamp," + String.join(",", CHANNELS) + "\n");
        for (double[] row : rows()) {
            csv.append(Instant.ofEpochMilli((long) row[0])
                    .toString()
                    .replace('T', ' ')
                    .replace("Z", ""));
            csv.append(String.format(Locale.ROOT, ",%.3f".repeat(5) + "\n", row[1], row[2], row[3], row[4], row[5]));
        }
        return csv.toString();
    }
}
