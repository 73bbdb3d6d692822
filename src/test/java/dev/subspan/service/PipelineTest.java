package dev.subspan.service;

import static dev.subspan.kafka.TestKafka.bytes;
import static dev.subspan.kafka.TestKafka.text;
import static dev.subspan.service.Rig.get;
import static dev.subspan.service.Rig.header;
import static dev.subspan.service.Rig.metric;
import static dev.subspan.service.Rig.until;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import com.fasterxml.jackson.databind.JsonNode;
import dev.subspan.service.api.StreamSummary;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.Header;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class PipelineTest {

    @AutoClose
    final Rig rig = new Rig();

    @Test
    void answersEachStreamInOrderAndAnnouncesItsClusters() {
        Service service = rig.start("topics.partitions=4", "service.pipelines=2");
        Map<String, Feed> feeds = Map.of("pump-7", Feed.of(1, 5000), "pump-8", Feed.of(2, 5000));
        feeds.forEach((key, feed) -> rig.send(key, feed.all()));

        List<Assignment> answers = rig.answers(10_000);
        feeds.forEach((key, feed) ->
                Audit.of(feed, key, answers).eachAnsweredOnceAndInOrder().eachRegimeKeepsItsId());
        List<JsonNode> events = rig.events();
        for (Assignment answer : answers) {
            assertThat(answer.score() > 1).isEqualTo(answer.status().equals("outlier"));
        }
        assertThat(events.stream()
                        .filter(event -> event.get("type").asText().equals("born"))
                        .map(event -> event.get("stream").asText() + event.get("clusters")))
                .containsAll(answers.stream()
                        .filter(Assignment::isAssigned)
                        .map(answer -> answer.stream() + "[" + answer.cluster() + "]")
                        .distinct()
                        .toList());
        assertThat(get(service.api().streams()))
                .extracting(StreamSummary::name, StreamSummary::samples, StreamSummary::clusters)
                .containsExactly(tuple("pump-7", 5000L, 4), tuple("pump-8", 5000L, 4));
        until(() -> metric(service.scrape(), "subspan_samples_total") == 10_000
                && metric(service.scrape(), "subspan_clusters") == 8
                && service.api().status().lag() == 0);
    }

    @Test
    void aBacklogThatIsDecodedAheadKeepsEachRecordWithItsOffset() {
        rig.createTopics();
        Feed feed = Feed.of(1, 30_000);
        List<String> records = new ArrayList<>();
        List<String> badOffsets = new ArrayList<>();
        for (int row = 0; row < feed.length(); row++) {
            if (row % 997 == 500) {
                badOffsets.add(String.valueOf(records.size()));
                records.add("{broken");
            }
            records.add(feed.json(row));
        }
        rig.send("pump", records);
        rig.start();

        new Audit(feed, rig.answers(feed.length())).eachAnsweredOnceAndInOrder().eachRegimeKeepsItsId();
        assertThat(rig.read("dead-letters", badOffsets.size()))
                .extracting(letter -> header(letter, "offset"))
                .isEqualTo(badOffsets);
    }

    @Test
    void writesTheContractsFieldsAndPassesTraceHeadersOn() {
        rig.start();
        var traced = rig.record(
                0, "pümp \"7\"", "{\"id\":\"a\\\\1\\n\",\"timestamp\":1797850000000,\"values\":[0.1,null,2]}");
        traced.headers().add("traceparent", bytes("00-abc-def-01")).add("password", bytes("not a trace"));
        rig.kafka.send(List.of(traced, new ProducerRecord<>(rig.topic("samples"), new byte[] {0, -1}, bytes("[1,2]"))));

        var answers = rig.read("assignments", 2);
        assertThat(text(answers.get(0).value()))
                .isEqualTo(
                        "{\"stream\":\"pümp \\\"7\\\"\",\"id\":\"a\\\\1\\n\",\"partition\":0,\"offset\":0,"
                                + "\"timestamp\":1797850000000,\"cluster\":null,\"status\":\"warming\",\"score\":null,\"model\":0}");
        assertThat(answers.get(0).key()).isEqualTo(traced.key());
        assertThat(answers.get(0).headers()).map(Header::key).containsExactly("traceparent");
        assertThat(header(answers.get(0), "traceparent")).isEqualTo("00-abc-def-01");
        assertThat(Assignment.of(answers.get(1)).stream()).isEqualTo("0x00ff");
    }

    @Test
    void badRecordsBecomeDeadLettersAndTheStreamGoesOn() {
        Service service = rig.start();
        Feed feed = Feed.of(1, 400);
        List<String> bad = List.of("{\"values\":[1,", "[1,2,3]", "[1e999,0,0,0,0,0,0,0,0,0,0,0]");
        List<String> records = new ArrayList<>(List.of("[1,2]"));
        records.addAll(feed.rows(0, 200));
        records.addAll(bad);
        records.add(null);
        records.addAll(feed.rows(200, 400));
        rig.send("pump", records);

        List<Assignment> answers = rig.answers(401);
        new Audit(feed, answers.subList(1, answers.size())).eachAnsweredOnceAndInOrder();
        var letters = rig.read("dead-letters", 3);
        assertThat(letters).extracting(letter -> text(letter.value())).isEqualTo(bad);
        assertThat(letters).extracting(letter -> header(letter, "offset")).containsExactly("201", "202", "203");
        assertThat(letters).allSatisfy(letter -> {
            assertThat(text(letter.key())).isEqualTo("pump");
            assertThat(header(letter, "topic")).isEqualTo(rig.topic("samples"));
            assertThat(header(letter, "partition")).isEqualTo("0");
        });
        assertThat(header(letters.get(0), "reason")).contains("JSON");
        assertThat(header(letters.get(1), "reason")).contains("3", "12");
        assertThat(header(letters.get(2), "reason")).containsIgnoringCase("infinit");
        until(() -> metric(service.scrape(), "subspan_tombstones_total") == 1
                && service.api().deadLetters().size() == 3);
        assertThat(get(service.api().stream("pump")).history().deadLetters()).hasSize(3);
    }

    @Test
    void aDeadLetterTooLargeForItsTopicIsCutShort() throws Exception {
        rig.createTopic("dead-letters", Map.of("max.message.bytes", "50000"));
        rig.start();
        rig.send("pump", List.of("{" + "x".repeat(200_000), "[1,2]"));

        assertThat(rig.answers(1)).extracting(Assignment::offset).containsExactly(1L);
        var letter = rig.read("dead-letters", 1).get(0);
        assertThat(header(letter, "truncated")).isEqualTo("200001");
        assertThat(letter.value().length).isBetween(40_000, 50_000);
    }

    @Test
    void streamsPastTheLimitsBecomeDeadLetters() {
        rig.start("streams.max=2");
        rig.kafka.send(List.of("k".repeat(300), "a", "b", "c", "a").stream()
                .map(key -> rig.record(0, key, "[1,2]"))
                .toList());

        assertThat(rig.answers(3)).extracting(Assignment::stream).containsExactly("a", "b", "a");
        assertThat(rig.read("dead-letters", 2))
                .extracting(letter -> header(letter, "reason"))
                .satisfiesExactly(
                        reason -> assertThat(reason).contains("longer than 256"),
                        reason -> assertThat(reason).contains("streams.max"));
    }

    @Test
    void evictedStreamsComeBackAsTheyWere() {
        Service service = rig.start("streams.max-active=2", "streams.idle-after=500ms");
        Feed feed = Feed.of(1, 4000);
        List<String> keys = List.of("a", "b", "c", "d");
        List<ProducerRecord<byte[], byte[]>> first = new ArrayList<>();
        feed.rows(0, 2000).forEach(row -> keys.forEach(key -> first.add(rig.record(0, key, row))));
        rig.kafka.send(first);
        until(() -> metric(service.scrape(), "subspan_samples_total") == 8000);
        until(() -> get(service.api().streams()).stream().allMatch(each -> each.state() == StreamSummary.State.IDLE));
        assertThat(get(service.api().streams()))
                .extracting(StreamSummary::samples)
                .containsOnly(2000L);
        keys.forEach(key -> rig.send(key, feed.rows(2000, 4000)));

        List<Assignment> answers = rig.answers(16_000);
        keys.forEach(
                key -> Audit.of(feed, key, answers).eachAnsweredOnceAndInOrder().eachRegimeKeepsItsId());
        assertThat(answers.stream().filter(answer -> answer.row() >= 2000)).noneMatch(answer -> answer.cluster() < 0);
    }

    @Test
    void aKeyThatMovesToAnAddedPartitionKeepsItsModel() throws Exception {
        rig.start("kafka.metadata.max.age.ms=300");
        Feed feed = Feed.of(1, 6000);
        rig.send(0, "pump", feed.rows(0, 4000));
        rig.answers(4000);
        try (var admin = rig.kafka.admin()) {
            admin.createPartitions(Map.of(rig.topic("samples"), NewPartitions.increaseTo(2)))
                    .all()
                    .get();
        }
        rig.send(1, "pump", feed.rows(4000, 6000));

        List<Assignment> answers = rig.answers(6000);
        new Audit(feed, answers).eachAnsweredOnceAndInOrder().eachRegimeKeepsItsId();
        assertThat(answers.subList(4000, 6000)).allMatch(answer -> answer.partition() == 1 && answer.cluster() >= 0);
    }
}
