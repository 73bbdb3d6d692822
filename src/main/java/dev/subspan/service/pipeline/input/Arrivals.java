package dev.subspan.service.pipeline.input;

import dev.subspan.codec.live.Arrival;
import dev.subspan.codec.live.Origin;
import dev.subspan.codec.record.Decoded;
import dev.subspan.codec.record.Row;
import dev.subspan.engine.Sample;
import java.util.List;
import java.util.function.IntFunction;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.errors.TimeoutException;

/** A group's readings with their pieces and origins. Records are decoded again only as they are asked for. */
public final class Arrivals implements IntFunction<Arrival> {

    private final DecodedBatch batch;
    private final DecodedBatch.Group group;
    private final RecordReader reader;
    private final int source;

    private int decodedRecord = -1;
    private List<Row> rows = List.of();

    public Arrivals(DecodedBatch batch, DecodedBatch.Group group, RecordReader reader, int source) {
        this.batch = batch;
        this.group = group;
        this.reader = reader;
        this.source = source;
    }

    @Override
    public Arrival apply(int reading) {
        DecodedBatch.Place place = group.places.get(reading);
        boolean alone = batch.decoded.get(place.record()) instanceof Decoded.Readings all
                && all.rows().size() == 1;
        ConsumerRecord<byte[], byte[]> record = batch.records.get(place.record());
        if (place.record() != decodedRecord) {
            Decoded decoded = reader.decodeWithPieces(record);
            if (decoded instanceof Decoded.Unavailable waiting) {
                throw new TimeoutException(waiting.reason());
            }
            decodedRecord = place.record();
            rows = decoded instanceof Decoded.Readings readings ? readings.rows() : List.of();
        }
        return new Arrival(
                (Sample) group.readings.get(reading),
                place.row() < rows.size() ? rows.get(place.row()).pieces() : List.of(),
                new Origin(source, record.offset(), alone ? -1 : place.row()));
    }
}
