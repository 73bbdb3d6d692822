package dev.subspan.service;

import static dev.subspan.service.Rig.until;
import static org.assertj.core.api.Assertions.assertThat;

import dev.subspan.kafka.Clients;
import dev.subspan.kafka.TestCluster;
import dev.subspan.kafka.TestKafka;
import dev.subspan.kafka.Topics;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;

/** Random faults on three brokers and several instances. {@code -Dsoak.seed} gives the same faults again. */
class SoakTest {

    private static final int STREAMS = 4;
    private static final int ROWS_PER_SECOND = 25;
    private static final int ROWS_PER_FAULT = 1500;
    private static final int FIRST_ROWS = 3000;

    @TempDir(cleanup = CleanupMode.ON_SUCCESS)
    Path directory;

    @Test
    void nothingIsLostOrDoubledAndNoIdOrNameChanges() throws Exception {
        long seed = Long.getLong("soak.seed", 1);
        int count = Integer.getInteger("soak.faults", 5);
        int minutes = Integer.getInteger("soak.minutes", Integer.MAX_VALUE);
        var release = TestCluster.Release.valueOf(
                System.getProperty("soak.broker", "embedded").toUpperCase(Locale.ROOT));
        Map<Faults.Kind, List<Duration>> waits = new EnumMap<>(Faults.Kind.class);
        try (var cluster = new TestCluster(directory, release, Faults.BROKERS);
                Rig rig = new Rig(
                        cluster.kafka(),
                        "topics.partitions=" + STREAMS,
                        "kafka.session.timeout.ms=6000",
                        "checkpoint.records=3000",
                        "service.commit-interval=300ms")) {
            warnsOfOneReplica(rig);
            Load load = rig.own(new Load(rig, STREAMS, FIRST_ROWS + count * ROWS_PER_FAULT, ROWS_PER_SECOND));
            List<Node> nodes = Stream.generate(() -> rig.own(new Node(Node.QUICK, rig.assignmentsOf())))
                    .limit(2)
                    .toList();
            load.sendAtOnce(FIRST_ROWS);
            nodes.forEach(Node::awaitReady);
            List<Assignment> first = rig.answers(STREAMS * FIRST_ROWS);
            Map<String, Integer> named = new HashMap<>();
            first.stream()
                    .filter(each -> each.row() == FIRST_ROWS - 100)
                    .forEach(each -> named.put(each.stream(), each.cluster()));
            named.forEach((stream, id) -> until(() -> nodes.get(0).name(stream, id, "named")));

            load.allow(1);
            long began = System.nanoTime();
            var faults = new Faults(seed, rig, cluster, nodes);
            try {
                for (int fault = 1; fault <= count && System.nanoTime() - began < minutes * 60e9; fault++) {
                    Faults.Kind kind = faults.strike();
                    Duration wait = load.untilAllCatchUp();
                    waits.computeIfAbsent(kind, key -> new ArrayList<>()).add(wait);
                    System.out.printf(
                            "seed %d, fault %d: %s, caught up in %.1f s%n", seed, fault, kind, wait.toMillis() / 1e3);
                }
                assertThat(load.stopAndAudit())
                        .filteredOn(each -> each.row() >= FIRST_ROWS)
                        .anyMatch(each -> each.name() != null)
                        .filteredOn(each -> "named".equals(each.name()) != (each.cluster() == named.get(each.stream())))
                        .isEmpty();
                nodes.forEach(node -> assertThat(node.awaitReady().log().lines())
                        .filteredOn(line -> line.contains("ERROR Pipeline") || line.contains("is stopped"))
                        .isEmpty());
            } finally {
                for (int i = 0; i < nodes.size(); i++) {
                    Files.writeString(
                            directory.resolve("instance-" + i + ".log"),
                            nodes.get(i).log());
                }
            }
        }
        waits.forEach((kind, each) -> System.out.println(kind + ": " + describe(each)));
        System.out.println(
                "all: " + describe(waits.values().stream().flatMap(List::stream).toList()));
    }

    /** No other test has a cluster of several brokers. */
    private static void warnsOfOneReplica(Rig rig) {
        try (var admin = rig.kafka.admin();
                Logs logs = new Logs()) {
            Awaitility.await()
                    .atMost(TestKafka.PATIENCE)
                    .ignoreExceptions()
                    .until(() -> admin.describeCluster().nodes().get().size() == Faults.BROKERS);
            rig.createTopics();
            assertThat(logs.text()).doesNotContain("one replica");
            Topics single = Topics.ensure(
                    rig.settings("topics.events=single", "topics.replication=1"),
                    new Clients(rig.settings(), rig.kafka.bootstrap()));
            assertThat(logs.text()).contains("one replica on a cluster of 3 brokers", ": single;");
            admin.deleteTopics(List.of(single.events().name()))
                    .all()
                    .toCompletionStage()
                    .toCompletableFuture()
                    .join();
        }
    }

    private static String describe(List<Duration> waits) {
        List<Double> seconds =
                waits.stream().map(wait -> wait.toMillis() / 1e3).sorted().toList();
        return "%d faults, median %.1f s, worst %.1f s"
                .formatted(seconds.size(), seconds.get(seconds.size() / 2), seconds.get(seconds.size() - 1));
    }
}
