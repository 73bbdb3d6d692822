package dev.subspan.codec.record;

import dev.subspan.codec.text.BadInput;
import dev.subspan.codec.text.TimeReader;
import dev.subspan.config.Settings;
import dev.subspan.engine.Sample;
import dev.subspan.engine.TrackPoint;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.stream.Stream;
import org.apache.avro.Schema;

/** What holds for any bytes at all. Property tests call these, and a fuzzer can. The first byte picks the settings. */
public final class RecordChecks {

    private static final List<RecordDecoder> INFLUX = decoders(
            "input.format=influx",
            "input.format=influx input.stream-field=name,host input.include=a,ok,b*",
            "input.missing=-1,off");
    private static final List<RecordDecoder> CSV = decoders(
            "input.format=csv",
            "model.preset=tracking",
            "input.format=mot",
            "input.format=csv input.csv-columns=time,id,a,t input.max-channels=9",
            "input.format=csv file.decimal=comma");
    private static final List<RecordDecoder> JSON = decoders(
            "input.format=auto",
            "input.format=senml input.stream-field=bn",
            "input.format=json input.label-field=a input.include=b,c* input.max-channels=9");
    private static final List<Schema> SCHEMAS = Stream.of("""
                    {"type":"record","name":"A","fields":[{"name":"id","type":"string"},
                      {"name":"timestamp","type":{"type":"long","logicalType":"timestamp-micros"}},
                      {"name":"values","type":["null",{"type":"array","items":["null","double","float","int","string","boolean","bytes"]},
                        {"type":"map","values":["null","long"]}]}]}""", """
                    {"type":"record","name":"B","fields":[{"name":"next","type":["null","B"]},
                      {"name":"e","type":{"type":"enum","name":"E","symbols":["X","Y"]}},
                      {"name":"d","type":{"type":"bytes","logicalType":"decimal","precision":9,"scale":2}},
                      {"name":"f","type":{"type":"fixed","name":"F","size":3}},{"name":"t","type":"float"},
                      {"name":"tags","type":{"type":"map","values":"string"}},
                      {"name":"n","type":{"type":"array","items":{"type":"array","items":"null"}}}]}""", """
                    {"type":"array","items":"null"}""")
            .map(text -> new Schema.Parser().parse(text))
            .toList();
    private static final RowBuilder ROWS = new RowBuilder(
            Settings.of("input.max-channels=500"), new TimeReader(Settings.defaults()), (field, role) -> {});
    private static final TreeReader TREES = new TreeReader(ROWS);
    private static final ProtoSchema PROTO = new ProtoSchema();
    private static final RecordDecoder SPARKPLUG = new RecordDecoder(Settings.of("input.format=sparkplug"));
    private static final JsonForm JSON_FORM = new JsonForm(ROWS, false);

    static {
        PROTO.add(ProtobufTest.SCHEMA);
        SPARKPLUG.givePieces(true);
    }

    private RecordChecks() {}

    public static void protobuf(byte[] data) {
        try {
            ROWS.beginRecord();
            TREES.datum(ProtobufTree.read(PROTO.message(List.of(1, 0)), data, 1, data.length));
            if (ROWS.endRecord() instanceof Decoded.Readings readings) {
                readings.rows().forEach(RecordChecks::row);
            }
        } catch (BadInput e) {
            message(e.reason());
        } catch (IOException e) {
            message(e.getMessage());
        }
    }

    public static void sparkplug(byte[] data) {
        check(List.of(SPARKPLUG), data);
    }

    /** Good records of the two, to be damaged. */
    public static List<byte[]> protobufExamples() {
        Sparkplug metric =
                Sparkplug.born("flow", 1, Sparkplug.INT_16).intValue(7).quality(192);
        return List.of(
                ProtobufTest.hex(ProtobufTest.PUMP),
                Sparkplug.payload(
                        1_797_850_000_000L,
                        List.of(
                                metric,
                                Sparkplug.alias(2).member("a", 1),
                                Sparkplug.alias(3).value(2))));
    }

    public static void influx(byte[] data) {
        check(INFLUX, data);
    }

    public static void csv(byte[] data) {
        check(CSV, data);
    }

