package dev.subspan.service;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/** The clocks of a {@link Load}'s streams. Samples are a second apart, and a stream that falls silent goes on an hour later. */
final class Gaps {

    static final long START = 1_700_000_000_000L;
    static final long STEP = 1000;

    /** With this the service takes a stream for stopped within some of the silences, and not within others. */
    static final String SETTING = "history.max-gap=2s";

    private static final long GAP = Duration.ofHours(1).toMillis();

    private final Map<Integer, Long> silentUntil = new HashMap<>();
    private final Map<Integer, Integer> counts = new HashMap<>();
    private final Set<Integer> owed = new HashSet<>();

    synchronized void silence(int stream, long millis) {
        silentUntil.put(stream, System.nanoTime() + millis * 1_000_000);
        owed.add(stream);
    }

    synchronized boolean isSilent(int stream) {
        return silentUntil.containsKey(stream) && silentUntil.get(stream) - System.nanoTime() > 0;
    }

    /** The time of a stream's next sample. */
    synchronized long next(int stream, int row) {
        return START + STEP * row + GAP * counts.merge(stream, owed.remove(stream) ? 1 : 0, Integer::sum);
    }

    synchronized int count() {
        return counts.values().stream().mapToInt(Integer::intValue).sum();
    }

    /** The usage of a stream that has ended gives each sample its second once, and each gap its hour. */
    synchronized void check(int stream, int rows, JsonNode usage) {
        long counted = 0;
        for (JsonNode regime : usage.get("regimes")) {
            counted += regime.get("totalMillis").asLong();
        }
        assertThat(counted).as("time with data in %s", usage).isEqualTo(STEP * rows);
        assertThat(usage.get("noDataMillis").asLong()).as("%s", usage).isEqualTo(GAP * counts.get(stream));
    }
}
