package dev.subspan.service;

import static dev.subspan.service.Rig.metric;
import static dev.subspan.service.Rig.until;
import static org.assertj.core.api.Assertions.assertThat;

import dev.subspan.codec.file.Exports;
import dev.subspan.kafka.TestKafka;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** More streams in use than fit in memory. */
class CrowdingTest {

    private static final String CROWDED = "subspan_evictions_total{reason=\"crowded\"}";
    private static final int STREAMS = 6;
    private static final int FIRST_ROWS = 600;
    private static final Feed FEED = Feed.of(1, 4000);

    @AutoClose
    final Rig rig = new Rig("service.instance=one").createTopics();

    @Test
    void streamsThatTakeTurnsAreLoadedOnceForManySamples() {
        learnFirstRows();
        rig.kafka.send(interleaved(FIRST_ROWS, FEED.length()));
        Service service = rig.start("streams.max-active=2");

        audit(rig.answers(STREAMS * FEED.length()));
        assertThat(metric(service.scrape(), CROWDED)).isBetween(STREAMS - 2.0, 4.0 * STREAMS);
        until(() -> metric(service.scrape(), "subspan_streams{state=\"active\"}") == 2);
        until(() -> marks().isEmpty());
    }

    @Test
    void answersThatAreLostAfterTheirStreamsTurnAreGivenOnceWithoutLearningTwice() throws Exception {
        List<String> tags = Exports.lines("long_telegraf_opcua.lp");
        List<String> plants = List.of("plant-0", "plant-1", "plant-2");
        plants.forEach(plant -> rig.send(plant, tags.subList(0, 600)));
        learnFirstRows();
        List<ProducerRecord<byte[], byte[]>> backlog = interleaved(FIRST_ROWS, FEED.length());
        for (int i = tags.size() - 1; i >= 600; i--) {
            for (String plant : plants) {
                backlog.add(4 * (i - 600), rig.record(0, plant, tags.get(i)));
            }
        }
        backlog.add(backlog.size() * 2 / 3, rig.record(0, "late", "{\"id\":\"gate\",\"values\":[1,2]}"));
        rig.kafka.send(backlog);
        Service service;
        try (var gate = new Gate("gate")) {
            service = rig.start(UnaryOperator.identity(), gate, "streams.max-active=2");
            gate.awaitReached();
            until(() -> marks().size() >= STREAMS + plants.size() - 2);
            assertThat(marks().values())
                    .anyMatch(mark -> mark.endsWith("held"))
                    .anyMatch(mark -> mark.endsWith("written"));
            rig.fence();
        }

        until(() -> marks().isEmpty());
        // A plant's last instant may wait until its stream is loaded again.
        List<Assignment> answers = rig.answers(STREAMS * FEED.length() + 1 + plants.size() * 899);
        audit(answers);
        for (String plant : plants) {
            assertThat(answers.stream()
                            .filter(each -> each.stream().equals(plant))
                            .map(Assignment::time))
                    .hasSizeBetween(899, 900)
                    .doesNotHaveDuplicates()
                    .isSorted();
        }
        for (int stream = 0; stream < STREAMS; stream++) {
            assertThat(Rig.get(service.api().stream("pump-" + stream)).model().samples())
                    .isEqualTo(FEED.length());
        }
        assertThat(metric(service.scrape(), "subspan_transactions_total{outcome=\"aborted\"}"))
                .isPositive();
        assertThat(rig.read("dead-letters", 0)).isEmpty();
    }

    @Test
    void aRestoreWithLessRoomThanBeforeReplaysEachStreamInOneTurn() throws Exception {
        learnFirstRows();
        try (Node node = new Node(Node.QUICK, rig.assignmentsOf())) {
            node.awaitReady();
            rig.kafka.send(interleaved(FIRST_ROWS, 3400));
            rig.answers(STREAMS * 3400);
        }
        rig.kafka.send(interleaved(3400, FEED.length()));
        Service service = rig.start("streams.max-active=2");

        audit(rig.answers(STREAMS * FEED.length()));
        assertThat(metric(service.scrape(), CROWDED)).isLessThan(6.0 * STREAMS);
        assertThat(metric(service.scrape(), "subspan_checkpoint_fallbacks_total"))
                .isZero();
    }

    @Test
    void matureStreamsOfTwiceTheHeapAreAllAnsweredAlsoAfterAKill() throws Exception {
        int streams = 260;
        int records = streams * 100;
        var fleet = MatureFleet.quick(streams, 1);
        fleet.seed(rig.kafka, rig.settings());
        var java = List.of("-Xmx160m", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1", "-XX:+ExitOnOutOfMemoryError");
        rig.kafka.send(IntStream.range(0, records)
                .mapToObj(i -> fleet.record(rig.topic("samples"), i))
                .toList());
        Node node = rig.own(new Node(java, rig.assignmentsOf())).awaitReady();
        until(() -> node.metric(CROWDED) >= 100);
        assertThat(node.metric("subspan_streams_heap_bytes"))
                .isBetween(20e6, 1.2 * node.metric("subspan_streams_heap_max_bytes"));
        node.kill();
        node.start();

        assertThat(rig.answers(records).stream().map(Assignment::offset))
                .hasSize(records)
                .doesNotHaveDuplicates()
                .isSorted();
        node.awaitReady();
    }

    private void learnFirstRows() {
        try (Service service = rig.start()) {
            rig.kafka.send(interleaved(0, FIRST_ROWS));
            until(() -> metric(service.scrape(), "subspan_samples_total") >= STREAMS * FIRST_ROWS
                    && rig.answers(0).stream()
                                    .filter(each -> each.stream().startsWith("pump"))
                                    .count()
                            == STREAMS * FIRST_ROWS);
        }
    }

    private List<ProducerRecord<byte[], byte[]>> interleaved(int from, int to) {
        List<ProducerRecord<byte[], byte[]>> records = new ArrayList<>();
        for (String row : FEED.rows(from, to)) {
            IntStream.range(0, STREAMS).forEach(stream -> records.add(rig.record(0, "pump-" + stream, row)));
        }
        return records;
    }

    private void audit(List<Assignment> answers) {
        assertThat(answers.stream()
                        .filter(each -> each.stream().startsWith("pump"))
                        .map(Assignment::offset))
                .isSorted();
        for (int stream = 0; stream < STREAMS; stream++) {
            Audit audit = Audit.of(FEED, "pump-" + stream, answers);
            audit.eachAnsweredOnceAndInOrder().eachRegimeKeepsItsId();
            Segments.of(rig, "pump-" + stream).coverOnce(audit.answers());
        }
    }

    /** Those that the state topic holds now, by their keys. */
    private Map<String, String> marks() {
        Map<String, String> marks = new HashMap<>();
        rig.read("state", 0).stream()
                .filter(record -> TestKafka.text(record.key()).startsWith("0/ahead/"))
                .forEach(record -> marks.compute(
                        TestKafka.text(record.key()),
                        (key, old) -> record.value() == null ? null : TestKafka.text(record.value())));
        return marks;
    }
}
