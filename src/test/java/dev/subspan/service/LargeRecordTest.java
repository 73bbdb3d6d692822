package dev.subspan.service;

import static dev.subspan.service.Rig.metric;
import static dev.subspan.service.Rig.until;
import static org.assertj.core.api.Assertions.assertThat;

import dev.subspan.kafka.Clients;
import dev.subspan.service.api.StreamDetail;
import dev.subspan.service.api.StreamSummary;
import io.vertx.core.Future;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A record that is more work than a turn may hold. */
class LargeRecordTest {

    private static final Feed LONG = Feed.of(1, 18_000);
    private static final Feed OTHER = Feed.of(2, 100);

    @AutoClose
    final Rig rig = new Rig("topics.partitions=2", "service.instance=one");

    @ParameterizedTest(name = "then a rollback: {0}")
    @ValueSource(booleans = {false, true})
    void otherPartitionsAndRequestsGoOnWhileItIsLearned(boolean rollback) throws Exception {
        Future<StreamDetail> asked;
        Service service;
        try (var gate = new Gate("9000")) {
            service = rig.start(UnaryOperator.identity(), gate);
            rig.send(0, "plant", LONG.rows(0, 1000));
            sendLarge("[" + String.join(",", LONG.rows(1000, 17_900)) + "]");
            rig.send(0, "plant", LONG.rows(17_900, LONG.length()));
            gate.awaitReached();
            asked = service.api().stream("plant");
            if (rollback) {
                rig.fence();
            }

            rig.send(1, "other", OTHER.all());
            assertThat(rig.answers(1000 + OTHER.length())).hasSize(1000 + OTHER.length());
            if (!rollback) {
                assertThat(Rig.get(service.api().streams()))
                        .extracting(StreamSummary::state)
                        .containsExactly(StreamSummary.State.ACTIVE, StreamSummary.State.ACTIVE);
                assertThat(asked.isComplete()).isFalse();
            }
        }

        Audit audit = Audit.of(LONG, "plant", rig.answers(LONG.length() + OTHER.length()));
        audit.eachAnsweredOnce().eachRegimeKeepsItsId();
        assertThat(audit.answers()).extracting(Assignment::row).isSorted();
        assertThat(Segments.of(rig, "plant").followOn(0)).isBetween(LONG.length() - 2000L, (long) LONG.length());
        assertThat(Rig.get(service.api().stream("plant")).model().samples()).isEqualTo(LONG.length());
    }

    @Test
    void aFewNarrowRowsOfAWideStreamAreMuchWorkToo() {
        int channels = 1500;
        try (var gate = new Gate("gate")) {
            Service service = rig.start(UnaryOperator.identity(), gate);
            rig.send(
                    0,
                    "plant",
                    IntStream.range(0, 70)
                            .mapToObj(row -> IntStream.range(0, channels)
                                    .mapToObj(c -> "\"c" + c + "\":" + (row * 31 + c * 17) % 101)
                                    .collect(Collectors.joining(",", "{", "}")))
                            .toList());
            rig.answers(70);
            rig.send(
                    0,
                    "plant",
                    List.of(IntStream.range(0, 400)
                            .mapToObj(c -> "{\"id\":\"gate\",\"c" + c + "\":1,\"c" + (c + 1) + "\":2}")
                            .collect(Collectors.joining(",", "[", "]"))));
            gate.awaitReached();

            rig.send(1, "other", OTHER.all());
            until(() -> metric(service.scrape(), "subspan_samples_total") == 70 + OTHER.length());
        }
        assertThat(rig.answers(470 + OTHER.length())).hasSize(470 + OTHER.length());
    }

    private void sendLarge(String value) throws Exception {
        assertThat(value.length()).isBetween(3 << 19, 4 << 20);
        try (var producer = new Clients(rig.settings(), rig.kafka.bootstrap()).plainProducer("test")) {
            producer.send(rig.record(0, "plant", value)).get();
        }
    }
}
