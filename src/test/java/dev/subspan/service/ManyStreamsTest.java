package dev.subspan.service;

import static dev.subspan.service.Rig.until;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Many streams of twelve channels in one process, one of them as busy as a hundred of the others. */
class ManyStreamsTest {

    private static final Duration ROUND = Duration.ofMinutes(20);

    @Test
    void fortyStreamsAllGetTheirSolves() throws Exception {
        trial(40, 1100, 1, Node.QUICK, "model.window=200");
    }

    /** With default settings, a window is full after the third round. The heap is as docs/sizing.md advises. */
    @Test
    @Tag("long")
    void aThousandStreamsAreSteadyOnceTheirWindowsAreFull() throws Exception {
        int streams = Integer.getInteger("trial.streams", 1000);
        List<Long> heaps = trial(streams, 4000, 4, List.of("-Xms4g", "-Xmx4g"));
        assertThat(heaps.get(3)).isLessThan(1536).isLessThan(heaps.get(2) * 11 / 10);
    }

    private static List<Long> trial(int streams, int round, int rounds, List<String> java, String... settings)
            throws Exception {
        List<String> rows = Feed.of(1, 8000).all();
        List<Long> heaps = new ArrayList<>();
        try (Rig rig = new Rig("topics.partitions=4");
                var producer = rig.kafka.producer()) {
            Node node = rig.own(new Node(java, rig.assignmentsOf(settings))).awaitReady();
            long sent = 0;
            long began = System.nanoTime();
            for (int row = 0, busy = 0; row < round * rounds; row++) {
                for (int stream = 1; stream < streams; stream++, sent++) {
                    producer.send(rig.record(null, "pump-" + stream, rows.get(row % rows.size())));
                }
                for (int i = 0; i < streams / 10; i++, sent++) {
                    producer.send(rig.record(null, "busy", rows.get(busy++ % rows.size())));
                }
                if (row % round == round - 1) {
                    producer.flush();
                    long expected = sent;
                    Awaitility.await()
                            .atMost(ROUND)
                            .pollInterval(Duration.ofMillis(500))
                            .until(() -> node.metric("subspan_samples_total") == expected
                                    && node.metric("subspan_solves_pending") == 0);
                    heaps.add(rounds > 1 ? liveHeap(node) : 0);
                    System.out.printf(
                            "%d streams of %d samples: %d answered by %.0f s, live heap %d MiB%n",
                            streams, row + 1, sent, (System.nanoTime() - began) / 1e9, heaps.get(heaps.size() - 1));
                }
            }
            until(() -> solves(rig).size() == streams);
            Map<String, Integer> solves = solves(rig);
            int busy = solves.remove("busy");
            System.out.println("solves of the busy stream: " + busy + "; of each other: "
                    + solves.values().stream().mapToInt(Integer::intValue).summaryStatistics());
            assertThat(node.metric("subspan_streams{state=\"active\"}")).isEqualTo(streams);
            assertThat(node.metric("subspan_dead_letters_total")).isZero();
            assertThat(node.get("/metrics").lines().filter(line -> !line.startsWith("#")))
                    .hasSizeLessThan(200);
        }
        return heaps;
    }

    private static Map<String, Integer> solves(Rig rig) {
        Map<String, Integer> counts = new HashMap<>();
        rig.events().stream()
                .filter(event -> event.get("type").asText().equals("solved"))
                .forEach(event -> counts.merge(event.get("stream").asText(), 1, Integer::sum));
        return counts;
    }

    /** The histogram is taken after a full collection, and ends with the total of live bytes. */
    private static long liveHeap(Node node) throws Exception {
        String jcmd = System.getProperty("java.home") + "/bin/jcmd";
        Process histogram = new ProcessBuilder(jcmd, Long.toString(node.pid()), "GC.class_histogram").start();
        var total = Pattern.compile("Total\\s+\\d+\\s+(\\d+)")
                .matcher(new String(histogram.getInputStream().readAllBytes()));
        assertThat(total.find()).isTrue();
        return Long.parseLong(total.group(1)) >> 20;
    }
}
