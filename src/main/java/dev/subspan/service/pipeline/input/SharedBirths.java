package dev.subspan.service.pipeline.input;

import dev.subspan.codec.live.Arrival;
import dev.subspan.codec.live.Intake;
import dev.subspan.codec.live.Origin;
import dev.subspan.codec.record.SparkplugMessage;
import dev.subspan.codec.state.Cbor;
import dev.subspan.codec.text.SafeText;
import dev.subspan.engine.Sample;
import dev.subspan.kafka.Directory;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Passes Sparkplug's births and deaths through the directory. Keyed by their MQTT topics they lie in other partitions than
 * their data, and a range of history is read without the records before it.
 */
public final class SharedBirths {

    private static final Logger LOG = LoggerFactory.getLogger(SharedBirths.class);

    /** Deaths have slots of their own after these, as another pipeline may write them. */
    private static final int BIRTH_SLOTS = 6;

    private static final int DEATH_SLOTS = 2;

    /**
     * The stored form.
     *
     * @param serial rises with each that a stream gets
     * @param time the payload's, or else the record's
     * @param received the record's time; 0 where an earlier release stored it
     */
    record Birth(long serial, Origin origin, long time, boolean death, byte[] payload, boolean ofNode, long received) {

        boolean isNodesDeath() {
            return death && ofNode;
        }
    }

    private SharedBirths() {}

    /** A record that is read again after a rollback is not published again. */
    public static void publish(Directory directory, String stream, ConsumerRecord<byte[], byte[]> record, int source) {
        Map<Integer, Birth> known = new HashMap<>();
        directory.births(stream).forEach((slot, bytes) -> known.put(slot, decode(bytes)));
        Birth birth = birth(
                record,
                source,
                1 + known.values().stream().mapToLong(Birth::serial).max().orElse(0));
        int first = birth.death ? BIRTH_SLOTS : 0;
        int slot = IntStream.range(first, first + (birth.death ? DEATH_SLOTS : BIRTH_SLOTS))
                .boxed()
                .min(Comparator.comparingLong(each -> known.containsKey(each) ? known.get(each).serial : 0))
                .orElseThrow();
        if (known.values().stream().noneMatch(each -> each.origin.equals(birth.origin) && each.time == birth.time)
                && !directory.publishBirth(stream, slot, Cbor.encode(birth))) {
            LOG.warn(
                    "a birth of stream {} is too large for the directory topic; raise its max.message.bytes",
                    SafeText.quoted(stream));
        }
    }

    /** The stored form of a record that is not published. */
    public static byte[] encode(ConsumerRecord<byte[], byte[]> record) {
        return Cbor.encode(birth(record, record.partition(), record.offset()));
    }

    /** The stored births and deaths of a stream, with the death of its edge node if that ended the latest session. */
    public static List<byte[]> bearingOn(String stream, Function<String, Collection<byte[]>> stored) {
        List<Birth> own =
                stored.apply(stream).stream().map(SharedBirths::decode).toList();
        List<Birth> node = stored.apply(SparkplugMessage.node(stream)).stream()
                .map(SharedBirths::decode)
                .toList();
        Optional<Birth> session =
                node.stream().filter(each -> !each.death).max(Comparator.comparingLong(Birth::serial));
        Stream<Birth> ended = node.stream()
                .filter(Birth::isNodesDeath)
                .filter(death ->
                        session.isEmpty() || SparkplugMessage.isSameSession(session.get().payload, death.payload))
                .filter(death -> Stream.concat(own.stream(), session.stream())
                        .noneMatch(birth -> !birth.death && birth.received > death.received))
                // The broker sends the death that the node left with it on connecting, whose time is therefore not that
                // of the death.
                .map(death -> session.isPresent() && death.time > session.get().time
                        ? death
                        : new Birth(
                                death.serial, death.origin, death.received, true, death.payload, true, death.received));
        return Stream.concat(own.stream().filter(each -> !each.isNodesDeath()), ended)
                .map(Cbor::encode)
                .toList();
    }

    public static void offer(Collection<byte[]> stored, RecordReader reader, Intake intake) {
        intake.offer(stored.stream()
                .map(SharedBirths::decode)
                .sorted(Comparator.comparingLong(Birth::time).thenComparingLong(Birth::serial))
                .flatMap(birth -> birth.death
                        ? Stream.of(Arrival.death(birth.time, birth.origin))
                        : reader.rowsOfBirth(birth.payload).stream()
                                .filter(row -> row.reading() instanceof Sample)
                                .map(row -> new Arrival(
                                        new Sample(null, birth.time, null, ((Sample) row.reading()).values()),
                                        row.pieces(),
                                        birth.origin)))
                .toList());
    }

    private static Birth birth(ConsumerRecord<byte[], byte[]> record, int source, long serial) {
        return new Birth(
                serial,
                new Origin(source, record.offset(), -1),
                Objects.requireNonNullElse(SparkplugMessage.sent(record.value()), record.timestamp()),
                SparkplugMessage.kind(record.key()) == SparkplugMessage.Kind.DEATH,
                record.value(),
                SparkplugMessage.isOfNode(record.key()),
                record.timestamp());
    }

    static Birth decode(byte[] bytes) {
        try {
            return Cbor.decode(bytes, 0, Birth.class);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
