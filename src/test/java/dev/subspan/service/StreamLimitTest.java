package dev.subspan.service;

import static dev.subspan.service.Rig.get;
import static dev.subspan.service.Rig.header;
import static dev.subspan.service.Rig.until;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.subspan.kafka.TestKafka;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** The ways back from {@code streams.max}. */
class StreamLimitTest {

    @AutoClose
    final Rig rig = new Rig("streams.max=1");

    final Feed feed = Feed.of(1, 5000);

    @Test
    void anIdleStreamFreesItsPlaceAndComesBackWhole() {
        rig.start("streams.idle-after=500ms");
        rig.send("pump", feed.rows(0, 3000));
        rig.answers(3000);
        until(() -> rig.read("directory", 0).stream()
                .anyMatch(record -> TestKafka.text(record.key()).equals("idle/0/")));
        until(() -> {
            rig.send("other", List.of("[1,2]"));
            return rig.answers(0).size() > 3000;
        });
        rig.send("pump", feed.rows(3000, 5000));

        until(() -> Audit.of(feed, "pump", rig.answers(5001)).answers().size() == 5000);
        Audit.of(feed, "pump", rig.answers(5001)).eachAnsweredOnceAndInOrder().eachRegimeKeepsItsId();
    }

    @Test
    void aDeletedStreamFreesItsPlaceAndLeavesNothing() {
        try (Service service = rig.start()) {
            rig.send("pump", feed.rows(0, 3000));
            rig.send("other", List.of("[1,2]"));
            assertThat(header(rig.read("dead-letters", 1).get(0), "reason")).contains("streams.max", "delete some");
            get(service.api().delete("pump"));
            assertThatThrownBy(() -> get(service.api().delete("pump"))).hasMessageContaining("there is no stream");
        }
        Map<String, byte[]> compacted = new HashMap<>();
        Stream.of("state", "directory")
                .flatMap(topic -> rig.read(topic, 1).stream())
                .forEach(record -> compacted.put(TestKafka.text(record.key()), record.value()));
        compacted.values().removeIf(Objects::isNull);
        assertThat(compacted.keySet()).isNotEmpty().noneMatch(key -> key.contains("pump") || key.startsWith("home/"));

        Service service = rig.start();
        assertThat(get(service.api().streams())).isEmpty();
        rig.send("pump", List.of("[1,2]"));
        rig.answers(3001);
        assertThat(get(service.api().stream("pump")).model().samples()).isEqualTo(1);
    }

    @Test
    void oneModelForTheTopicHasRoomWhenTheKeysHaveTakenItAll() {
        try (Service service = rig.start()) {
            rig.send("a", List.of("[1,2]"));
            rig.send("b", List.of("[1,2]"));
            until(() -> service.api().status().deadLetters() == 1);
        }
        rig.start("model.scope=topic");
        rig.send("c", List.of("[1,2]"));

        assertThat(rig.answers(2)).extracting(Assignment::stream).containsExactly("a", "default");
    }
}
