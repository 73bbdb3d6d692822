package dev.subspan.view;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.subspan.engine.Answer;
import dev.subspan.engine.Event;
import dev.subspan.engine.Sample;
import dev.subspan.engine.TrackPoint;
import dev.subspan.engine.position.Position;
import dev.subspan.solver.Preset;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class RecorderTest {

    private final Random random = new Random(1);

    @Test
    void aFilesTimelineCountsEveryRowOnce() {
        Recorder recorder = Recorder.whole();
        for (int row = 0; row < 100_000; row++) {
            recorder.record(
                    Sample.of(row), row < 70 ? Answer.warming(0) : answer(row % 2, row % 1000 == 999 ? 5 : 0.5));
        }
        recorder.record(Sample.of(1, 2), Answer.rejected(1, "too wide"));
        List<History.Span> spans = recorder.snapshot().timeline();
        assertThat(spans).hasSizeBetween(300, 600);
        assertThat(spans.stream().mapToInt(History.Span::count).sum()).isEqualTo(100_000);
        assertThat(spans.stream().mapToInt(History.Span::warming).sum()).isEqualTo(70);
        assertThat(spans.stream().mapToInt(History.Span::outliers).sum()).isEqualTo(100);
        assertThat(spans.stream()
                        .flatMap(span -> span.shares().stream())
                        .mapToInt(History.Share::count)
                        .sum())
                .isEqualTo(100_000 - 170);
    }

    @Test
    void aScenesPathsStaySmallAndEndAtEachObjectsLatestPosition() throws Exception {
        Recorder live = Recorder.live(0, Preset.GROUPS);
        Recorder whole = Recorder.whole(Preset.GROUPS);
        for (int row = 0; row < 300_003; row++) {
            var point = TrackPoint.at(row, "boat-" + row % 3, new Position(row, random.nextGaussian(), false));
            live.record(point, answer(0, 0));
            whole.record(point, answer(0, 0));
        }
        assertThat(new ObjectMapper().writeValueAsBytes(live.snapshot()).length).isLessThan(300_000);
        long[] lately = live.snapshot().scene().paths().get(0).times();
        assertThat(lately[0]).isBetween(230_000L, 250_000L);
        assertThat(lately[lately.length - 1]).isGreaterThanOrEqualTo(300_000);
        assertThat(whole.snapshot().scene().paths().get(0).times())
                .hasSizeLessThan(50_000 / 3)
                .startsWith(0)
                .endsWith(300_000);
    }

    @Test
    void aLiveHistoryStaysSmallAndKeepsBirthsAmongManySolves() throws Exception {
        Recorder recorder = Recorder.live(0);
        recorder.events(List.of(new Event(Event.Type.BORN, List.of(0), 0, 1, "")));
        for (int row = 0; row < 500_000; row++) {
            recorder.record(Sample.of(random.nextGaussian(), random.nextGaussian()), answer(0, 2));
            if (row % 1000 == 0) {
                recorder.events(List.of(new Event(Event.Type.SOLVED, List.of(0), row, 1, "")));
                recorder.deadLetter("here", "x".repeat(10_000));
            }
        }
        History history = recorder.snapshot();
        assertThat(new ObjectMapper().writeValueAsBytes(history).length).isLessThan(100_000);
        assertThat(history.timeline().get(0).position()).isBetween(430_000L, 445_000L);
        assertThat(history.events()).map(History.Change::type).containsExactly("solved", "born");
    }

    @Test
    void aSpanOfTracksHoldsWholeFrames() {
        assertThat(Scripted.scene("yard").history().timeline()).hasSize(60).allMatch(span -> span.count() == 80);
    }

    @Test
    void theProjectionSeparatesSmallChangesInLargeValuesDespiteGapsAndAConstantChannel() throws Exception {
        Recorder recorder = Recorder.live(0);
        for (int row = 0; row < 400; row++) {
            double level = row % 2 + 0.01 * random.nextGaussian();
            double gappy = row % 5 == 0 ? Double.NaN : random.nextGaussian();
            recorder.record(Sample.of(1e9 + level, 1e9 - level, 7, gappy), answer(row % 2, 0.5));
        }
        recorder.record(Sample.of(1e300, 0, 7, 0), answer(0, Double.POSITIVE_INFINITY));
        History history = recorder.snapshot();
        assertThat(new ObjectMapper().writeValueAsString(history)).doesNotContain("NaN", "Infinity");
        assertThat(history.projection().xChannels()).containsExactlyInAnyOrder("channel 0", "channel 1");
        assertThat(history.projection().points())
                .hasSize(401)
                .allMatch(point -> point.outlier() || (point.x() < 0) == (point.cluster() == 0));
    }

    private static Answer answer(int cluster, double score) {
        return Answer.scored(cluster, score, 1, null, List.of());
    }
}
