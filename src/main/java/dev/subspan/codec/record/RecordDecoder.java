package dev.subspan.codec.record;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import dev.subspan.codec.text.BadInput;
import dev.subspan.codec.text.Limits;
import dev.subspan.codec.text.Role;
import dev.subspan.codec.text.SafeText;
import dev.subspan.codec.text.TimeReader;
import dev.subspan.config.Encodings;
import dev.subspan.config.InputSettings;
import dev.subspan.config.InputSettings.Format;
import dev.subspan.config.Settings;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Turns records into readings. What a record gives depends on no earlier record. One thread at a time may use it. */
public final class RecordDecoder {

    private final RowBuilder rows;
    private final int maxBytes;
    private final boolean namesCells;
    private final Format format;
    private final JsonForm json;
    private final Form shdr;
    private final Form influx;
    private final Form csv;
    private final Form sparkplug;
    private final @Nullable RegistryForm registry;
    private final @Nullable Form forced;
    private String form = "";

    /** @throws dev.subspan.config.UsageException if the settings do not fit together */
    public RecordDecoder(Settings settings) {
        this(settings, new TimeReader(settings), (field, role) -> {});
    }

    /** The listener hears what each field that is no channel was taken for. A channel is one that held text. */
    public RecordDecoder(Settings settings, TimeReader times, BiConsumer<String, Role> leftOut) {
        rows = new RowBuilder(settings, times, leftOut);
        maxBytes = settings.get(InputSettings.MAX_RECORD_BYTES);
        format = settings.get(InputSettings.FORMAT);
        namesCells = !settings.get(InputSettings.CSV_COLUMNS).isEmpty();
        json = new JsonForm(rows, format == Format.SENML);
        shdr = new ShdrForm(rows);
        influx = new InfluxForm(rows);
        csv = new CsvForm(rows, settings);
        sparkplug = new SparkplugForm(rows, maxBytes);
        boolean registered = format == Format.AVRO || format == Format.PROTOBUF || format == Format.JSON_SCHEMA;
        boolean hasUrl = !settings.get(InputSettings.REGISTRY_URL).isEmpty();
        registry = (registered && format != Format.JSON_SCHEMA) || (hasUrl && (registered || format == Format.AUTO))
                ? new RegistryForm(rows, json, settings)
                : null;
        forced = switch (format) {
            case AUTO -> null;
            case JSON, SENML -> json;
            case SHDR -> shdr;
            case INFLUX -> influx;
            case CSV, MOT -> csv;
            case AVRO, PROTOBUF, JSON_SCHEMA -> registry;
            case SPARKPLUG -> sparkplug;
            case FLOAT32 -> new PackedForm(rows, Float.BYTES, settings.get(InputSettings.BYTE_ORDER));
            case FLOAT64 -> new PackedForm(rows, Double.BYTES, settings.get(InputSettings.BYTE_ORDER));
        };
    }

    /** Whether rows get their {@link Row#pieces} from now on. A row of text alone is then a sample of no values. */
    public void givePieces(boolean wanted) {
        rows.wantsPieces = wanted;
    }

    /** Gives the time of the next record, which settles a date or an hour that can be read in two ways. */
    public void expect(long millis) {
        rows.times.expect(millis);
    }

    /** Says which stream the next record is of, given its {@code input.stream-field}. A fleet's preset may make it a scene. */
    public void nameStreams(Function<@Nullable String, String> streams) {
        rows.scenes.nameStreams(streams);
    }

    /** The form of the latest record, in words. */
    public String form() {
        return form;
    }

    /** A record of a topic, with the value of its header {@code __value_schema_id} if it has one. */
    public Decoded decode(byte @Nullable [] value, String topic, byte @Nullable [] schemaHeader) {
        if (registry != null) {
            registry.topic = topic;
            registry.header = schemaHeader;
        }
        return decode(value);
    }

    /** Never throws, whatever the bytes. */
    public Decoded decode(byte @Nullable [] value) {
        return value == null ? new Decoded.Tombstone() : decode(value, 0, value.length);
    }

