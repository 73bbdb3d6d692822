package dev.subspan.bench;

import dev.subspan.service.Assignment;
import dev.subspan.service.MatureFleet;
import dev.subspan.service.Node;
import dev.subspan.service.Rig;
import java.time.Duration;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;

/** A process answers more mature streams than its heap holds, is killed, and starts again. */
final class FleetSizing {

    static final String HEAD = """
            | Mature streams | Heap | In memory | Samples a second | After a kill: ready | All answered again |
            | --- | --- | --- | --- | --- | --- |""";

    private static final int PARTITIONS = 4;
    private static final Duration PATIENCE = Duration.ofHours(1);

    private FleetSizing() {}

    /** Each stream has a backlog of so many samples, and then one more. Throws unless each gets one answer. */
    static String measure(int streams, int mebibytes, int samplesEach) throws Exception {
        MatureFleet fleet = MatureFleet.of(streams, PARTITIONS);
        var java = List.of("@src/build/jvm.options", "-Xms" + mebibytes + "m", "-Xmx" + mebibytes + "m");
        int backlog = streams * samplesEach;
        try (Rig rig = new Rig("topics.partitions=" + PARTITIONS, "service.instance=bench")) {
            fleet.seed(rig.kafka, rig.settings());
            send(rig, fleet, 0, backlog);
            double rate;
            double inMemory;
            try (Node node = new Node(java, rig.assignmentsOf()).awaitReady()) {
                long began = System.nanoTime();
                awaitAnswers(node, backlog);
                rate = backlog / secondsSince(began);
                inMemory = node.metric("subspan_streams{state=\"active\"}");
            }
            send(rig, fleet, backlog, streams);
            long began = System.nanoTime();
            try (Node node = new Node(java, rig.assignmentsOf()).awaitReady()) {
                double ready = secondsSince(began);
                awaitAnswers(node, streams);
                double again = secondsSince(began);
                requireOneAnswerEach(rig, backlog + streams);
                return String.format(
                        Locale.ROOT,
                        "| %,d | %,d MiB | %,.0f | %,.0f | %.0f s | %.0f s |",
                        streams,
                        mebibytes,
                        inMemory,
                        rate,
                        ready,
                        again);
            }
        }
    }

    private static void awaitAnswers(Node node, int answers) {
        long began = System.nanoTime();
        while (node.awaitReady().metric("subspan_samples_total") < answers) {
            if (secondsSince(began) > PATIENCE.toSeconds()) {
                throw new IllegalStateException("the samples were not answered in time:\n" + node.log());
            }
            LockSupport.parkNanos(500_000_000);
        }
    }

    private static void requireOneAnswerEach(Rig rig, int samples) {
        Map<Integer, BitSet> offsets = new HashMap<>();
        List<Assignment> answers = rig.answers(samples);
        answers.forEach(answer ->
                offsets.computeIfAbsent(answer.partition(), any -> new BitSet()).set((int) answer.offset()));
        int distinct = offsets.values().stream().mapToInt(BitSet::cardinality).sum();
        if (answers.size() != samples || distinct != samples) {
            throw new IllegalStateException(
                    samples + " samples have " + answers.size() + " answers, for " + distinct + " of them");
        }
    }

    private static void send(Rig rig, MatureFleet fleet, int first, int count) {
        try (var producer = rig.kafka.producer()) {
            for (int i = first; i < first + count; i++) {
                producer.send(fleet.record(rig.topic("samples"), i));
            }
        }
    }

    private static double secondsSince(long nanos) {
        return (System.nanoTime() - nanos) / 1e9;
    }
}
