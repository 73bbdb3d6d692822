package dev.subspan.cli;

import dev.subspan.codec.instant.Survey;
import dev.subspan.codec.live.Arrival;
import dev.subspan.codec.live.Intake;
import dev.subspan.codec.live.Origin;
import dev.subspan.codec.live.Released;
import dev.subspan.codec.mapping.ChannelMapper;
import dev.subspan.codec.mapping.ChannelSurvey;
import dev.subspan.codec.mapping.Mapping;
import dev.subspan.codec.record.Decoded;
import dev.subspan.codec.record.RecordDecoder;
import dev.subspan.codec.record.Row;
import dev.subspan.codec.text.SafeText;
import dev.subspan.codec.text.TimeReader;
import dev.subspan.config.KafkaSettings;
import dev.subspan.config.ServiceSettings;
import dev.subspan.config.Settings;
import dev.subspan.config.UsageException;
import dev.subspan.engine.Reading;
import dev.subspan.engine.Sample;
import dev.subspan.kafka.Causes;
import dev.subspan.kafka.Clients;
import dev.subspan.kafka.SetupException;
import dev.subspan.service.pipeline.input.DecodedBatch;
import dev.subspan.service.pipeline.input.RecordReader;
import dev.subspan.service.pipeline.input.SharedBirths;
import dev.subspan.service.pipeline.input.StreamNames;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.PartitionInfo;
import org.apache.kafka.common.TopicPartition;

/** Reads some of a topic's records as the service would, from outside its group. */
final class InspectedTopic {

    private static final Duration POLL = Duration.ofMillis(200);
    private static final int MOST_REASONS = 5;
    private static final long MOST_BYTES = 64 << 20;

    private final Settings settings;
    private final Inspection found;
    private final Mapping.Builder mapping = new Mapping.Builder();
    private final Map<String, List<Arrival>> streams = new LinkedHashMap<>();
    private final Map<String, List<byte[]>> births = new HashMap<>();
    private final Set<String> reasons = new HashSet<>();
    private final RecordDecoder decoder;
    private final RecordReader reader;
    private final StreamNames names;
    private long refused;
    private long skipped;

    InspectedTopic(Settings settings, Inspection found) {
        this.settings = settings;
        this.found = found;
        decoder = new RecordDecoder(
                settings,
                new TimeReader(settings) {
                    @Override
                    public void unreadable(String field, String text) {
                        found.note(
                                SafeText.quoted(field)
                                        + " cannot always be read as a time, and the record's own then counts; input.time-format takes dmy, mdy or a pattern");
                    }

                    @Override
                    public void mayBeSerial(String field) {
                        found.note(serialAdvice(field));
                    }
                },
                mapping::field);
        reader = new RecordReader(decoder, settings);
        names = new StreamNames(settings.get(ServiceSettings.SCOPE));
    }

    void read(String topic, int most, boolean latest) {
        String given = settings.get(KafkaSettings.BOOTSTRAP);
        String broker = given.isEmpty() ? "127.0.0.1:" + settings.get(KafkaSettings.BROKER_PORT) : given;
        Consumer<byte[], byte[]> consumer = new Clients(settings, broker).reader("inspect", 100);
        long count;
        try {
            count = fetch(consumer, topic, most, latest);
        } catch (KafkaException e) {
            throw new SetupException("cannot read " + topic + " at " + broker + ": " + Causes.of(e), e);
        } finally {
            consumer.close(CloseOptions.timeout(Duration.ZERO));
        }
        if (count == 0) {
            throw new UsageException("the topic " + topic + " holds no records");
        }
        streams.forEach(this::join);
        found.mapping(mapping.build(found.channels(), settings));
        found.note("read the " + (latest ? "latest " : "first ") + Messages.count(count, "record")
                + (refused == 0 ? "" : ", of which " + refused + " would be dead letters")
                + (skipped == 0 ? "" : "; " + skipped + " held no sample"));
    }

