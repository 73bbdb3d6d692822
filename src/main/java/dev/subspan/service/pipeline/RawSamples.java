package dev.subspan.service.pipeline;

import dev.subspan.codec.live.Intake;
import dev.subspan.config.InputSettings;
import dev.subspan.config.ServiceSettings;
import dev.subspan.config.Settings;
import dev.subspan.engine.Sample;
import dev.subspan.service.api.ApiException;
import dev.subspan.service.history.SampleDecoder;
import dev.subspan.service.pipeline.input.Arrivals;
import dev.subspan.service.pipeline.input.DecodedBatch;
import dev.subspan.service.pipeline.input.RecordReader;
import dev.subspan.service.pipeline.input.SharedBirths;
import dev.subspan.service.pipeline.input.StreamNames;
import java.util.Collection;
import java.util.List;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** Makes one stream's samples of records, as its pipeline does, joining readings into instants if they need it. */
public final class RawSamples implements SampleDecoder {

    private final String stream;
    private final RecordReader reader;
    private final StreamNames names;
    private final boolean keysNameStreams;
    private final Intake intake;
    private final Consumer<Sample> out;

    public RawSamples(String stream, Settings settings, Collection<byte[]> births, Consumer<Sample> out) {
        this.stream = stream;
        reader = new RecordReader(settings);
        this.out = out;
        names = new StreamNames(settings.get(ServiceSettings.SCOPE));
        keysNameStreams = !settings.isSet(InputSettings.STREAM_FIELD);
        intake = new Intake(Intake.State.FRESH, settings, note -> {});
        SharedBirths.offer(births, reader, intake);
    }

    @Override
    public void take(List<ConsumerRecord<byte[], byte[]>> fetched) {
        List<ConsumerRecord<byte[], byte[]>> left =
                fetched.stream().filter(this::mayBeOurs).toList();
        while (!left.isEmpty()) {
            List<ConsumerRecord<byte[], byte[]>> records = left;
            var batch = DecodedBatch.of(
                    records,
                    Long.MAX_VALUE,
                    DecodedBatch.FULL_SIZE,
                    i -> reader.decode(records.get(i)),
                    names,
                    DecodedBatch.Streams.UNKNOWN);
            if (batch.records.isEmpty()) {
                throw new ApiException(ApiException.Kind.UNAVAILABLE, String.valueOf(batch.unavailable()));
            }
            for (DecodedBatch.Group group : batch.groups()) {
                if (group.stream.equals(stream)) {
                    var arrivals =
                            new Arrivals(batch, group, reader, records.get(0).partition());
                    Intake.Step step = intake.take(group.readings, arrivals, Intake.Spread.ONE, false);
                    group.readings.stream()
                            .filter(reading -> step.passes && reading instanceof Sample)
                            .forEach(reading -> out.accept((Sample) reading));
                    release(step);
                }
            }
            left = records.subList(batch.records.size(), records.size());
        }
    }

    @Override
    public void finish() {
        release(intake.atEnd(true));
    }

    /** Most of a busy partition is other streams', which the key tells without decoding. */
    private boolean mayBeOurs(ConsumerRecord<byte[], byte[]> record) {
        return !keysNameStreams
                || record.key() == null
                || names.of(record.key(), null).equals(stream);
    }

    private void release(Intake.Step step) {
        step.released.forEach(released -> out.accept(released.sample()));
    }
}
