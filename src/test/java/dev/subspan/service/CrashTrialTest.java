package dev.subspan.service;

import static dev.subspan.service.Rig.until;
import static org.assertj.core.api.Assertions.assertThat;

import dev.subspan.kafka.EmbeddedBroker;
import dev.subspan.kafka.TestKafka;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Real processes are killed, paused, added and removed under load. Only the long trials are held to a time. */
class CrashTrialTest {

    private static final Duration RESUME = Duration.ofSeconds(15);

    /** A commit that was under way at the kill must not pass for the next process's first. */
    private static final Duration LAST_COMMIT = Duration.ofSeconds(1);

    @TempDir
    Path directory;

    @Test
    void twoKills() throws Exception {
        kills(2, 20_000);
    }

    @Test
    @Tag("long")
    void tenKillsIn200000Samples() throws Exception {
        List<Duration> waits = kills(10, 200_000);
        System.out.println("answers resumed after each restart in " + waits);
        assertThat(waits).allMatch(wait -> wait.compareTo(RESUME) < 0);
    }

    @Test
    @Tag("long")
    void killsThatTakeTheEmbeddedBrokerToo() throws Exception {
        String port = Integer.toString(TestKafka.freePort());
        List<Duration> waits = new ArrayList<>();
        try (Rig rig = new Rig(TestKafka.at("127.0.0.1:" + port), "topics.partitions=4")) {
            List<String> settings = rig.assignmentsOf("kafka.bootstrap.servers=", "broker.data-dir=" + directory);
            Node node = rig.own(new Node(Node.QUICK, settings, "--kafka-port", port))
                    .awaitReady();
            Load load = rig.own(new Load(rig, 4, 25_000, 200));
            load.allow(1);
            load.untilAllResume();
            for (int kill = 0; kill < 3; kill++) {
                node.kill();
                node.start();
                waits.add(load.untilAllCatchUp());
            }
            load.finishAndAudit();
        }
        System.out.println("answers caught up after each restart with the embedded broker in " + waits);
    }

    @Test
    void instancesComePauseAndGoAndTheBrokerRestarts() throws Exception {
        upheaval(2, 40_000, "kafka.session.timeout.ms=3000", "kafka.transaction.timeout.ms=4000");
    }

    @Test
    @Tag("long")
    void oneThreeOneInstancesIn200000Samples() throws Exception {
        List<Duration> waits = upheaval(3, 200_000);
        System.out.println("answers caught up after the joins, the pause, the resumption, the broker's restart"
                + " and each departure in " + waits);
        assertThat(waits).allMatch(wait -> wait.compareTo(RESUME) < 0);
    }

    private static List<Duration> kills(int kills, int samples) throws Exception {
        Random random = new Random(7);
        List<Duration> waits = new ArrayList<>();
        try (Rig rig = new Rig("topics.partitions=4")) {
            Load load = rig.own(new Load(rig, 4, samples / 4, 600));
            Node node = rig.own(new Node(Node.QUICK, rig.assignmentsOf()));
            node.awaitReady();
            for (int kill = 0; kill < kills; kill++) {
                load.allow((kill + 1.0) / (kills + 1));
                Duration wait = load.untilAllResume();
                if (kill > 0) {
                    waits.add(wait);
                }
                // The moment of the kill, not a wait for anything.
                Thread.sleep(random.nextInt(1500));
                node.kill();
                node.start();
                Thread.sleep(LAST_COMMIT.toMillis());
            }
            load.allow(1);
            waits.add(load.untilAllResume());
            load.finishAndAudit();
            assertThat(node.terminate()).isZero();
            assertThat(node.log()).doesNotContain("ERROR");
            try (var admin = rig.kafka.admin()) {
                var group =
                        admin.describeConsumerGroups(List.of(rig.prefix)).all().get();
                assertThat(group.get(rig.prefix).members())
                        .as("members after SIGTERM")
                        .isEmpty();
            }
        }
        return waits.stream().map(wait -> wait.plus(LAST_COMMIT)).toList();
    }

    private List<Duration> upheaval(int instances, int samples, String... settings) throws Exception {
        Map<String, String> quickSessions = Map.of("group.min.session.timeout.ms", "1000");
        List<Duration> waits = new ArrayList<>();
        EmbeddedBroker broker = EmbeddedBroker.start(directory, 0, quickSessions);
        try (Rig rig = new Rig(TestKafka.at(broker.bootstrap()), "topics.partitions=4")) {
            Load load = rig.own(new Load(rig, 4, samples / 4, samples / 600));
            Node first = rig.own(new Node(Node.QUICK, rig.assignmentsOf(settings)));
            first.awaitReady();
            load.allow(0.95);
            load.untilAllResume();

            List<Node> others = Stream.generate(() -> rig.own(new Node(Node.QUICK, rig.assignmentsOf(settings))))
                    .limit(instances - 1)
                    .toList();
            others.forEach(CrashTrialTest::awaitWork);
            waits.add(load.untilAllCatchUp());

            Node paused = others.get(0);
            paused.signal("STOP");
            waits.add(load.untilAllCatchUp());
            paused.signal("CONT");
            until(() -> paused.log().contains("put out of the group"));
            awaitWork(paused);
            waits.add(load.untilAllCatchUp());

            broker.close();
            until(() -> first.status("/health/ready") == 503);
            assertThat(first.status("/health/live")).isEqualTo(200);
            broker = EmbeddedBroker.start(directory, broker.port(), quickSessions);
            waits.add(load.untilAllCatchUp());
            first.awaitReady();

            for (Node other : others) {
                assertThat(other.terminate()).isZero();
                waits.add(load.untilAllCatchUp());
            }
            load.finishAndAudit();
            assertThat(first.metric("subspan_partitions")).isEqualTo(4);
        } finally {
            broker.close();
        }
        return waits;
    }

    private static void awaitWork(Node node) {
        double before = node.awaitReady().metric("subspan_samples_total");
        until(() -> node.metric("subspan_samples_total") > before);
    }
}
