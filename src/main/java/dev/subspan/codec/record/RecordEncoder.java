package dev.subspan.codec.record;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.StreamWriteFeature;
import dev.subspan.engine.Reading;
import dev.subspan.engine.Sample;
import dev.subspan.engine.TrackPoint;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;

/** Writes readings as the JSON of the samples topic, with every bit of each value. One thread at a time may use it. */
public final class RecordEncoder {

    private final JsonFactory factory = JsonFactory.builder()
            .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
            .build();
    private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();

    public byte[] encode(String id, Reading reading) {
        bytes.reset();
        try (JsonGenerator json = factory.createGenerator(bytes)) {
            json.writeStartObject();
            json.writeStringField("id", id);
            Long time = reading.timestamp();
            if (time != null) {
                json.writeNumberField("timestamp", time);
            }
            if (reading instanceof Sample sample) {
                values(json, sample);
            } else if (reading instanceof TrackPoint point) {
                if (point.hasFrame()) {
                    json.writeNumberField("frame", point.frame());
                }
                json.writeStringField("track", point.track());
                json.writeFieldName(point.geographic() ? "lon" : "x");
                number(json, point.x());
                json.writeFieldName(point.geographic() ? "lat" : "y");
                number(json, point.y());
            }
            json.writeEndObject();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    private static void values(JsonGenerator json, Sample sample) throws IOException {
        List<String> names = sample.channels();
        if (names == null) {
            json.writeArrayFieldStart("values");
            for (double value : sample.values()) {
                number(json, value);
            }
            json.writeEndArray();
        } else {
            json.writeObjectFieldStart("values");
            for (int i = 0; i < names.size(); i++) {
                json.writeFieldName(names.get(i));
                number(json, sample.values()[i]);
            }
            json.writeEndObject();
        }
    }

    private static void number(JsonGenerator json, double value) throws IOException {
        if (Double.isNaN(value)) {
            json.writeNull();
        } else {
            json.writeNumber(value);
        }
    }
}