    /** Each partition gets an equal share, as far as it has records. */
    private long fetch(Consumer<byte[], byte[]> consumer, String topic, int most, boolean latest) {
        Duration patience = settings.get(ServiceSettings.START_TIMEOUT);
        List<PartitionInfo> all = consumer.partitionsFor(topic, patience);
        if (all.isEmpty()) {
            throw new UsageException("there is no topic " + SafeText.quoted(topic));
        }
        List<TopicPartition> ids = all.stream()
                .map(each -> new TopicPartition(topic, each.partition()))
                .toList();
        Map<TopicPartition, Long> starts = consumer.beginningOffsets(ids, patience);
        Map<TopicPartition, Long> ends = new HashMap<>(consumer.endOffsets(ids, patience));
        ends.entrySet().removeIf(end -> end.getValue() <= starts.getOrDefault(end.getKey(), 0L));
        long share = Math.max(1, most / Math.max(1, ends.size()));
        consumer.assign(List.copyOf(ends.keySet()));
        ends.replaceAll((id, end) -> {
            long from = Math.max(starts.getOrDefault(id, 0L), latest ? end - share : 0);
            consumer.seek(id, from);
            return Math.min(end, from + share);
        });
        long count = 0;
        long bytes = 0;
        long deadline = System.nanoTime() + patience.toNanos();
        while (!ends.isEmpty() && bytes < MOST_BYTES) {
            if (System.nanoTime() - deadline > 0) {
                throw new KafkaException("its records did not come in time");
            }
            for (ConsumerRecord<byte[], byte[]> record : consumer.poll(POLL)) {
                if (record.offset() < ends.getOrDefault(new TopicPartition(topic, record.partition()), 0L)) {
                    take(record);
                    count++;
                    bytes += Math.max(0, record.serializedValueSize());
                    deadline = System.nanoTime() + patience.toNanos();
                }
            }
            List<TopicPartition> done = ends.keySet().stream()
                    .filter(id -> consumer.position(id) >= ends.getOrDefault(id, 0L))
                    .toList();
            consumer.pause(done);
            done.forEach(ends::remove);
        }
        return count;
    }

    private void take(ConsumerRecord<byte[], byte[]> record) {
        Decoded plain = reader.decode(record);
        Decoded decoded = plain instanceof Decoded.Readings ? reader.decodeWithPieces(record) : plain;
        Origin origin = new Origin(record.partition(), record.offset(), -1);
        if (decoded instanceof Decoded.Readings readings) {
            mapping.form(decoder.form());
            for (Row row : readings.rows()) {
                String stream = names.of(record.key(), row.stream());
                if (row.reading() instanceof Sample sample) {
                    streams.computeIfAbsent(stream, name -> new ArrayList<>())
                            .add(new Arrival(sample, row.pieces(), origin));
                } else {
                    found.add(stream, row.reading());
                }
            }
        } else if (decoded instanceof Decoded.Refused refusal) {
            refuse(origin, refusal.reason());
        } else if (decoded instanceof Decoded.Unavailable waiting) {
            throw new SetupException(waiting.reason());
        } else if (reader.isShared(record)) {
            births.computeIfAbsent(names.of(record.key(), null), name -> new ArrayList<>())
                    .add(SharedBirths.encode(record));
        } else {
            skipped++;
        }
    }

    private void refuse(Origin origin, String reason) {
        refused++;
        if (reasons.size() < MOST_REASONS && reasons.add(reason)) {
            found.note("partition " + origin.source() + ", offset " + origin.offset() + ": " + reason);
        }
    }

    private void join(String stream, List<Arrival> rows) {
        boolean spans =
                rows.stream().map(row -> row.origin().source()).distinct().count() > 1;
        Intake intake = new Intake(Intake.State.FRESH, settings, found::note);
        if (births.containsKey(stream)) {
            SharedBirths.offer(
                    SharedBirths.bearingOn(stream, name -> births.getOrDefault(name, List.of())), reader, intake);
        }
        List<Reading> samples = new ArrayList<>();
        for (int from = 0; from < rows.size(); from += DecodedBatch.FULL_SIZE) {
            List<Arrival> batch = rows.subList(from, Math.min(rows.size(), from + DecodedBatch.FULL_SIZE));
            List<Reading> readings =
                    batch.stream().<Reading>map(Arrival::sample).toList();
            Intake.Step step = intake.take(readings, batch::get, spans ? Intake.Spread.MANY : Intake.Spread.ONE, false);
            samples.addAll(
                    step.passes
                            ? readings
                            : step.released.stream().map(Released::sample).toList());
            step.refused.forEach((place, reason) -> refuse(batch.get(place).origin(), reason));
            step.rejected.forEach((row, reason) -> refuse(row.origin(), reason));
        }
        while (intake.isWaiting()) {
            Intake.Step step = intake.atEnd(true);
            step.released.forEach(released -> samples.add(released.sample()));
            step.rejected.forEach((row, reason) -> refuse(row.origin(), reason));
        }
        mapping.join(intake.plan());
        var mapper = new ChannelMapper(ChannelMapper.State.NONE);
        new ChannelSurvey(mapper, 0, settings.forStream(stream), note -> found.note(Survey.inSettings(note)))
                .review(samples);
        mapping.channels(mapper.state());
        mapper.filter(samples).forEach(sample -> found.add(stream, sample));
    }
}
