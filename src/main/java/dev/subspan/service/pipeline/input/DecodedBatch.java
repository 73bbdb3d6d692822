package dev.subspan.service.pipeline.input;

import dev.subspan.codec.live.Intake;
import dev.subspan.codec.record.Decoded;
import dev.subspan.codec.record.Row;
import dev.subspan.engine.Answer;
import dev.subspan.engine.Reading;
import dev.subspan.engine.Sample;
import dev.subspan.engine.TrackPoint;
import dev.subspan.service.metrics.Refusal;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/** A few consecutive records, decoded and sorted by stream, so that each model is called once for them all. */
public final class DecodedBatch {

    /** The most readings of one stream in a batch, but for those of its last record. */
    public static final int FULL_SIZE = 512;

    /** Streams that take turns make a batch up to so many times as long, or each model would be called for each sample. */
    private static final int MOST_STRETCH = 16;

    public static final int LONGEST = MOST_STRETCH * FULL_SIZE;

    /** What a stream must go through before its model can take readings, and as how many readings that counts. */
    public enum Entry {
        NONE(0),
        CREATION(1),
        LOADING(8);

        private final int readings;

        Entry(int readings) {
            this.readings = readings;
        }
    }

    /** Which of the batch's records a reading is in, and which of that record's rows it is. */
    record Place(int record, int row) {}

    /** One stream's readings, and what became of them. */
    public static final class Group {
        public final String stream;
        public final int firstRecord;
        public final List<Reading> readings = new ArrayList<>();
        final List<Place> places = new ArrayList<>();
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
    private int largest;
    private int entering;

    /** Decodes records until one stream has so many readings, or the streams that are not in memory count as so many. */
    public DecodedBatch(
            List<ConsumerRecord<byte[], byte[]>> from,
            long before,
            int size,
            IntFunction<Decoded> decoding,
            StreamNames names,
            Function<String, Entry> entries) {
        for (ConsumerRecord<byte[], byte[]> record : from) {
            if (record.offset() >= before
                    || Math.max(largest, entering) >= size
                    || Math.max(order.size(), records.size())
                            >= size * Math.min(MOST_STRETCH, Math.max(1, groups.size()))) {
                break;
            }
            Decoded content = decoding.apply(records.size());
            if (content instanceof Decoded.Unavailable waiting) {
                unavailable = waiting.reason();
                break;
            }
            if (content instanceof Decoded.Readings readings) {
                for (int i = 0; i < readings.rows().size(); i++) {
                    Row row = readings.rows().get(i);
                    add(timed(row.reading(), record), i, names.of(record.key(), row.stream()), entries);
                }
            }
            records.add(record);
            decoded.add(content);
        }
    }

    /** Leaves a group its readings from an offset on. */
    public void keepFrom(Group group, long offset) {
        int early = countBefore(group, offset);
        group.readings.subList(0, early).clear();
        group.places.subList(0, early).clear();
    }

    /** A group's readings from one offset on, and before another. */
    public List<Reading> readings(Group group, long from, long to) {
        return List.copyOf(group.readings.subList(countBefore(group, from), countBefore(group, to)));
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

    /** A sample or a position without a time of its own has its record's. */
    private static Reading timed(Reading reading, ConsumerRecord<byte[], byte[]> record) {
        if (reading instanceof TrackPoint point && !point.hasFrame() && point.timestamp() == null) {
            return new TrackPoint(
                    point.id(),
                    record.timestamp(),
                    point.frame(),
                    point.track(),
                    point.x(),
                    point.y(),
                    point.geographic());
        }
        return reading instanceof Sample sample && sample.timestamp() == null
                ? new Sample(sample.id(), record.timestamp(), sample.channels(), sample.values())
                : reading;
    }

    private void add(Reading reading, int row, String stream, Function<String, Entry> entries) {
        Group group = groups.get(stream);
        if (group == null) {
            group = new Group(stream, records.size());
            group.named = Intake.isNamed(reading);
            groups.put(stream, group);
            entering += entries.apply(stream).readings;
        }
        group.readings.add(reading);
        group.places.add(new Place(records.size(), row));
        largest = Math.max(largest, group.readings.size());
        order.add(group);
    }

    private int countBefore(Group group, long offset) {
        int count = 0;
        while (count < group.places.size()
                && records.get(group.places.get(count).record).offset() < offset) {
            count++;
        }
        return count;
    }
}
