package dev.subspan.service;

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
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;

/** Random faults on three brokers and several instances. {@code -Dsoak.seed} gives the same faults again. */
class SoakTest {

    private static final int STREAMS = Faults.STREAMS;
    private static final int ROWS_PER_SECOND = 50;
    private static final int FIRST_ROWS = 8 * Feed.BOUT;

    /** Enough for a busy machine, and for over two hours. */
    private static final int ROWS_PER_FAULT = 3000;

    private static final int MOST_ROWS = 400_000;

    @TempDir(cleanup = CleanupMode.ON_SUCCESS)
    Path directory;

    private final long seed = Long.getLong("soak.seed", 1);
    private final int count = Integer.getInteger("soak.faults", 12);
    private final Map<Faults.Kind, List<Duration>> waits = new EnumMap<>(Faults.Kind.class);
    private final Gaps gaps = new Gaps();

    @Test
    void nothingIsLostOrDoubledAndIdsAndEditsLast() throws Exception {
        var release = TestCluster.Release.valueOf(
                System.getProperty("soak.broker", "embedded").toUpperCase(Locale.ROOT));
        try (var cluster = new TestCluster(directory, release, Faults.BROKERS);
                Rig rig = new Rig(
                        cluster.kafka(),
                        "topics.partitions=" + STREAMS,
                        "kafka.session.timeout.ms=" + Faults.SESSION_MILLIS,
                        "checkpoint.records=3000",
                        "service.commit-interval=200ms",
                        Gaps.SETTING)) {
            warnsOfOneReplica(rig);
            int rows = FIRST_ROWS + Math.min(MOST_ROWS, count * ROWS_PER_FAULT);
            Load load = rig.own(new Load(rig, STREAMS, rows, ROWS_PER_SECOND, gaps));
            List<Node> nodes = IntStream.range(0, 2)
                    .mapToObj(i -> rig.assignmentsOf("service.instance=" + Faults.instance(i)))
                    .map(settings -> rig.own(new Node(Node.QUICK, settings)))
                    .toList();
            try {
                load.sendAtOnce(FIRST_ROWS);
                nodes.forEach(Node::awaitReady);
                Edits edits = rig.own(new Edits(seed, nodes, STREAMS, rig.answers(STREAMS * FIRST_ROWS)));
                load.allow(1);
                Duration taken = strike(new Faults(seed, rig, cluster, nodes, edits, gaps), load);
                int length = audit(load, edits);
                nodes.forEach(node -> assertThat(node.awaitReady().log().lines())
                        .filteredOn(line -> line.matches(".*(ERROR Pipeline|is stopped|has lost records).*"))
                        .isEmpty());
                report(taken, STREAMS * length, edits);
            } finally {
                for (int i = 0; i < nodes.size(); i++) {
                    Files.writeString(
                            directory.resolve("instance-" + i + ".log"),
                            nodes.get(i).log());
                }
            }
        }
    }

    private Duration strike(Faults faults, Load load) throws Exception {
        int minutes = Integer.getInteger("soak.minutes", Integer.MAX_VALUE);
        long began = System.nanoTime();
        for (int fault = 1; fault <= count && System.nanoTime() - began < minutes * 60e9; fault++) {
            Faults.Kind kind = faults.strike();
            Duration wait = kind.overlaps() ? Duration.ZERO : load.untilAllCatchUp();
            waits.computeIfAbsent(kind, key -> new ArrayList<>()).add(wait);
            System.out.printf(
                    "seed %d, fault %d, by %.0f s: %s%s%n",
                    seed,
                    fault,
                    (System.nanoTime() - began) / 1e9,
                    kind,
                    kind.overlaps() ? "" : ", caught up in " + seconds(wait));
        }
        return Duration.ofNanos(System.nanoTime() - began);
    }

    /** Returns the streams' length. */
    private int audit(Load load, Edits edits) {
        edits.check();
        int length = load.endSoon();
        List<Assignment> answers = load.finishAndAudit(
                answer -> unmerged(answer, edits),
                segments ->
                        segments.merged(Load.key(Edits.MERGED), edits.id(Edits.MERGED, 2), edits.id(Edits.MERGED, 3)));
        for (int i = 0; i < STREAMS; i++) {
            int stream = i;
            assertThat(answers)
                    .filteredOn(each -> each.row() >= FIRST_ROWS && each.partition() == stream)
                    .anyMatch(each -> Edits.NAMED.equals(each.name()))
                    .filteredOn(each -> Edits.NAMED.equals(each.name()) != (each.cluster() == edits.id(stream, 0)))
                    .isEmpty();
            Awaitility.await()
                    .atMost(TestKafka.PATIENCE)
                    .pollInSameThread()
                    .untilAsserted(() -> gaps.check(stream, length, edits.usage(stream)));
        }
        edits.check();
        return length;
    }

    /** While a merge stands, the fourth regime is rightly answered under the third's id. */
    private static Assignment unmerged(Assignment answer, Edits edits) {
        boolean merged = answer.partition() == Edits.MERGED
                && answer.row() >= FIRST_ROWS
                && answer.row() / Feed.BOUT % 4 == 3
                && answer.cluster() == edits.id(Edits.MERGED, 2);
        return merged ? answer.under(edits.id(Edits.MERGED, 3)) : answer;
    }

    /** The figures of docs/guarantees.md. */
    private void report(Duration taken, int samples, Edits edits) {
        System.out.printf(
                "%d faults in %.1f minutes; %d samples, %d gaps in their times, %d edits' requests sent again%n",
                waits.values().stream().mapToInt(List::size).sum(),
                taken.toSeconds() / 60.0,
                samples,
                gaps.count(),
                edits.repeats());
        waits.forEach((kind, each) -> {
            List<Duration> sorted = each.stream().sorted().toList();
            String times = seconds(sorted.get(sorted.size() / 2)) + " | " + seconds(sorted.get(sorted.size() - 1));
            System.out.printf("| %s | %d | %s |%n", kind.words, each.size(), kind.overlaps() ? "|" : times);
        });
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

    private static String seconds(Duration wait) {
        return "%.1f s".formatted(wait.toMillis() / 1e3);
    }
}
