package dev.subspan.service.edits;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import dev.subspan.kafka.Topic;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;

/**
 * The records of the edits topic, all in its first partition. An {@link Entry} is JSON under the key {@code KIND/NUMBER/STREAM}.
 * The baseline that an edit replaced is cut into records under {@code baseline/EDIT-CHUNK/STREAM}.
 */
final class EditRecords {

    /** The key of the record which says that what earlier releases stored has been taken over. */
    static final String MIGRATED = "migrated";

    private static final String BASELINE = "baseline";
    private static final Pattern KEY = Pattern.compile("([a-z]+)/(\\d{1,18})(?:-(\\d{1,9}))?/(.*)", Pattern.DOTALL);
    private static final ObjectMapper JSON = JsonMapper.builder()
            .defaultPropertyInclusion(JsonInclude.Value.construct(JsonInclude.Include.NON_NULL, null))
            .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
            .build();

    /** The parts of a key. */
    record Key(String kind, long number, int chunk, String stream) {
        boolean isOfBaseline() {
            return kind.equals(BASELINE);
        }
    }

    private EditRecords() {}

    static @Nullable Key parse(String key) {
        Matcher parts = KEY.matcher(key);
        return parts.matches()
                ? new Key(
                        parts.group(1),
                        Long.parseLong(parts.group(2)),
                        parts.group(3) == null ? 0 : Integer.parseInt(parts.group(3)),
                        parts.group(4))
                : null;
    }

    static Entry decode(byte[] value) throws IOException {
        Entry entry = JSON.readValue(value, Entry.class);
        if (entry == null
                || (entry instanceof Entry.Edit edit && (edit.request() == null || edit.findings() == null))) {
            throw new IOException("a part is missing");
        }
        return entry;
    }

    static ProducerRecord<byte[], byte[]> of(Topic topic, String stream, Entry entry) {
        try {
            return record(topic, entry.key() + "/" + stream, JSON.writeValueAsBytes(entry));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static List<ProducerRecord<byte[], byte[]>> ofBaseline(Topic topic, String stream, long edit, byte[] state) {
        int size = topic.maxBytes() / 2;
        List<ProducerRecord<byte[], byte[]>> chunks = new ArrayList<>();
        for (int from = 0; from < state.length; from += size) {
            byte[] chunk = Arrays.copyOfRange(state, from, Math.min(state.length, from + size));
            chunks.add(record(topic, baselineKey(stream, edit, chunks.size()), chunk));
        }
        return chunks;
    }

    static String baselineKey(String stream, long edit, int chunk) {
        return BASELINE + "/" + edit + "-" + chunk + "/" + stream;
    }

    static ProducerRecord<byte[], byte[]> record(Topic topic, String key, byte @Nullable [] value) {
        return new ProducerRecord<>(topic.name(), 0, key.getBytes(UTF_8), value);
    }
}
