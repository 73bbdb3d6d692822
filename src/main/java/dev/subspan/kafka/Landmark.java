package dev.subspan.kafka;

import java.util.Objects;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/**
 * A record by which its log is known again. A broker without replicas can lose its tail in a crash and fill the same
 * offsets anew, with no change of epoch.
 */
public record Landmark(long offset, long timestamp, long checksum) {

    public static final Landmark NONE = new Landmark(-1, 0, 0);

    public static Landmark of(ConsumerRecord<byte[], byte[]> record) {
        var crc = new CRC32C();
        Stream.of(record.key(), record.value()).filter(Objects::nonNull).forEach(crc::update);
        return new Landmark(record.offset(), record.timestamp(), crc.getValue());
    }
}
