package dev.subspan.service;

import static dev.subspan.service.Rig.metric;
import static dev.subspan.service.Rig.until;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;

/** From the release of format 1: on a copy of its topics, and beside it in one group. */
class UpgradeTest {

    /** Where {@code .ci/run} builds that release. */
    private static final Path RELEASED =
            Path.of(System.getProperty("released.jars", "target/released/target/launcher/lib"));

    private static final int ROWS = 2500;
    private static final int STORED_FRAMES = 60;

    @Test
    void aKeyedStreamAndASharedOneKeepTheirIdsAndNames() throws Exception {
        try (Rig rig = new Rig("topics.partitions=2")) {
            StoredTopics.load(rig, "format-1/sensors.topics.gz", 2);
            var samples = rig.read("samples", 2 * ROWS + 1).stream()
                    .sorted(Comparator.comparingInt(
                            record -> Assignment.tree(record).get("id").asInt()))
                    .toList();
            Map<String, Integer> before = idOfEachBout(rig.answers(2 * ROWS));
            List<Service> both = List.of(rig.start(), rig.start());
            until(() -> both.stream()
                    .allMatch(each -> each.api().status().partitions().size() == 1));
            // The keeper is to hear of the samples as they came the first time, not one partition after the other.
            for (int from = 0; from < 2 * ROWS; from += 2 * Feed.BOUT) {
                rig.kafka.send(samples.subList(from, from + 2 * Feed.BOUT).stream()
                        .map(record ->
                                new ProducerRecord<>(record.topic(), record.partition(), record.key(), record.value()))
                        .toList());
                rig.answers(2 * ROWS + from + 2 * Feed.BOUT);
            }

            List<Assignment> all = rig.answers(4 * ROWS);
            Map<Integer, Long> stored =
                    samples.stream().collect(Collectors.groupingBy(ConsumerRecord::partition, Collectors.counting()));
            List<Assignment> after = all.stream()
                    .filter(each -> each.offset() >= stored.get(each.partition()))
                    .toList();
            assertThat(all).hasSize(4 * ROWS);
            assertThat(after).hasSize(2 * ROWS);
            assertThat(idOfEachBout(after)).isEqualTo(before);
            for (String stream : List.of("pump", "default")) {
                assertThat(after)
                        .filteredOn(each -> each.stream().equals(stream) && each.cluster() == 0)
                        .isNotEmpty()
                        .allMatch(each -> "idle".equals(each.name()));
            }
            // The release was killed, so segments begin at its last checkpoint.
            assertThat(Segments.of(rig, "pump").followOn(2200)).isGreaterThan(ROWS + Feed.BOUT);
            assertThat(rig.read("dead-letters", 1)).hasSize(1);
        }
    }

    @Test
    void trackedBodiesKeepTheirIds() throws Exception {
        try (Rig rig = new Rig("model.preset=tracking")) {
            StoredTopics.load(rig, "format-1/tracking.topics.gz", 1);
            // The copy holds twenty frames that were sent after the release had stopped.
            int points = rig.read("samples", 1).size();
            rig.start();

            List<JsonNode> answers = rig.read("assignments", points).stream()
                    .map(Assignment::tree)
                    .toList();
            assertThat(answers).hasSize(points);
            List<String> bodiesAndIds = answers.stream()
                    .filter(json -> json.get("frame").asInt() >= STORED_FRAMES - 5
                            && json.get("status").asText().equals("assigned"))
                    .map(json -> json.get("track").asText().split("-")[0] + " " + json.get("cluster"))
                    .toList();
            assertThat(bodiesAndIds).hasSizeGreaterThan(points / 4);
            assertThat(bodiesAndIds.stream().distinct()).hasSize(3);
        }
    }

    @Test
    void newInstancesStandByUntilTheLastOldOneHasStopped() throws Exception {
        assumeTrue(Files.isDirectory(RELEASED), "there is no release in " + RELEASED);
        Feed feed = Feed.of(1, 8000);
        try (Rig rig = new Rig("topics.partitions=2");
                Logs logs = new Logs()) {
            List<Node> old = List.of(released(rig), released(rig));
            until(() -> old.stream().allMatch(node -> node.awaitReady().metric("subspan_partitions") == 1));
            sendToBoth(rig, feed, 0, 3000);
            for (int step = 0; step < old.size(); step++) {
                Service next = rig.start();
                sendToBoth(rig, feed, 3000 + 2000 * step, 4000 + 2000 * step);
                assertThat(metric(next.scrape(), "subspan_standby")).isEqualTo(1);
                assertThat(metric(next.scrape(), "subspan_transactions_total")).isZero();
                assertThat(old.get(step).terminate()).isZero();
                sendToBoth(rig, feed, 4000 + 2000 * step, 5000 + 2000 * step);
            }
            sendToBoth(rig, feed, 7000, 8000);

            assertThat(logs.text()).contains("stands by and writes nothing");
            assertThat(rig.read("dead-letters", 0)).isEmpty();
            for (String stream : List.of("on-0", "on-1")) {
                Audit.of(feed, stream, rig.answers(16_000))
                        .eachAnsweredOnceAndInOrder()
                        .eachRegimeKeepsItsId();
            }
        }
    }

    private static Node released(Rig rig) {
        return rig.own(new Node(RELEASED + File.separator + "*", Node.QUICK, rig.assignmentsOf()));
    }

    private static void sendToBoth(Rig rig, Feed feed, int from, int to) {
        rig.send(0, "on-0", feed.rows(from, to));
        rig.send(1, "on-1", feed.rows(from, to));
        rig.answers(2 * to);
    }

    /** The commonest id in the later half of each. */
    private static Map<String, Integer> idOfEachBout(List<Assignment> answers) {
        Map<String, Integer> ids = new TreeMap<>();
        answers.stream()
                .filter(each -> each.row() % Feed.BOUT >= Feed.BOUT / 2)
                .collect(Collectors.groupingBy(
                        each -> each.stream() + " " + each.row() / Feed.BOUT,
                        Collectors.groupingBy(Assignment::cluster, Collectors.counting())))
                .forEach((bout, counts) -> ids.put(
                        bout,
                        Collections.max(counts.entrySet(), Map.Entry.comparingByValue())
                                .getKey()));
        return ids;
    }
}
