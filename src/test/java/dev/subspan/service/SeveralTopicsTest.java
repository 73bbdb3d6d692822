package dev.subspan.service;

import static org.assertj.core.api.Assertions.assertThat;

import dev.subspan.codec.file.Exports;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class SeveralTopicsTest {

    @AutoClose
    final Rig rig = new Rig();

    private final Feed feed = Feed.of(1, 600);

    @Test
    void listedTopicsAreAnsweredOnceAcrossARestart() {
        String list = "topics.samples=" + rig.topic("a") + "," + rig.topic("b");
        for (int from : List.of(0, 300)) {
            try (Service service = rig.start(list)) {
                rig.kafka.send(rig.topic("a"), "pump", feed.rows(from, from + 300));
                rig.kafka.send(rig.topic("b"), "fan", feed.rows(from, from + 300));
                rig.answers(2 * (from + 300));
                assertThat(Rig.get(service.api().stream("fan")).summary().samples())
                        .isEqualTo(from + 300);
            }
        }
        assertThat(sources(1200)).isEqualTo(Map.of("pump " + rig.topic("a"), 600L, "fan " + rig.topic("b"), 600L));

        rig.start("topics.samples=" + rig.topic("a"));
        rig.kafka.send(rig.topic("a"), "fan", feed.rows(0, 1));
        assertThat(Rig.header(rig.read("dead-letters", 1).get(0), "reason")).contains("no longer read");
    }

    @Test
    void aPatternTakesUpNewTopicsButNoneOfTheServicesOwn() throws Exception {
        rig.createTopic("early", Map.of());
        rig.start("topics.samples-pattern=" + rig.prefix + "\\..*");
        rig.createTopic("late", Map.of());
        rig.kafka.send(rig.topic("early"), "pump", feed.rows(0, 100));
        rig.kafka.send(rig.topic("late"), "fan", feed.rows(0, 100));
        assertThat(sources(200))
                .isEqualTo(Map.of("pump " + rig.topic("early"), 100L, "fan " + rig.topic("late"), 100L));
    }

    @Test
    void oneMachinesTagsInTwoTopicsAreJoined() throws Exception {
        rig.createTopic("a", Map.of());
        rig.createTopic("b", Map.of());
        Map<Boolean, List<String>> halves = Exports.lines("long_opc_publisher.jsonl").stream()
                .collect(Collectors.partitioningBy(line -> line.contains("speed") || line.contains("flow")));
        rig.kafka.send(rig.topic("a"), "pump", halves.get(true));
        rig.kafka.send(rig.topic("b"), "pump", halves.get(false));
        Service service = rig.start("topics.samples=" + rig.topic("a") + "," + rig.topic("b"));
        assertThat(rig.answers(900)).hasSize(900);
        assertThat(Rig.get(service.api().stream("pump")).model().channels()).hasSize(6);
        assertThat(Rig.metric(service.scrape(), "subspan_late_readings_total")).isZero();
    }

    private Map<String, Long> sources(int atLeast) {
        return rig.read("assignments", atLeast).stream()
                .map(Assignment::tree)
                .collect(Collectors.groupingBy(
                        json -> json.get("stream").asText() + " "
                                + json.get("topic").asText(),
                        Collectors.counting()));
    }
}
