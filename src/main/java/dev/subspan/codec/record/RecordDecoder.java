package dev.subspan.codec.record;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.subspan.config.InputSettings;
import dev.subspan.config.Settings;
import dev.subspan.engine.Sample;
import java.io.IOException;
import java.util.List;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** Turns records into readings. One thread at a time may use it. */
public final class RecordDecoder {

    private final JsonFactory json = new JsonFactory();
    private final int maxBytes;

    public RecordDecoder(Settings settings) {
        maxBytes = settings.get(InputSettings.MAX_RECORD_BYTES);
    }

    /** Never throws, whatever the bytes. */
    public Decoded decode(byte @Nullable [] value) {
        if (value == null) {
            return new Decoded.Tombstone();
        } else if (value.length > maxBytes) {
            return new Decoded.Refused("the record is larger than input.max-record-bytes");
        }
        try (JsonParser parser = json.createParser(value)) {
            String id = null;
            Long time = null;
            DoubleStream.Builder values = DoubleStream.builder();
            for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
                if (token.isScalarValue() && "id".equals(parser.currentName())) {
                    id = parser.getText();
                } else if (token.isNumeric() && "timestamp".equals(parser.currentName())) {
                    time = parser.getLongValue();
                } else if (token.isNumeric() || token == JsonToken.VALUE_NULL) {
                    values.add(token.isNumeric() ? parser.getDoubleValue() : Double.NaN);
                }
            }
            Sample sample = new Sample(id, time, null, values.build().toArray());
            return new Decoded.Readings(List.of(new Row(sample, null, null)));
        } catch (IOException e) {
            return new Decoded.Refused("not valid JSON");
        }
    }
}
