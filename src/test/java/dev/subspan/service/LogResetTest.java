package dev.subspan.service;

import static dev.subspan.service.Rig.get;
import static dev.subspan.service.Rig.metric;
import static dev.subspan.service.Rig.until;
import static org.assertj.core.api.Assertions.assertThat;

import dev.subspan.kafka.TestCluster;
import dev.subspan.kafka.TestKafka;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Topics that are created again or lose their tail, under a running service or a stopped one. */
class LogResetTest {

    private static final Map<String, String> COMPACTED = Map.of("cleanup.policy", "compact");

    @AutoClose
    final Logs logs = new Logs();

    final Feed feed = Feed.of(1, 7000);

    @ParameterizedTest
    @EnumSource
    void eachSampleOfANewOrTruncatedLogIsAnsweredOnce(TestCluster.Release release, @TempDir Path directory)
            throws Exception {
        try (var cluster = new TestCluster(directory, release, 1);
                Rig rig = new Rig(cluster.kafka(), "service.instance=one")) {
            Service service = rig.start();
            answer(rig, 0, 1200);
            recreate(rig, "samples", Map.of());
            answer(rig, 1200, 2800);
            assertThat(logs.text()).contains(rig.topic("samples") + "-0 was deleted and created again");

            truncate(cluster, rig, "samples", () -> answer(rig, 2800, 3800));
            answer(rig, 3800, 5300);
            assertThat(logs.text()).contains("before its committed offset 2600", "again from 1600");
            assertThat(resets(service, "samples")).isEqualTo(2);

            // The new log has grown past the old offset before the service looks.
            truncate(cluster, rig, "samples", () -> {
                answer(rig, 5300, 5500);
                service.close();
            });
            rig.send("pump", feed.rows(5500, 6000));
            Service next = rig.start();
            answer(rig, 6000, 6500);
            rig.fence();
            answer(rig, 6500, 7000);

            new Audit(feed, rig.answers(7000)).eachAnsweredOnce().eachRegimeKeepsItsId();
            assertThat(resets(next, "samples")).isEqualTo(1);
            until(() -> next.api().status().lag() == 0);
        }
    }

    @Test
    void aTopicThatWasCreatedAgainWhileNothingRanIsAnsweredFromItsStart() throws Exception {
        try (Rig rig = new Rig("service.instance=one")) {
            try (Service first = rig.start()) {
                answer(rig, 0, 3000);
                assertThat(resets(first, "samples")).isZero();
            }
            recreate(rig, "samples", Map.of());
            Service service = rig.start();
            answer(rig, 3000, 3200);
            rig.fence();
            answer(rig, 3200, 7000);

            new Audit(feed, rig.answers(7000)).eachAnsweredOnce().eachRegimeKeepsItsId();
            assertThat(resets(service, "samples")).isEqualTo(1);
            assertThat(get(service.api().stream("pump")).model().samples()).isEqualTo(7000);
        }
    }

    @Test
    void whatMemoryHoldsIsWrittenAgainToItsOwnTopics(@TempDir Path directory) throws Exception {
        try (var cluster = new TestCluster(directory, TestCluster.Release.EMBEDDED, 1);
                Rig rig = new Rig(cluster.kafka())) {
            // A pipeline drops its memory if it is put out of the group or a call times out, so it must outlast the
            // restart.
            Service service =
                    rig.start(Stream.of("session.timeout", "max.block", "transaction.timeout", "delivery.timeout")
                            .map(limit -> "kafka." + limit + ".ms=" + TestKafka.PATIENCE.toMillis())
                            .toArray(String[]::new));
            answer(rig, 0, 3000);
            recreate(rig, "state", COMPACTED);
            recreate(rig, "directory", COMPACTED);
            recreate(rig, "runs", Map.of());
            until(() -> Stream.of("state", "directory", "runs").allMatch(topic -> resets(service, topic) >= 1));
            until(() -> keys(rig, "directory").contains("home/0/")
                    && keys(rig, "directory").contains("owner/0/"));
            answer(rig, 3000, 4000);

            int logged = logs.text().length();
            truncate(cluster, rig, "state", () -> {
                answer(rig, 4000, 5000);
                get(service.api().name("pump", rig.answers(5000).get(4900).cluster(), "kept"));
            });
            // The metric counts two losses within seconds as one.
            until(() -> logs.text().substring(logged).contains("has lost records"));
            answer(rig, 5000, 5100);
            service.close();
            recreate(rig, "directory", COMPACTED);
            Service next = rig.start();
            assertThat(get(next.api().stream("pump")).model().clusters()).anyMatch(each -> "kept".equals(each.name()));
            answer(rig, 5100, 7000);

            new Audit(feed, rig.answers(7000)).eachAnsweredOnceAndInOrder().eachRegimeKeepsItsId();
            next.close();
            recreate(rig, "state", COMPACTED);
            assertThat(resets(rig.start(), "state")).isEqualTo(1);
        }
    }

    @Test
    void aTailOfTheStateTopicThatNoInstanceSawGoIsNoticedOnce(@TempDir Path directory) throws Exception {
        try (var cluster = new TestCluster(directory, TestCluster.Release.EMBEDDED, 1);
                Rig rig = new Rig(cluster.kafka(), "service.instance=one")) {
            try (Service first = rig.start()) {
                answer(rig, 0, 3000);
                assertThat(resets(first, "state")).isZero();
            }
            truncate(cluster, rig, "state", () -> {
                try (Service second = rig.start()) {
                    answer(rig, 3000, 4000);
                    assertThat(resets(second, "state")).isZero();
                }
            });
            try (Service third = rig.start()) {
                assertThat(resets(third, "state")).isEqualTo(1);
                assertThat(logs.text()).contains(rig.topic("state") + "-0 has lost records");
                answer(rig, 4000, 5000);
            }
            Service fourth = rig.start();
            answer(rig, 5000, 7000);

            assertThat(resets(fourth, "state")).isZero();
            new Audit(feed, rig.answers(7000)).eachAnsweredOnceAndInOrder().eachRegimeKeepsItsId();
        }
    }

    private void answer(Rig rig, int from, int to) {
        rig.send("pump", feed.rows(from, to));
        rig.answers(to);
    }

    private static void recreate(Rig rig, String suffix, Map<String, String> config) throws Exception {
        rig.deleteTopic(suffix);
        rig.createTopic(suffix, config);
    }

    /** Takes from a partition's log all that an action adds to it, as an unclean election does. */
    private static void truncate(TestCluster cluster, Rig rig, String suffix, Runnable action) throws Exception {
        Path log = cluster.log(0, rig.topic(suffix), 0).resolve("0".repeat(20) + ".log");
        long size = Files.size(log);
        action.run();
        cluster.kill(0);
        try (var file = FileChannel.open(log, StandardOpenOption.WRITE)) {
            file.truncate(size);
        }
        cluster.start(0);
    }

    private static String keys(Rig rig, String suffix) {
        return rig.read(suffix, 0).stream()
                .map(record -> TestKafka.text(record.key()))
                .collect(Collectors.joining(" "));
    }

    private static double resets(Service service, String topic) {
        return metric(service.scrape(), "subspan_log_resets_total{topic=\"" + topic + "\"}");
    }
}
