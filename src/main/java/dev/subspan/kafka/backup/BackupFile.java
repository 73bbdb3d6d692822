package dev.subspan.kafka.backup;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.SequenceWriter;
import com.fasterxml.jackson.databind.SerializationFeature;
import com.fasterxml.jackson.dataformat.cbor.databind.CBORMapper;
import dev.subspan.config.UsageException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.Consumer;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.jspecify.annotations.Nullable;

/** The stored form of a backup: a head and then the records, as a sequence of CBOR maps. Gzip's checksum covers it. */
final class BackupFile {

    static final int FORMAT = 1;

    private static final int BUFFER_BYTES = 64 << 10;
    private static final CBORMapper CBOR = CBORMapper.builder()
            .disable(SerializationFeature.FLUSH_AFTER_WRITE_VALUE)
            .build();

    /**
     * What a backup is of.
     *
     * @param subspanBackup the format
     * @param time when it was begun, in epoch milliseconds
     * @param group the consumer group, whose offsets the state topic has a copy of
     */
    record Head(int subspanBackup, long time, String group, int samplesPartitions, Map<Part, Integer> partitions) {}

    /** One record of a topic. */
    record Row(Part part, int partition, long timestamp, byte @Nullable [] key, byte @Nullable [] value) {}

    private BackupFile() {}

    /** Takes a {@link Head} and then {@link Row}s. Closing it closes the stream. */
    static SequenceWriter writer(OutputStream out) throws IOException {
        return CBOR.writer().writeValues(new GZIPOutputStream(out, BUFFER_BYTES));
    }

    /** Reads a file to its end. It is known to be whole only once this returns. */
    static Head read(Path file, Consumer<Row> each) {
        try (InputStream raw = Files.newInputStream(file);
                JsonParser parser = CBOR.createParser(new GZIPInputStream(raw, BUFFER_BYTES))) {
            JsonNode head = CBOR.readTree(parser);
            int format = head == null ? 0 : head.path("subspanBackup").asInt();
            if (format < 1) {
                throw new IOException("it has no head");
            } else if (format > FORMAT) {
                throw new UsageException(file + " has format " + format + ", from a later release; upgrade Subspan");
            }
            while (parser.nextToken() != null) {
                Row row = CBOR.readValue(parser, Row.class);
                each.accept(row);
            }
            return CBOR.treeToValue(head, Head.class);
        } catch (FileSystemException e) {
            throw UsageException.cannot("read", file, e);
        } catch (IOException e) {
            throw new UsageException(file + " is not a Subspan backup, or is damaged or cut short", e);
        }
    }
}
