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
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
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

    /** The work of a reading grows with its stream's channels. So many values in all take a tenth of a second or so. */
    private static final int MOST_VALUES = 256 << 10;

    /** A narrow stream's reading takes about as long as one of this width. */
    private static final int LEAST_WIDTH = 16;

    /** What a batch needs to know of the streams. */
    public interface Streams {
        /** For a reader that has no models. */
        Streams UNKNOWN = new Streams() {};

        default Entry entry(String stream) {
            return Entry.NONE;
        }

        /** How many channels it has; 0 if that is not known. */
        default int width(String stream) {
            return 0;
        }
    }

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
        private int width;
        private int count;
        private @Nullable Group held;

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

        /** The map says why streams are stopped. */
        public void refuseAsStopped(Map<String, String> stopped) {
            refuse(Refusal.STOPPED, Objects.requireNonNull(stopped.get(stream)));
        }

        /** Its answers are the next of a group that has been through the model ahead of it. */
        public void answerFrom(Group earlier) {
            held = earlier;
        }

        public boolean isJoined() {
            return unjoined != null;
        }

        /** The reasons for the rows that could not be joined, by their places. They are then no longer among its answers. */
        public Map<Integer, String> takeUnjoined() {
            Map<Integer, String> refused = unjoined == null ? Map.of() : new TreeMap<>(unjoined);
            unjoined = unjoined == null ? null : Map.of();
            return refused;
        }

        /** Frees its readings, since its answers may wait long. */
        public void keepAnswersOnly() {
            readings.clear();
            places.clear();
        }

        /** How many answers have not been taken. */
        public int unanswered() {
            return count - taken;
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
            return held == null ? kind : held.kind;
        }

        /** The answer to each reading in turn, or null for a part of an instant. */
        public @Nullable Answer next() {
            int place = taken++;
            if (held != null) {
                return held.next();
            } else if (unjoined != null) {
                String reason = unjoined.get(place);
                return reason == null ? null : Answer.rejected(0, reason);
            }
            return refusal == null ? answers.get(place) : refusal;
        }
    }

    public final List<ConsumerRecord<byte[], byte[]>> records = new ArrayList<>();
    public final List<Decoded> decoded = new ArrayList<>();

    /** The group of each reading, in the records' order. */
    public final List<Group> order = new ArrayList<>();

    private final Map<String, Group> groups = new LinkedHashMap<>();
    private final StreamNames names;
    private final Streams streams;
    private final @Nullable String only;
    private @Nullable String unavailable;
    private int largest;
    private int entering;
    private long values;
    private boolean large;

    private DecodedBatch(StreamNames names, Streams streams, @Nullable String only) {
        this.names = names;
        this.streams = streams;
        this.only = only;
    }

    /**
     * Decodes records until one stream has so many readings, the streams that are not in memory count as so many, or it holds
     * the work of a turn.
     */
    public static DecodedBatch of(
            List<ConsumerRecord<byte[], byte[]>> from,
            long before,
            int size,
            IntFunction<Decoded> decoding,
            StreamNames names,
            Streams streams) {
        return new DecodedBatch(names, streams, null).fill(from, before, size, decoding);
    }

    /** As many of one stream's readings as a turn holds. The other streams' rows in its records are left out. */
    public static DecodedBatch ofOneStream(
            String stream,
            List<ConsumerRecord<byte[], byte[]>> from,
            long before,
            RecordReader reader,
            StreamNames names,
            Streams streams) {
        return new DecodedBatch(names, streams, stream).fill(from, before, LONGEST, i -> reader.decode(from.get(i)));
    }

    /** Whether it is one record that holds more work than a turn may. */
    public boolean isLarge() {
        return large;
    }

    /** Whether a stream has turned out to be wider than when its readings were added, as after it is loaded. */
    public boolean hasWidened() {
        long now = 0;
        for (Group group : groups.values()) {
            now += (long) group.count * Math.max(group.width, streams.width(group.stream));
        }
        return !large && now > 2L * MOST_VALUES;
    }

    public ConsumerRecord<byte[], byte[]> recordOf(Group group, int reading) {
        return records.get(group.places.get(reading).record);
    }

    /** How many records come before the one that holds a group's reading; all of them if it has fewer readings. */
    public int countRecordsBefore(Group group, int reading) {
        return reading < group.places.size() ? group.places.get(reading).record : records.size();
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

    private DecodedBatch fill(
            List<ConsumerRecord<byte[], byte[]>> from, long before, int size, IntFunction<Decoded> decoding) {
        for (ConsumerRecord<byte[], byte[]> record : from) {
            if (record.offset() >= before
                    || large
                    || values >= MOST_VALUES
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
            List<Row> rows = content instanceof Decoded.Readings readings ? readings.rows() : List.of();
            boolean tooMuch = rows.size() > 1 && valuesOf(record, rows) > MOST_VALUES;
            if (tooMuch && !records.isEmpty()) {
                break;
            }
            large = tooMuch;
            for (int i = 0; i < rows.size(); i++) {
                String stream = names.of(record.key(), rows.get(i).stream());
                if (only == null || only.equals(stream)) {
                    add(timed(rows.get(i).reading(), record), i, stream);
                }
            }
            records.add(record);
            decoded.add(content);
        }
        return this;
    }

    /** A stream gains the channels that its readings name, so many rows count as wide as all their names. */
    private long valuesOf(ConsumerRecord<byte[], byte[]> record, List<Row> rows) {
        Set<String> channels = new HashSet<>();
        long sum = 0;
        for (Row row : rows) {
            String stream = names.of(record.key(), row.stream());
            if (only == null || only.equals(stream)) {
                if (rows.size() > FULL_SIZE && row.reading() instanceof Sample sample && sample.channels() != null) {
                    channels.addAll(sample.channels());
                }
                sum += Math.max(widthOf(row.reading()), Math.max(channels.size(), streams.width(stream)));
            }
        }
        return sum;
    }

    private static int widthOf(Reading reading) {
        return Math.max(LEAST_WIDTH, reading instanceof Sample sample ? sample.values().length : 0);
    }

    private void add(Reading reading, int row, String stream) {
        Group group = groups.get(stream);
        if (group == null) {
            group = new Group(stream, records.size());
            group.named = Intake.isNamed(reading);
            group.width = streams.width(stream);
            groups.put(stream, group);
            entering += streams.entry(stream).readings;
        }
        group.width = Math.max(group.width, widthOf(reading));
        group.count++;
        values += group.width;
        group.readings.add(reading);
        group.places.add(new Place(records.size(), row));
        largest = Math.max(largest, group.readings.size());
        order.add(group);
    }

    /** How many of a group's readings are in records before an offset. */
    public int countBefore(Group group, long offset) {
        int count = 0;
        while (count < group.places.size()
                && records.get(group.places.get(count).record).offset() < offset) {
            count++;
        }
        return count;
    }
}
