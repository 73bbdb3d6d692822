package dev.subspan.service.history;

import static org.assertj.core.api.Assertions.assertThat;

import dev.subspan.service.api.HistoryApi;
import dev.subspan.service.api.HistoryApi.Range;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class PastTest {

    private static final Range ALL = new Range(null, null);

    /** A sample a second. The stream is silent from 30 s to 100 s, and its last segment is open. */
    private static final List<Span> SPANS =
            List.of(span(0, 0, 10), span(1, 10, 20), span(0, 100, 40), new Span(2, 0, 70, 1, 140_000, 140_000, false));

    @Test
    void usageCountsWhatLiesInTheRangeAndNoSilenceBetweenSegments() {
        Past past = new Past(SPANS, 145_000, Map.of());
        assertThat(past.usage(ALL, Map.of(0, "idle")))
                .map(each -> List.of(each.cluster(), each.totalMillis(), each.visits(), each.medianMillis()))
                .containsExactly(
                        List.of(0, 50_000L, 2, 25_000L), List.of(1, 20_000L, 1, 20_000L), List.of(2, 5000L, 1, 5000L));
        assertThat(past.usage(new Range(5000L, 12_000L), Map.of()))
                .map(HistoryApi.Usage::totalMillis)
                .containsExactly(5000L, 2000L);
        assertThat(past.strip(0, 150_000, 5)).containsExactly(1, -1, -1, 0, 0);
    }

    @Test
    void mergedRegimesAreOneEvenThroughAChainAndNeighboursOneVisit() {
        Past past = new Past(SPANS, 145_000, Map.of(2, 1, 1, 0));
        assertThat(past.usage(ALL, Map.of()))
                .map(each -> List.of(each.cluster(), each.totalMillis(), each.visits()))
                .containsExactly(List.of(0, 75_000L, 2));
        assertThat(past.stretches(ALL, Map.of(0, "idle")))
                .map(each -> each.cluster() + each.name())
                .containsExactly("0idle", "1idle", "0idle", "2idle");
    }

    @Test
    void aStreamIsQuietOnlyAfterMuchMoreThanItsUsualPause() {
        long hour = 3_600_000;
        StreamLog hourly = new StreamLog();
        hourly.digest(digest(hour), hour);
        hourly.digest(digest(2 * hour), 2 * hour);
        assertThat(hourly.machine("", 4 * hour, true).quiet()).isFalse();
        assertThat(hourly.machine("", 6 * hour, true).quiet()).isTrue();
    }

    @Test
    void aStoredDigestOfFormatOneOpens() throws IOException {
        byte[] stored = Files.readAllBytes(Path.of("src/test/resources/dev/subspan/service/history/format-1.digest"));
        assertThat(Digest.decode(stored))
                .usingRecursiveComparison()
                .withComparatorForType(Double::compare, Double.class)
                .isEqualTo(digest(5));
        assertThat(Digest.decode(Arrays.copyOf(stored, 40))).isNull();
    }

    static Digest digest(long heard) {
        var block = new Digest.Block(
                256,
                60,
                1000,
                60_000,
                7,
                9,
                List.of("flow", "heat"),
                new double[] {1.5, Double.NaN},
                new double[] {2.5, Double.NaN},
                0.75,
                2,
                new Digest.Outlier(3000, 1.25, List.of("flow")),
                new Digest.Latest(heard, 3, 500, 0.5, false));
        return new Digest(List.of(new Digest.Name(3, "idle")), true, block, new Digest.Lesson(3, "idle", 10, 20));
    }

    private static Span span(int cluster, int second, int samples) {
        return new Span(cluster, -1, second, samples, 1000L * second, 1000L * (second + samples - 1), true);
    }
}
