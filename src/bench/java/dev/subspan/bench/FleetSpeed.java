package dev.subspan.bench;

import static dev.subspan.bench.SpeedBench.row;

import dev.subspan.service.Node;
import dev.subspan.service.Rig;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;

/** The rows of the speed table for many young streams, and for starting. */
final class FleetSpeed {
    private static final int REPLAYED_STREAMS = 200;
    private static final int REPLAYED_ROWS = 2000;
    private static final int MANY_STREAMS = 10_000;
    private static final int SAMPLES_EACH = 200;
    private static final int TURNS = 3;

    private FleetSpeed() {}

    /** The one stream has the rows of each machine in turn. */
    static void replay() throws IOException, InterruptedException {
        double[][] rows = Workload.plainLevels(REPLAYED_STREAMS * REPLAYED_ROWS);
        Path interleaved = write(rows, REPLAYED_STREAMS);
        Path single = write(rows, 1);
        try {
            double many = fastest(TURNS, "./subspan", "replay", "" + interleaved, "--stream-column", "stream");
            double one = fastest(TURNS, "./subspan", "replay", "" + single, "--stream-column", "stream");
            row(
                    "`replay` of 200 interleaved streams of three plain levels, 2,000 rows each",
                    "%.1f s",
                    many,
                    "The same rows as one",
                    one,
                    many / one);
        } finally {
            Files.delete(interleaved);
            Files.delete(single);
        }
    }

    /** Needs the archive that {@code mvn package} makes. */
    static void start() throws IOException, InterruptedException {
        Path file = write(Workload.pumpRows(REPLAYED_ROWS), 1);
        try {
            Timed.run(
                    "",
                    "sh",
                    "-c",
                    "rm -rf target/unpacked && mkdir target/unpacked"
                            + " && tar -xzf target/subspan-*.tar.gz -C target/unpacked --strip-components=1");
            double archive = fastest(3 * TURNS, "target/unpacked/bin/subspan", "replay", "" + file);
            double checkout = fastest(3 * TURNS, "./subspan", "replay", "" + file);
            row(
                    "The archive's `bin/subspan` on a small file",
                    "%.2f s",
                    archive,
                    "`./subspan`",
                    checkout,
                    archive / checkout);
        } finally {
            Files.delete(file);
        }
    }

    /** A process answers the streams, is killed, and starts again. It is restored once it has answered one more of each. */
    static void restore() throws Exception {
        Workload fleet = Workload.fleet(MANY_STREAMS);
        List<String> heap = List.of("-Xmx2g", "-XX:+ExitOnOutOfMemoryError");
        int records = MANY_STREAMS * SAMPLES_EACH;
        try (Rig rig = new Rig("topics.partitions=" + Workload.PARTITIONS, "service.instance=bench").createTopics()) {
            send(rig, fleet, 0, records);
            double answering;
            double active;
            try (Node node = new Node(heap, rig.assignmentsOf())) {
                answering = secondsUntil(node, records);
                active = node.metric("subspan_streams{state=\"active\"}");
            }
            send(rig, fleet, records, MANY_STREAMS);
            try (Node node = new Node(heap, rig.assignmentsOf())) {
                System.out.printf(
                        Locale.ROOT,
                        "| %s, %d samples each, in a 2 GiB heap | Answered in %.0f s, with %,.0f in memory; restored %.0f s after a kill | | |%n",
                        fleet.name(),
                        SAMPLES_EACH,
                        answering,
                        active,
                        secondsUntil(node, MANY_STREAMS));
            }
        }
    }

    private static double secondsUntil(Node node, int answers) {
        long began = System.nanoTime();
        node.awaitReady();
        while (node.metric("subspan_samples_total") < answers) {
            LockSupport.parkNanos(250_000_000);
        }
        return (System.nanoTime() - began) / 1e9;
    }

    private static void send(Rig rig, Workload fleet, int first, int count) {
        try (var producer = rig.kafka.producer()) {
            for (int i = first; i < first + count; i++) {
                producer.send(fleet.record(rig.topic("samples"), i));
            }
        }
    }

    /** The first turn also lets the launcher build. */
    private static double fastest(int turns, String... command) throws IOException, InterruptedException {
        double seconds = Double.POSITIVE_INFINITY;
        for (int turn = 0; turn < turns; turn++) {
            seconds = Math.min(seconds, Timed.run("", command).seconds());
        }
        return seconds;
    }

    private static Path write(double[][] rows, int streams) throws IOException {
        Path file = Files.createTempFile("subspan-fleet", ".csv");
        try (Writer out = Files.newBufferedWriter(file)) {
            out.write("stream" + ",a,b,c,d,e,f,g,h".substring(0, 2 * rows[0].length) + "\n");
            for (int i = 0; i < rows.length; i++) {
                int stream = i % streams;
                out.write(Arrays.stream(rows[stream * (rows.length / streams) + i / streams])
                        .mapToObj(value -> Double.toString(Math.rint(value * 1e4) / 1e4))
                        .collect(Collectors.joining(",", "machine-" + stream + ",", "\n")));
            }
        }
        return file;
    }
}
