package dev.subspan.service.pipeline.input;

import dev.subspan.codec.live.Intake;
import dev.subspan.codec.record.Decoded;
import dev.subspan.engine.Answer;
import dev.subspan.engine.Reading;
import dev.subspan.engine.Sample;
import dev.subspan.service.metrics.Refusal;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.ToLongFunction;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/** A few consecutive records, decoded and sorted by stream, so that each model is called once for them all. */
public final class DecodedBatch {

    /** The most readings in a batch, but for those of its last record. */
    public static final int FULL_SIZE = 512;

    private static final int READINGS_PER_STREAM = 8;

    /** One stream's readings, and what became of them. */
    public static final class Group {
        public final String stream;
        public final int firstRecord;
        public final List<Reading> readings = new ArrayList<>();
        private List<Answer> answers = List.of();
        private Refusal kind = Refusal.REJECTED;
        private @Nullable Answer refusal;
        private @Nullable Map<Integer, String> unjoined;
        private boolean named;
        private int taken;

        Group(String stream, int firstRecord) {
            this.stream = stream;
            this.firstRecord = firstRecord;
        }

        public void answer(List<Answer> given) {
            answers = given;
        }

        public void refuse(Refusal why, String reason) {
            kind = why;
            refusal = Answer.rejected(0, reason);
        }

        /** Its rows are parts of instants, which have their own answers; but for these, by their places. */
        public void absorb(Map<Integer, String> refused) {
            unjoined = refused;
        }

        /** Whether its rows name their channels, as those that are joined do. */
        public boolean isNamed() {
            return named;
        }

        public Refusal kind() {
            return kind;
        }

        /** The answer to each reading in turn, or null for a part of an instant. */
        public @Nullable Answer next() {
            if (unjoined != null) {
                String reason = unjoined.get(taken++);
                return reason == null ? null : Answer.rejected(0, reason);
            }
            return refusal == null ? answers.get(taken++) : refusal;
        }
    }

    public final List<ConsumerRecord<byte[], byte[]>> records = new ArrayList<>();
    public final List<Decoded> decoded = new ArrayList<>();

    /** The group of each reading, in the records' order. */
    public final List<Group> order = new ArrayList<>();

    private final Map<String, Group> groups = new LinkedHashMap<>();
    private @Nullable String unavailable;

    /** Decodes records until it has so many readings, or an eighth as many streams, each of which may need loading. */
    public DecodedBatch(
            List<ConsumerRecord<byte[], byte[]>> from,
            long before,
            int size,
            IntFunction<Decoded> decoding,
            StreamNames names) {
        for (ConsumerRecord<byte[], byte[]> record : from) {
            if (record.offset() >= before
                    || Math.max(order.size(), records.size()) >= size
                    || groups.size() * READINGS_PER_STREAM >= size) {
                break;
            }
            Decoded content = decoding.apply(records.size());
            if (content instanceof Decoded.Unavailable waiting) {
                unavailable = waiting.reason();
                break;
            }
            if (content instanceof Decoded.Readings readings) {
                readings.rows().forEach(row -> add(timed(row.reading(), record), names.of(record.key(), row.stream())));
            }
            records.add(record);
            decoded.add(content);
        }
    }

    /** Leaves each group the readings from an offset on, which goes by its stream. */
    public void keepFrom(ToLongFunction<String> offset) {
        Map<Group, Integer> early = new HashMap<>();
        Iterator<Group> next = order.iterator();
        for (int i = 0; i < records.size(); i++) {
            int count = decoded.get(i) instanceof Decoded.Readings readings
                    ? readings.rows().size()
                    : 0;
            for (int row = 0; row < count; row++) {
                Group group = next.next();
                if (records.get(i).offset() < offset.applyAsLong(group.stream)) {
                    early.merge(group, 1, Integer::sum);
                }
            }
        }
        early.forEach((group, count) -> group.readings.subList(0, count).clear());
    }

    /** In the order of their first records. */
    public Collection<Group> groups() {
        return groups.values();
    }

    /** Why the record after these cannot be decoded yet. */
    @Nullable
    public String unavailable() {
        return unavailable;
    }

    /** A sample without a time of its own has its record's. */
    private static Reading timed(Reading reading, ConsumerRecord<byte[], byte[]> record) {
        return reading instanceof Sample sample && sample.timestamp() == null
                ? new Sample(sample.id(), record.timestamp(), sample.channels(), sample.values())
                : reading;
    }

    private void add(Reading reading, String stream) {
        Group group = groups.get(stream);
        if (group == null) {
            group = new Group(stream, records.size());
            group.named = Intake.isNamed(reading);
            groups.put(stream, group);
        }
        group.readings.add(reading);
        order.add(group);
    }
}