    /** The same for a part of an array. */
    public Decoded decode(byte[] bytes, int from, int to) {
        try {
            if (to - from > maxBytes) {
                throw new BadInput("the record is " + Limits.tooLong(maxBytes).reason());
            }
            rows.beginRecord();
            if (forced != null && format.isBinary()) {
                read(forced, bytes, from, to);
            } else if (registry != null && (registry.header != null || RegistryForm.isFramed(bytes, from, to))) {
                read(registry, bytes, from, to);
            } else {
                readText(bytes, from, to);
            }
            return rows.endRecord();
        } catch (BadInput e) {
            return new Decoded.Refused(e.reason());
        } catch (SchemaRegistry.Unavailable e) {
            return new Decoded.Unavailable(SafeText.line(String.valueOf(e.getMessage())));
        } catch (JsonProcessingException e) {
            return new Decoded.Refused(Json.reason(e));
        } catch (IOException e) {
            return new Decoded.Refused("the record cannot be read: " + SafeText.quoted(String.valueOf(e.getMessage())));
        }
    }

    /** A record of a file that has been parsed already. Throws {@link BadInput} where the others refuse. */
    public Decoded decodeTree(JsonNode tree) {
        rows.beginRecord();
        json.read(tree);
        return rows.endRecord();
    }

    private void read(Form chosen, byte[] bytes, int from, int to) throws IOException {
        form = chosen.name();
        chosen.read(bytes, from, to);
    }

    private void readText(byte[] bytes, int from, int to) throws IOException {
        if (forced == null && to > from && SparkplugForm.mayStart(bytes[from])) {
            read(sparkplug, bytes, from, to);
            return;
        } else if (RegistryForm.framedJson(bytes, from, to) >= 0) {
            read(json, bytes, RegistryForm.framedJson(bytes, from, to), to);
            return;
        }

        boolean ascii = to - from < 2 || (bytes[from] > 0 && bytes[from + 1] != 0);
        Optional<Charset> marked = ascii || from > 0 ? Optional.empty() : Encodings.marked(bytes, to);
        if (marked.isPresent()) {
            String text = new String(bytes, 0, to, marked.get());
            byte[] plain = text.substring(text.startsWith("\ufeff") ? 1 : 0).getBytes(UTF_8);
            readUtf8(plain, 0, plain.length);
        } else {
            readUtf8(bytes, from, to);
        }
    }

    private void readUtf8(byte[] bytes, int from, int end) throws IOException {
        int to = end;
        // C programs send their strings' closing zero.
        while (to > from && (bytes[to - 1] == '\n' || bytes[to - 1] == '\r' || bytes[to - 1] == 0)) {
            to--;
        }
        int first = from;
        while (first < to && bytes[first] > 0 && Character.isWhitespace(bytes[first])) {
            first++;
        }
        if (first == to) {
            throw new BadInput("the record is empty");
        } else if (forced != null) {
            read(forced, bytes, from, to);
        } else if (bytes[first] == '{' || bytes[first] == '[') {
            read(json, bytes, from, to);
        } else if (isBinary(bytes, first, to)) {
            throw new BadInput(
                    "the record is not text; for Avro or Protobuf, set input.registry.url, and for packed floats, input.format");
        } else {
            String line = new String(bytes, first, Form.lineEnd(bytes, first, to) - first, ISO_8859_1);
            if (!namesCells && Nmea.recognises(line)) {
                throw Nmea.refusal();
            }
            boolean adapter =
                    !namesCells && (bytes[first] == '*' || line.indexOf('|') >= 0) && ShdrForm.recognises(line);
            read(adapter ? shdr : InfluxForm.recognises(bytes, first, to) ? influx : csv, bytes, from, to);
        }
    }

    private static boolean isBinary(byte[] bytes, int from, int to) {
        for (int at = from; at < Math.min(to, from + 64); at++) {
            if (bytes[at] >= 0 && bytes[at] < '\t') {
                return true;
            }
        }
        return false;
    }
}
