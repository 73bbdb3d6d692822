package dev.subspan.service;

import static dev.subspan.service.Rig.until;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.subspan.SharedData;
import dev.subspan.kafka.TestKafka;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code subspan serve} with its embedded broker, beside Debian's kcat and promtool. */
class ServeTest {

    @TempDir
    Path directory;

    @Test
    void answersKcatInOrderAndSatisfiesPromtool() throws Exception {
        serve(Feed.of(1, 5000), "-k", "pump").eachRegimeKeepsItsId();
    }

    @Test
    @Tag("long")
    void answersAllTheActivities() throws Exception {
        Audit audit = serve(new Feed(SharedData.load("activities_p1.csv.gz")), "-k", "wearer");
        System.out.printf("NMI on the activities from kcat: %.4f%n", audit.nmi());
        assertThat(audit.answers()).hasSize(47_500);
        assertThat(audit.nmi()).isGreaterThan(0.6);
    }

    @Test
    @Tag("long")
    void answersAllTheActivitiesWithoutAKey() throws Exception {
        double nmi = serve(new Feed(SharedData.load("activities_p1.csv.gz"))).nmi();
        System.out.printf("NMI on the activities from kcat, unkeyed: %.4f%n", nmi);
        assertThat(nmi).isGreaterThan(0.6);
    }

    @Test
    void anUnreachableBrokerGetsOneLine() throws Exception {
        String nobody = "127.0.0.1:" + TestKafka.freePort();
        try (Node node = new Node(Node.QUICK, List.of("service.start-timeout=1s"), "--bootstrap", nobody)) {
            assertThat(node.exitStatus()).isEqualTo(2);
            assertThat(node.log()).hasLineCount(1).contains("no answer from the broker at " + nobody);
        }
    }

    private Audit serve(Feed feed, String... key) throws Exception {
        assumeTrue(installed("kcat") && installed("promtool"), "kcat and promtool are not both installed");
        String port = Integer.toString(TestKafka.freePort());
        String broker = "127.0.0.1:" + port;
        String data = directory.resolve("data").toString();
        try (Node node = new Node(Node.QUICK, List.of(), "--kafka-port", port, "--data-dir", data)) {
            node.awaitReady();
            Path samples = Files.write(directory.resolve("samples.jsonl"), feed.all());
            run(samples, Stream.concat(Stream.of("kcat", "-P", "-b", broker, "-t", "subspan.samples"), Stream.of(key)));
            until(() -> node.metric("subspan_samples_total") == feed.length());

            String count = Integer.toString(feed.length());
            List<Assignment> byKcat = run(
                            samples,
                            Stream.of("kcat", "-C", "-q", "-b", broker, "-t", "subspan.assignments", "-c", count))
                    .lines()
                    .map(Assignment::parse)
                    .toList();
            assertThat(TestKafka.at(broker).read("subspan.assignments", feed.length()))
                    .hasSize(feed.length());
            until(() -> node.metric("subspan_solves_total") > 0);
            Path metrics = Files.writeString(directory.resolve("metrics.txt"), node.get("/metrics"));
            assertThat(run(metrics, Stream.of("promtool", "check", "metrics"))).isEmpty();
            MetricsPage.assertDocuments(Files.readString(metrics));

            assertThat(node.terminate()).isZero();
            assertThat(node.log()).contains("ready: ").doesNotContain("Exception");
            return new Audit(feed, byKcat).eachAnsweredOnceAndInOrder();
        }
    }

    private String run(Path input, Stream<String> command) throws Exception {
        Path output = directory.resolve("output");
        Process process = new ProcessBuilder(command.toList())
                .redirectInput(input.toFile())
                .redirectErrorStream(true)
                .redirectOutput(output.toFile())
                .start();
        try {
            assertThat(process.waitFor(TestKafka.PATIENCE.toSeconds(), TimeUnit.SECONDS))
                    .isTrue();
        } finally {
            process.destroyForcibly();
        }
        String text = Files.readString(output, UTF_8);
        assertThat(process.exitValue()).as(() -> text).isZero();
        return text;
    }

    private static boolean installed(String program) {
        return Stream.of(System.getenv("PATH").split(File.pathSeparator))
                .anyMatch(place -> Files.isExecutable(Path.of(place, program)));
    }
}
