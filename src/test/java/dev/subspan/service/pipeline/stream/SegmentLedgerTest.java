package dev.subspan.service.pipeline.stream;

import static org.assertj.core.api.Assertions.assertThat;

import dev.subspan.engine.Segment;
import dev.subspan.kafka.SegmentCursor;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class SegmentLedgerTest {

    private final List<Segment> written = new ArrayList<>();
    private SegmentLedger ledger = new SegmentLedger(SegmentCursor.NONE);

    @Test
    void aModelsOwnSegmentsPassUnchangedAndAReplayOfThemAddsNothing() {
        List<Segment> news = List.of(begun(4, -1, 0), ended(4, -1, 0, 50), begun(7, 4, 50));
        admit(news);
        restore();
        admit(news);
        assertThat(written).isEqualTo(news);
    }

    @Test
    void aBorderThatAReplayPutsLaterStaysWhereItWasWritten() {
        admit(List.of(begun(4, -1, 0), ended(4, -1, 0, 50), begun(7, 4, 50)));
        restore();
        admit(List.of(ended(4, -1, 0, 60), begun(7, 4, 60), ended(7, 4, 60, 90)));
        assertThat(written).hasSize(4).endsWith(ended(7, 4, 50, 90));
    }

    @Test
    void aSegmentThatAReplayDoesNotSeeKeepsItsIdUntilTheNextBorder() {
        admit(List.of(begun(4, -1, 0), ended(4, -1, 0, 50), begun(7, 4, 50)));
        restore();
        admit(List.of(ended(4, -1, 0, 60), begun(2, 4, 60)));
        assertThat(written).hasSize(5).endsWith(ended(7, 4, 50, 60), begun(2, 7, 60));
    }

    @Test
    void samplesThatTheModelLostAreSteppedOver() {
        admit(List.of(begun(4, -1, 0)));
        ledger.saw(299, 299L);
        restore();
        assertThat(ledger.skipLost(100)).isTrue();
        admit(List.of(new Segment(4, null, -1, 0, 150, 0L, 349L, true)));
        assertThat(written).endsWith(ended(4, -1, 0, 350));
    }

    @Test
    void anImportedModelGoesOnWhereTheLastOneStopped() {
        admit(List.of(begun(4, -1, 0)));
        ledger.saw(99, 99L);
        written.addAll(ledger.handOver(5000, id -> null));
        ledger.saw(5000, 100L);
        admit(List.of(ended(1, -1, 0, 4900), begun(9, 1, 4900), new Segment(9, null, 1, 4900, 130, 4900L, 129L, true)));
        assertThat(written).hasSize(4).contains(ended(4, -1, 0, 100)).endsWith(ended(9, 4, 100, 130));
    }

    @Test
    void eachSampleIsCoveredOnceHoweverEachReplaySettlesIt() {
        Random random = new Random(1);
        for (int reach = 100; reach <= 20_000; reach += 100) {
            restore();
            for (int from = Math.max(0, reach - 400), id = -1; from < reach; ) {
                int to = from + 1 + random.nextInt(80);
                int next = (id + 1 + random.nextInt(2)) % 3;
                admit(
                        to < reach
                                ? List.of(begun(next, id, from), ended(next, id, from, to))
                                : List.of(begun(next, id, from)));
                from = to;
                id = next;
            }
        }
        long covered = 0;
        for (int i = 0; i + 1 < written.size(); i += 2) {
            Segment start = written.get(i);
            int previous = i == 0 ? -1 : written.get(i - 1).cluster();
            long to = covered + written.get(i + 1).samples();
            assertThat(start).isEqualTo(begun(start.cluster(), previous, covered));
            assertThat(written.get(i + 1)).isEqualTo(ended(start.cluster(), previous, covered, to));
            assertThat(to).isGreaterThan(covered);
            covered = to;
        }
        assertThat(covered).isGreaterThan(19_700);
    }

    private void admit(List<Segment> news) {
        written.addAll(ledger.admit(news, id -> null));
    }

    private void restore() {
        ledger = new SegmentLedger(ledger.cursor());
    }

    /** A sample's time is its position. */
    private static Segment begun(int id, int previous, long from) {
        return new Segment(id, null, previous, from, 1, from, null, false);
    }

    private static Segment ended(int id, int previous, long from, long to) {
        return new Segment(id, null, previous, from, to - from, from, to - 1, true);
    }
}
