package dev.subspan.service;

import static dev.subspan.service.Rig.header;
import static dev.subspan.service.Rig.until;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.subspan.kafka.EmbeddedBroker;
import dev.subspan.kafka.TestKafka;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.server.policy.CreateTopicPolicy;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The limits of hosted clusters: on a topic's settings, and on the size of a record. */
public class HostedClusterTest {

    /** A hosted cluster's bounds for all, and for the prefix {@code strict} no setting but compaction. */
    public static final class Policy implements CreateTopicPolicy {
        @Override
        public void validate(RequestMetadata request) {
            request.configs().forEach((name, value) -> {
                boolean refused = request.topic().startsWith("strict")
                        ? !name.equals("cleanup.policy")
                        : switch (name) {
                            case "segment.bytes" -> Long.parseLong(value) < 52_428_800;
                            case "segment.ms" -> Long.parseLong(value) < 14_400_000;
                            case "max.message.bytes" -> Long.parseLong(value) > 8_388_608;
                            default -> false;
                        };
                if (refused) {
                    throw new PolicyViolationException(name + " is out of bounds");
                }
            });
            if (request.topic().equals("old.segments")) {
                throw new PolicyViolationException("no more topics");
            }
        }

        @Override
        public void configure(Map<String, ?> settings) {}

        @Override
        public void close() {}
    }

    @AutoClose
    final Logs logs = new Logs();

    @Test
    void topicsAreCreatedWithinAPolicyOrWithLessOrSegmentsAreDoneWithout(@TempDir Path directory) throws Exception {
        var settings =
                Map.of("create.topic.policy.class.name", Policy.class.getName(), "broker.session.timeout.ms", "30000");
        try (var broker = EmbeddedBroker.start(directory, 0, settings);
                Rig rig = new Rig(TestKafka.at(broker.bootstrap()))) {
            rig.createTopics();
            assertThat(logs.text()).doesNotContain("asking for less");

            assertThat(rig.start("topics.prefix=strict").api().status().ready()).isTrue();
            assertThat(logs.text())
                    .contains("refuses strict.state", "asking for less")
                    .doesNotContain("without segments");

            rig.start("topics.prefix=old");
            rig.kafka.send("old.samples", "pump", Feed.of(1, 3000).all());
            assertThat(rig.kafka.read("old.assignments", 3000)).hasSize(3000);
            assertThat(logs.text()).contains("going on without segments", "no more topics");

            assertThatThrownBy(() -> rig.start("topics.prefix=three", "topics.replication=3"))
                    .hasMessageContainingAll("will not create", "replication factor");
        }
    }

    @Test
    void aDeadLetterIsCutToWhatTheProducerTakes() throws Exception {
        try (Rig rig = new Rig("kafka.max.request.size=100000")) {
            rig.start();
            assertPassesALargeBadRecord(rig);
            assertThat(logs.text()).doesNotContain("goes back");
        }
    }

    @Test
    void aLimitThatIsLowerThanItSeemedIsFound() throws Exception {
        try (Rig rig = new Rig();
                var admin = rig.kafka.admin()) {
            rig.start();
            var topic = new ConfigResource(ConfigResource.Type.TOPIC, rig.topic("dead-letters"));
            var lower = new ConfigEntry("max.message.bytes", "300000");
            admin.incrementalAlterConfigs(Map.of(topic, List.of(new AlterConfigOp(lower, AlterConfigOp.OpType.SET))))
                    .all()
                    .get();
            until(() -> admin.describeConfigs(List.of(topic))
                    .all()
                    .get()
                    .get(topic)
                    .get(lower.name())
                    .value()
                    .equals(lower.value()));
            assertPassesALargeBadRecord(rig);
        }
    }

    @Test
    void compactedTopicsTakeWhatComesOfRecordsWithoutAKey() throws Exception {
        try (Rig rig = new Rig()) {
            rig.createTopic("assignments", Map.of("cleanup.policy", "compact"));
            rig.createTopic("dead-letters", Map.of("cleanup.policy", "compact", "max.message.bytes", "100000"));
            rig.start();
            assertPassesALargeBadRecord(rig);
        }
    }

    private static void assertPassesALargeBadRecord(Rig rig) {
        rig.send(null, List.of("{" + "x".repeat(900_000), "[1,2]"));
        assertThat(rig.answers(1)).extracting(Assignment::offset).containsExactly(1L);
        assertThat(rig.read("dead-letters", 1))
                .map(letter -> header(letter, "truncated"))
                .containsExactly("900001");
    }
}
