package dev.subspan.service;

import dev.subspan.SharedData.Labelled;
import dev.subspan.codec.state.ModelFile;
import dev.subspan.config.Settings;
import dev.subspan.engine.Run;
import dev.subspan.engine.Sample;
import dev.subspan.engine.StreamModel;
import dev.subspan.kafka.Clients;
import dev.subspan.kafka.SeededStreams;
import dev.subspan.kafka.Summary;
import dev.subspan.kafka.TestKafka;
import dev.subspan.kafka.Topics;
import dev.subspan.sim.Pump;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.ProducerRecord;

/**
 * Streams of eight channels whose windows have long been full. They are copies of a few simulated pumps' models, taken at
 * evenly spread ages, and each goes on with its own pump's next samples.
 */
public final class MatureFleet {
    private static final int CHANNELS = 8;

    /** The samples that are kept of each pump past its oldest copy. A stream that needs more repeats them. */
    private static final int LATER_SAMPLES = 20_000;

    /** A model, and the records of its pump from its age on. */
    private record Copy(byte[] checkpoint, Summary summary, List<byte[]> later) {}

    private final List<Copy> copies = new ArrayList<>();
    private final byte[][] keys;
    private final int partitions;

    /** The pumps share the ages from the youngest to the oldest between them. Each sample takes some microseconds. */
    private MatureFleet(int streams, int partitions, int pumps, int copiesEach, int youngest, int oldest) {
        this.partitions = partitions;
        keys = IntStream.range(0, streams)
                .mapToObj(s -> TestKafka.bytes(name(s)))
                .toArray(byte[][]::new);
        int step = (oldest - youngest) / (pumps * copiesEach);
        for (int pump = 0; pump < pumps; pump++) {
            addCopies(Pump.healthy(pump + 1), youngest + pump * copiesEach * step, copiesEach, step);
        }
    }

    /** The ages cover one whole period of the full solves, so the fleet has its true share of those from the start. */
    public static MatureFleet of(int streams, int partitions) {
        int period = Run.DEFAULTS.solveEvery();
        return new MatureFleet(streams, partitions, 4, Math.min(64, (streams + 3) / 4), period, 2 * period);
    }

    /** For tests: a few copies of one pump, each just old enough to have a full window. */
    public static MatureFleet quick(int streams, int partitions) {
        int window = Run.DEFAULTS.window();
        return new MatureFleet(streams, partitions, 1, Math.min(4, streams), window + 1000, window + 5000);
    }

    public static String name(int stream) {
        return "machine-" + stream;
    }

    public int streams() {
        return keys.length;
    }

    public byte[] checkpoint(int stream) {
        return copy(stream).checkpoint;
    }

    /** Creates the settings' topics, and writes each stream's home and checkpoint there. No service may be running. */
    public void seed(TestKafka kafka, Settings settings) {
        Topics topics = Topics.ensure(settings, new Clients(settings, kafka.bootstrap()));
        for (int from = 0; from < keys.length; from += 100) {
            kafka.send(IntStream.range(from, Math.min(keys.length, from + 100))
                    .mapToObj(
                            s -> SeededStreams.records(topics, name(s), s % partitions, checkpoint(s), copy(s).summary))
                    .flatMap(List::stream)
                    .toList());
        }
    }

    /** The streams take turns, record by record. */
    public ProducerRecord<byte[], byte[]> record(String topic, int index) {
        int stream = index % keys.length;
        List<byte[]> later = copy(stream).later;
        return new ProducerRecord<>(
                topic, stream % partitions, keys[stream], later.get(index / keys.length % later.size()));
    }

    private Copy copy(int stream) {
        return copies.get(stream % copies.size());
    }

    private void addCopies(Pump pump, int firstAge, int count, int step) {
        double[][] rows = Stream.generate(() -> Arrays.stream(pump.next(), 0, CHANNELS)
                        .map(value -> Math.rint(value * 1e4) / 1e4)
                        .toArray())
                .limit(firstAge + (long) count * step + LATER_SAMPLES)
                .toArray(double[][]::new);
        List<byte[]> records = new Feed(new Labelled(rows, new int[rows.length]))
                .rows(firstAge, rows.length).stream().map(TestKafka::bytes).toList();
        StreamModel model = StreamModel.create(Run.DEFAULTS);
        for (int copy = 0, fed = 0; copy < count; copy++) {
            int age = firstAge + copy * step;
            model.acceptAndSolve(Arrays.stream(rows, fed, age).map(Sample::of).toList());
            model.drainEvents();
            model.drainSegments();
            fed = age;
            var summary = new Summary(0, model.nextId(), age, model.outline().clusters(), false);
            copies.add(new Copy(
                    ModelFile.encode(model.state()), summary, records.subList(age - firstAge, records.size())));
        }
    }
}
