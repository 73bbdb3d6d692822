package dev.subspan.service.pipeline.input;

import dev.subspan.codec.record.Decoded;
import dev.subspan.codec.record.RecordDecoder;
import dev.subspan.codec.record.SparkplugForm;
import dev.subspan.config.InputSettings;
import dev.subspan.config.Settings;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;

/** Decodes Kafka's records, whose keys and headers may bear on their values. One thread at a time may use it. */
public final class RecordReader {

    private static final String SCHEMA_HEADER = "__value_schema_id";

    private final RecordDecoder decoder;
    private final boolean hasRegistry;

    public RecordReader(Settings settings) {
        this(new RecordDecoder(settings), settings);
    }

    public RecordReader(RecordDecoder decoder, Settings settings) {
        this.decoder = decoder;
        hasRegistry = !settings.get(InputSettings.REGISTRY_URL).isEmpty();
    }

    public Decoded decode(ConsumerRecord<byte[], byte[]> record) {
        if (SparkplugForm.kind(record.key()) == SparkplugForm.Kind.SILENT) {
            return new Decoded.Tombstone();
        }
        decoder.expect(record.timestamp());
        Header schema = hasRegistry ? record.headers().lastHeader(SCHEMA_HEADER) : null;
        return decoder.decode(record.value(), record.topic(), schema == null ? null : schema.value());
    }

    /** The same rows with their pieces, which takes several times as long. */
    public Decoded decodeWithPieces(ConsumerRecord<byte[], byte[]> record) {
        decoder.givePieces(true);
        Decoded decoded = decode(record);
        decoder.givePieces(false);
        return decoded;
    }
}
