package dev.subspan.service.history;

import static org.assertj.core.api.Assertions.assertThat;

import dev.subspan.engine.Deviation;
import dev.subspan.engine.HealthStatus;
import dev.subspan.history.Usage;
import dev.subspan.service.api.HistoryApi.Range;
import dev.subspan.service.edits.Corrections;
import dev.subspan.service.edits.StreamEdits;
import dev.subspan.service.health.HealthDigest;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class PastTest {

    private static final Corrections UNEDITED = StreamEdits.NONE.corrections();

    /** As 099439f wrote them: a sample a second, a silence from 30 s to 100 s, and the last segment open. */
    private static final List<String> RELEASED = List.of(
            "{'cluster':0,'position':0,'samples':10,'start':0,'end':9000}",
            "{'cluster':1,'position':10,'samples':20,'start':10000,'end':29000}",
            "{'cluster':0,'position':30,'samples':40,'start':100000,'end':139000}",
            "{'cluster':2,'position':70,'samples':1,'start':140000,'end':null}");

    private final StreamLog log = new StreamLog();

    @Test
    void theSegmentsOfTheReleaseBeforeCountAsTheyDid() {
        RELEASED.forEach(this::add);
        Past past = new Past(log.past(null, UNEDITED).spans(), null, 145_000, UNEDITED);
        assertThat(Usage.of(past.intervals(), 0, 150_000).regimes())
                .map(each -> List.of(each.cluster(), each.totalMillis(), each.visits(), each.medianMillis()))
                .containsExactly(
                        List.of(0, 50_000L, 2, 25_000L), List.of(1, 20_000L, 1, 20_000L), List.of(2, 5000L, 1, 5000L));
        assertThat(past.strip(0, 150_000, 5)).containsExactly(1, -1, -1, 0, 0);
    }

    @Test
    void aSegmentCountsOnlyWhereItIsInTheRangeAndNoLaterOneCoversIt() {
        add("{'cluster':0,'position':0,'samples':100,'start':0,'end':99000,'from':0,'until':100000}");
        add("{'cluster':1,'position':100,'samples':20,'start':40000,'end':59000,'from':40000,'until':60000}");
        assertThat(Stretches.of(log.past(null, UNEDITED), new Range(50_000L, 70_000L)))
                .map(each -> List.of(each.start(), each.from(), each.until(), each.millis()))
                .containsExactly(List.of(0L, 60_000L, 70_000L, 10_000L), List.of(40_000L, 50_000L, 60_000L, 10_000L));
    }

    @Test
    void aTailGivesWayToSegmentsThatAreNewerThanItsDigest() {
        var parts =
                List.of(new Digest.Part(0, 0, 70, 0, 70_000, null), new Digest.Part(1, 70, 30, 70_000, 100_000, null));
        log.digest(new Digest(false, null, null, new Digest.Tail(parts, 99_000)), 1);
        add("{'cluster':0,'position':0,'samples':60,'start':0,'end':59000,'from':0,'until':60000}");
        add("{'cluster':1,'position':60,'samples':1,'start':60000,'end':null,'from':60000}");
        assertThat(log.past(null, UNEDITED).intervals().list())
                .map(each -> List.of(each.cluster(), each.millis()))
                .containsExactly(List.of(0, 60_000L), List.of(1, 40_000L));
    }

    @Test
    void whatWasWrittenBeforeADeletionIsForgotten() {
        RELEASED.forEach(this::add);
        log.digest(digest(5), 1);
        log.deletedAt(1);
        add(RELEASED.get(0));
        assertThat(log.past(null, UNEDITED).intervals().list()).isEmpty();
        assertThat(log.last()).isNull();
    }

    @Test
    void aStreamIsQuietOnlyAfterMuchMoreThanItsUsualPause() {
        long hour = 3_600_000;
        var context = new StreamLog.Context("", null, null, UNEDITED);
        StreamLog hourly = new StreamLog();
        hourly.digest(digest(hour), hour);
        hourly.digest(digest(2 * hour), 2 * hour);
        assertThat(hourly.machine(context, 4 * hour, true).quiet()).isFalse();
        assertThat(hourly.machine(context, 6 * hour, true).quiet()).isTrue();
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

    @Test
    void aStoredDigestOfFormatTwoOpens() throws IOException {
        var status = new HealthStatus(1.5, true, 7L, List.of(new Deviation("flow", 2, 3)), null);
        var snapshot = new HealthDigest.Snapshot(List.of("flow"), new double[] {3}, new double[] {0.5});
        var tail = new Digest.Tail(List.of(new Digest.Part(3, 200, 116, 500, 61_000, null)), 60_000);
        var digest = new Digest(true, digest(5).block(), new HealthDigest(status, snapshot), tail);
        byte[] stored = Files.readAllBytes(Path.of("src/test/resources/dev/subspan/service/history/format-2.digest"));
        assertThat(Digest.decode(stored))
                .usingRecursiveComparison()
                .withComparatorForType(Double::compare, Double.class)
                .isEqualTo(digest);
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
        return new Digest(true, block, null, null);
    }

    private void add(String record) {
        log.segment(TopicFollower.json(record.replace('\'', '"').getBytes(StandardCharsets.UTF_8)), 1);
    }
}
