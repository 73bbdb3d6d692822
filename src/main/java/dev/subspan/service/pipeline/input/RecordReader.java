package dev.subspan.service.pipeline.input;

import dev.subspan.codec.instant.Survey;
import dev.subspan.codec.record.Decoded;
import dev.subspan.codec.record.RecordDecoder;
import dev.subspan.codec.record.Row;
import dev.subspan.codec.record.SparkplugForm;
import dev.subspan.codec.record.SparkplugMessage;
import dev.subspan.codec.record.SparkplugMessage.Kind;
import dev.subspan.config.InputSettings;
import dev.subspan.config.ServiceSettings;
import dev.subspan.config.Settings;
import java.util.List;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;

/** Decodes Kafka's records, whose keys and headers may bear on their values. One thread at a time may use it. */
public final class RecordReader {

    private static final String SCHEMA_HEADER = "__value_schema_id";

    private final RecordDecoder decoder;
    private final boolean hasRegistry;
    private final boolean joins;
    private final StreamNames names;

    public RecordReader(Settings settings) {
        this(new RecordDecoder(settings), settings);
    }

    public RecordReader(RecordDecoder decoder, Settings settings) {
        this.decoder = decoder;
        hasRegistry = !settings.get(InputSettings.REGISTRY_URL).isEmpty();
        names = new StreamNames(settings.get(ServiceSettings.SCOPE));
        joins = Survey.mayApply(settings);
    }

    /** A sound birth gives nothing here, as it reaches its stream through {@link SharedBirths}. */
    public Decoded decode(ConsumerRecord<byte[], byte[]> record) {
        Kind kind = SparkplugMessage.kind(record.key());
        if (kind == Kind.CONTROL || kind == Kind.DEATH) {
            return new Decoded.Tombstone();
        }
        decoder.expect(record.timestamp());
        decoder.nameStreams(field -> names.of(record.key(), field));
        Header schema = hasRegistry ? record.headers().lastHeader(SCHEMA_HEADER) : null;
        Decoded decoded = decoder.decode(record.value(), record.topic(), schema == null ? null : schema.value());
        return kind == Kind.BIRTH && isShared(record) && decoded instanceof Decoded.Readings
                ? new Decoded.Tombstone()
                : decoded;
    }

    /** The same rows with their pieces, which takes several times as long. */
    public Decoded decodeWithPieces(ConsumerRecord<byte[], byte[]> record) {
        return withPieces(() -> decode(record));
    }

    /** Whether a record is a birth or a death that is keyed by its MQTT topic. */
    public boolean isShared(ConsumerRecord<byte[], byte[]> record) {
        Kind kind = SparkplugMessage.kind(record.key());
        return joins && (kind == Kind.BIRTH || kind == Kind.DEATH) && SparkplugForm.isBinary(record.value());
    }

    List<Row> rowsOfBirth(byte[] payload) {
        return withPieces(() -> decoder.decode(payload, "", null)) instanceof Decoded.Readings readings
                ? readings.rows()
                : List.of();
    }

    private Decoded withPieces(Supplier<Decoded> decoding) {
        decoder.givePieces(true);
        Decoded decoded = decoding.get();
        decoder.givePieces(false);
        return decoded;
    }
}
