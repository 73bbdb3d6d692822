package dev.subspan.bench;

import dev.subspan.SharedData;
import dev.subspan.SharedData.Labelled;
import dev.subspan.engine.Streams;
import dev.subspan.kafka.TestKafka;
import dev.subspan.service.Feed;
import dev.subspan.sim.Pump;
import java.util.Arrays;
import java.util.Random;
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

    /** Four channels that stay at one of three levels for 100 to 500 rows, with a little noise. */
    static double[][] plainLevels(int count) {
        double[][] levels = {{0, 0, 0, 0}, {5, 2, 8, 1}, {10, 9, 3, 6}};
        Random random = new Random(1);
        double[][] rows = new double[count][];
        for (int i = 0, level = 0, left = 0; i < count; i++, left--) {
            if (left == 0) {
                level = (level + random.nextInt(1, levels.length)) % levels.length;
                left = random.nextInt(100, 501);
            }
            rows[i] = Arrays.stream(levels[level])
                    .map(value -> value + 0.2 * random.nextGaussian())
                    .toArray();
        }
        return rows;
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
