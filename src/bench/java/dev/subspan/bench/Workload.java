package dev.subspan.bench;

import dev.subspan.SharedData;
import dev.subspan.SharedData.Labelled;
import dev.subspan.engine.Streams;
import dev.subspan.kafka.TestKafka;
import dev.subspan.service.Feed;
import dev.subspan.sim.Pump;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.ProducerRecord;

/** Streams that take turns, record by record. Each reads the same JSON rows from a place of its own. */
record Workload(String name, byte[][] keys, byte[][] rows) {
    static final int PARTITIONS = 4;

    private static final int FLEET_CHANNELS = 8;
    private static final int FLEET_ROWS = 200_000;

    /** Four streams that repeat the 45-channel activities in bouts. */
    static Workload wearers() {
        return of("four streams of 45 channels", 4, Streams.inBouts(SharedData.load("activities_p1.csv.gz"), 500, 1));
    }

    /** Simulated pumps, which change their regime about every 1,000 samples. */
    static Workload fleet(int streams) {
        String name = "%,d new streams of eight channels".formatted(streams);
        return of(name, streams, new Labelled(pumpRows(FLEET_ROWS), new int[FLEET_ROWS]));
    }

    static double[][] pumpRows(int count) {
        Pump pump = Pump.healthy(1);
        return Stream.generate(() -> Arrays.copyOf(pump.next(), FLEET_CHANNELS))
                .limit(count)
                .toArray(double[][]::new);
    }

    ProducerRecord<byte[], byte[]> record(String topic, int index) {
        int stream = index % keys.length;
        int row = (index / keys.length + stream * (rows.length / keys.length)) % rows.length;
        return new ProducerRecord<>(topic, stream % PARTITIONS, keys[stream], rows[row]);
    }

    private static Workload of(String name, int streams, Labelled data) {
        return new Workload(
                name,
                IntStream.range(0, streams)
                        .mapToObj(s -> TestKafka.bytes("machine-" + s))
                        .toArray(byte[][]::new),
                new Feed(data).all().stream().map(TestKafka::bytes).toArray(byte[][]::new));
    }
}
