package dev.subspan.service.pipeline.input;

import dev.subspan.codec.live.Arrival;
import dev.subspan.codec.live.Origin;
import dev.subspan.codec.record.Decoded;
import dev.subspan.codec.record.Row;
import dev.subspan.engine.Sample;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.IntFunction;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.errors.TimeoutException;

/** A group's readings with their pieces and origins. Records are decoded again only as they are asked for. */
public final class Arrivals implements IntFunction<Arrival> {

    private record Place(int record, int row, int rows) {}

    private final DecodedBatch batch;
    private final DecodedBatch.Group group;
    private final RecordReader reader;
    private final int source;
    private final List<Place> places = new ArrayList<>();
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
        if (places.isEmpty()) {
            findPlaces();
        }
        // A replay leaves out the first readings.
        Place place = places.get(places.size() - group.readings.size() + reading);
        ConsumerRecord<byte[], byte[]> record = batch.records.get(place.record);
        if (place.record != decodedRecord) {
            Decoded decoded = reader.decodeWithPieces(record);
            if (decoded instanceof Decoded.Unavailable waiting) {
                throw new TimeoutException(waiting.reason());
            }
            decodedRecord = place.record;
            rows = decoded instanceof Decoded.Readings readings ? readings.rows() : List.of();
        }
        return new Arrival(
                (Sample) group.readings.get(reading),
                place.row < rows.size() ? rows.get(place.row).pieces() : List.of(),
                new Origin(source, record.offset(), place.rows == 1 ? -1 : place.row));
    }

    @SuppressWarnings("ReferenceEquality") // A group is one object.
    private void findPlaces() {
        Iterator<DecodedBatch.Group> order = batch.order.iterator();
        for (int i = 0; i < batch.records.size(); i++) {
            int count = batch.decoded.get(i) instanceof Decoded.Readings readings
                    ? readings.rows().size()
                    : 0;
            for (int row = 0; row < count; row++) {
                if (order.next() == group) {
                    places.add(new Place(i, row, count));
                }
            }
        }
    }
}