    public static void json(byte[] data) {
        check(JSON, data);
        // The short cut takes only what Jackson takes, and to the same rows.
        String cut = jsonRows(JSON_FORM::read, data);
        String full = jsonRows(JSON_FORM::readInFull, data);
        require(cut.equals(full), cut + " is not " + full);
    }

    private static String jsonRows(Form form, byte[] data) {
        try {
            ROWS.beginRecord();
            form.read(data, Math.min(1, data.length), data.length);
            return show(ROWS.endRecord());
        } catch (BadInput | IOException e) {
            return "refused";
        }
    }

    public static void avro(byte[] data) throws IOException {
        if (data.length == 0) {
            return;
        }

        try {
            ROWS.beginRecord();
            TREES.datum(
                    AvroTree.read(SCHEMAS.get(Math.floorMod(data[0], SCHEMAS.size())), "1", data, 1, data.length, 500));
            if (ROWS.endRecord() instanceof Decoded.Readings readings) {
                readings.rows().forEach(RecordChecks::row);
            }
        } catch (BadInput e) {
            message(e.reason());
        }
    }

    /** Values are finite or missing, and names are distinct. */
    public static void row(Row row) {
        if (row.reading() instanceof Sample sample) {
            require(sample.values().length > 0 && Arrays.stream(sample.values()).noneMatch(Double::isInfinite), row);
            require(
                    sample.channels() == null || new HashSet<>(sample.channels()).size() == sample.values().length,
                    row);
        } else if (row.reading() instanceof TrackPoint point) {
            require(
                    !Double.isInfinite(point.x())
                            && !Double.isInfinite(point.y())
                            && !point.track().isEmpty(),
                    row);
        }
    }

    /** A refusal is one short line. */
    public static void message(String text) {
        require(!text.isBlank() && text.length() < 1500 && text.chars().noneMatch(Character::isISOControl), text);
    }

    static String show(Decoded decoded) {
        return decoded instanceof Decoded.Readings readings
                ? String.join(
                        " | ", readings.rows().stream().map(RecordChecks::show).toList())
                : decoded instanceof Decoded.Refused refused ? "refused: " + refused.reason() : decoded.toString();
    }

    /** A row in few words, such as {@code id=a1 time=5 {flow=1.5, temp=NaN}}. */
    public static String show(Row row) {
        String about = part("stream", row.stream())
                + part("label", row.label())
                + part("id", row.reading().id())
                + part("time", row.reading().timestamp());
        if (row.reading() instanceof TrackPoint point) {
            return about + "frame=" + point.frame() + " track=" + point.track() + " (" + point.x() + ", " + point.y()
                    + ")";
        }
        Sample sample = (Sample) row.reading();
        if (sample.channels() == null) {
            return about + Arrays.toString(sample.values());
        }
        String[] pairs = new String[sample.values().length];
        Arrays.setAll(pairs, i -> sample.channels().get(i) + "=" + sample.values()[i]);
        return about + "{" + String.join(", ", pairs) + "}";
    }

    private static String part(String name, Object value) {
        return value == null ? "" : name + "=" + value + " ";
    }

    private static void check(List<RecordDecoder> decoders, byte[] data) {
        if (data.length == 0) {
            return;
        }
        RecordDecoder decoder = decoders.get(Math.floorMod(data[0], decoders.size()));
        byte[] record = Arrays.copyOfRange(data, 1, data.length);
        Decoded decoded = decoder.decode(record);
        if (decoded instanceof Decoded.Readings readings) {
            readings.rows().forEach(RecordChecks::row);
        } else if (decoded instanceof Decoded.Refused refused) {
            message(refused.reason());
        }
        // A restore decodes records again, and needs the same of them.
        String first = show(decoded);
        require(first.equals(show(decoder.decode(record))), first);
    }

    private static List<RecordDecoder> decoders(String... settings) {
        return Stream.of(settings)
                .map(each -> new RecordDecoder(Settings.of(each.split(" "))))
                .toList();
    }

    private static void require(boolean holds, Object about) {
        if (!holds) {
            throw new AssertionError(about);
        }
    }
}
