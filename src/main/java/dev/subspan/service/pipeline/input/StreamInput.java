package dev.subspan.service.pipeline.input;

import dev.subspan.codec.instant.Plan;
import dev.subspan.codec.instant.Survey;
import dev.subspan.codec.live.Intake;
import dev.subspan.codec.mapping.ChannelMapper;
import dev.subspan.codec.mapping.ChannelSurvey;
import dev.subspan.codec.mapping.Mapping;
import dev.subspan.codec.record.OpcUa;
import dev.subspan.codec.record.RecordDecoder;
import dev.subspan.codec.record.SparkplugMessage;
import dev.subspan.codec.text.SafeText;
import dev.subspan.codec.text.TimeReader;
import dev.subspan.config.Settings;
import dev.subspan.engine.Reading;
import dev.subspan.engine.Sample;
import dev.subspan.kafka.Directory;
import dev.subspan.service.pipeline.support.Clock;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.record.TimestampType;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What lies between one stream's records and its model. */
public final class StreamInput {

    private static final Logger LOG = LoggerFactory.getLogger(StreamInput.class);

    private static final int LARGEST_KEPT = 1 << 14;

    public final Intake intake;
    public final ChannelMapper mapper;
    public final ChannelSurvey counters;

    private final String stream;
    private final Settings settings;
    private List<Map<Integer, byte[]>> births = List.of();
    private @Nullable OpcUaNames opcUaNames;
    private @Nullable ConsumerRecord<byte[], byte[]> latest;

    private final Consumer<String> notes;
    private byte @Nullable [] key;
    private long recordTime = ConsumerRecord.NO_TIMESTAMP;
    private long homeOffset = Long.MAX_VALUE;
    private long heardAt = Clock.now();
    private boolean toldOfLate;

    /** {@code samples} is how many the stream has had. */
    public StreamInput(String stream, InputState state, long samples, Settings settings) {
        notes = note -> LOG.info("stream {}: {}", SafeText.quoted(stream), Survey.inSettings(note));
        this.stream = stream;
        this.settings = settings;
        intake = new Intake(state.intake(), settings, notes);
        mapper = new ChannelMapper(state.channels());
        counters = new ChannelSurvey(mapper, samples, settings.forStream(stream), notes);
        key = state.key();
    }

    public InputState state() {
        return new InputState(intake.state(), mapper.state(), key);
    }

    /** The readings as its model would get them. Nothing is learned from them. */
    public List<Reading> preview(List<Reading> readings) {
        OpcUaNames names = opcUaNames;
        return new ChannelMapper(mapper.state())
                .filter(readings.stream()
                        .map(reading -> names != null && reading instanceof Sample sample ? names.of(sample) : reading)
                        .toList());
    }

    /** How the stream is read. Its form and its fields are those of one of its latest records, if it has had one since it was loaded. */
    public Mapping mapping(List<String> channels) {
        var mapping = new Mapping.Builder();
        if (latest != null) {
            var decoder = new RecordDecoder(settings, new TimeReader(settings), mapping::field);
            new RecordReader(decoder, settings).decode(latest);
            mapping.form(decoder.form());
        }
        mapping.join(intake.plan());
        mapping.channels(mapper.state());
        return mapping.build(channels.isEmpty() ? mapper.channels() : channels, settings);
    }

    /** Notes the first of some records of the stream. */
    public void heard(ConsumerRecord<byte[], byte[]> record, boolean atHome, long now) {
        key = record.key();
        latest = record.serializedValueSize() <= LARGEST_KEPT ? record : latest;
        recordTime = record.timestamp();
        homeOffset = atHome ? record.offset() : homeOffset;
        heardAt = now;
    }

    /** Gives the intake what is new among the births, if the stream's records are keyed by their MQTT topics. */
    public void offerBirths(Directory directory, RecordReader reader) {
        List<Map<Integer, byte[]>> now = SparkplugMessage.kind(key) == SparkplugMessage.Kind.DATA
                ? List.of(directory.births(stream), directory.births(SparkplugMessage.node(stream)))
                : births;
        if (!now.equals(births)) {
            births = now;
            SharedBirths.offer(
                    SharedBirths.bearingOn(
                            stream, name -> directory.births(name).values()),
                    reader,
                    intake);
        }
    }

    /** An instant under the names that its model has learned. */
    public Sample named(Sample instant, Supplier<List<String>> learned) {
        Plan plan = intake.plan();
        if (opcUaNames == null && plan != null && plan.naming().fields().contains(OpcUa.TAG)) {
            opcUaNames = new OpcUaNames(Stream.concat(learned.get().stream(), mapper.state().dropped().stream())
                    .toList());
        }
        return opcUaNames == null ? instant : opcUaNames.of(instant);
    }

    public void noteLate() {
        if (!toldOfLate) {
            toldOfLate = true;
            notes.accept("a reading came after its instant had closed, and counts from the next;"
                    + " subspan_late_readings_total counts them, and a wider input.interval takes them in");
        }
    }

    public boolean isQuiet(long now) {
        return now - heardAt >= intake.quietMillis();
    }

    /** A restore must meet a record of a stream that owes an answer, or it would not be loaded to give it. */
    public long firstNeeded() {
        return intake.isWaiting() ? homeOffset : Long.MAX_VALUE;
    }

    /** Stands for the records of a sample that is answered after them. */
    public ConsumerRecord<byte[], byte[]> standIn(TopicPartition id, long offset, byte[] value) {
        return new ConsumerRecord<>(
                id.topic(),
                id.partition(),
                offset,
                recordTime,
                TimestampType.CREATE_TIME,
                -1,
                -1,
                key,
                value,
                new RecordHeaders(),
                Optional.empty());
    }

    /** An instant without a time of its own has that of the stream's latest records. */
    public Sample timed(Sample sample) {
        return sample.timestamp() != null || recordTime < 0
                ? sample
                : new Sample(sample.id(), recordTime, sample.channels(), sample.values());
    }
}
