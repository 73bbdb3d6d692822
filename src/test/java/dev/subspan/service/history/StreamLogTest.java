package dev.subspan.service.history;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.subspan.engine.HealthStatus;
import dev.subspan.service.health.HealthDigest;
import dev.subspan.service.memory.HeapSize;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** What history holds of a fleet. */
class StreamLogTest {

    @Test
    void itsCountIsNearWhatItHolds() {
        for (StreamLog log : List.of(busy(1, 8), busy(300, 8), busy(300, 500))) {
            long held = HeapSize.of(log, Set.of());
            assertThat(log.heapBytes()).isBetween(held * 8 / 10, held * 3 / 2);
        }
    }

    @Test
    void aFleetOfAnySizeFitsTheSameRoomAndKeepsHowEachStreamStands() {
        long room = 400_000;
        for (int streams : List.of(10, 200)) {
            List<StreamLog> fleet = IntStream.range(0, streams)
                    .mapToObj(s -> s == 0 ? busy(1, 1) : busy(220, 8))
                    .toList();

            assertThat(TopicFollower.trim(fleet, room)).isBetween(room / 2, room);

            assertThat(fleet.stream()
                            .mapToLong(log -> HeapSize.of(log, Set.of()))
                            .sum())
                    .isLessThan(room * 3 / 2);
            assertThat(fleet.get(0).lacks(0) || fleet.get(0).lacksEvents(0)).isFalse();
            assertThat(fleet.get(1).lacksEvents(0)).isTrue();
            assertThat(fleet.get(1).lacksEvents(220_001)).isFalse();
            assertThat(fleet.get(1).last()).isEqualTo(220_900);
        }
    }

    /** It has had so many segments, events and digests, one of each a second. */
    private static StreamLog busy(int count, int channels) {
        var log = new StreamLog();
        for (int i = 1; i <= count; i++) {
            long time = 1000L * i;
            log.segment(
                    json("{'cluster':%d,'position':%d,'samples':10,'start':%d,'end':%d}"
                            .formatted(i % 3, 10 * i, time, time + 900)),
                    time);
            log.event(json("{'type':'born','clusters':[1],'detail':'from 40 samples','timestamp':" + time + "}"), time);
            List<String> names =
                    IntStream.range(0, channels).mapToObj(c -> "channel-" + c).toList();
            double[] values = new double[channels];
            var latest = new Digest.Latest(time, 1, time, 0, false);
            var block =
                    new Digest.Block(10L * i, 10, time, time + 900, 0, 0, names, values, values, 0, 0, null, latest);
            var snapshot = new HealthDigest.Snapshot(names, values.clone(), values.clone());
            log.digest(new Digest(false, block, new HealthDigest(HealthStatus.UNWATCHED, snapshot), null), time);
        }
        return log;
    }

    private static JsonNode json(String text) {
        return TopicFollower.json(text.replace('\'', '"').getBytes(UTF_8));
    }
}
