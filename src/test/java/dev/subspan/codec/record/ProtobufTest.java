package dev.subspan.codec.record;

import static dev.subspan.codec.record.RecordChecks.show;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.subspan.config.Settings;
import java.io.IOException;
import java.util.HexFormat;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The registry's other forms, and the other ways to name a schema. */
class ProtobufTest {

    static final String SCHEMA = """
            syntax = "proto3";
            package plant;
            import "google/protobuf/timestamp.proto";
            import "google/protobuf/wrappers.proto";
            message Other { repeated float values = 1; }
            message Outer {
              enum Mode { OFF = 0; ON = 1; }
              message Pump {
                message Motor { sint32 torque = 1; uint32 rpm = 2; }
                int64 id = 1;
                google.protobuf.Timestamp taken = 2;
                double flow = 3;
                float idle = 4;
                optional double gap = 5;
                Motor motor = 6;
                repeated int32 acc = 7;
                map<string, double> more = 8;
                Mode mode = 9;
                google.protobuf.DoubleValue level = 10;
                oneof one { sfixed64 left = 11; fixed32 right = 12; }
                bool ok = 13;
              }
            }""";

    /** A pump, as {@code protoc --encode} writes it. */
    static final String PUMP =
            "088180808080808010120b089087a4d90610c0a9d33a190000000000002940320808051080d0acf30e3a0bffffff"
                    + "ffffffffffff0102420c0a016b11000000000000e03f4801520059f9ffffffffffffff6801";

    private static final String SHOWN =
            "id=9007199254740993 time=1797850000123 {flow=12.5, idle=0.0, motor.torque=-3.0,"
                    + " motor.rpm=4.0E9, acc.0=-1.0, acc.1=2.0, more.k=0.5, level=0.0, left=-7.0}";
    private static final String GUID = "00112233445566778899aabbccddeeff";

    @AutoClose
    final FakeRegistry registry = new FakeRegistry();

    private final RecordDecoder decoder = new RecordDecoder(Settings.of(registry.setting()));

    ProtobufTest() throws IOException {
        registry.registerProtobuf("/schemas/ids/1", SCHEMA);
    }

    @Test
    void fieldsAreTreatedAsInJsonAndAnUnsentZeroIsZero() {
        assertThat(show(decoder.decode(hex("0000000001 040200" + PUMP)))).isEqualTo(SHOWN);
        assertThat(show(decoder.decode(hex("0000000001 00 0a08 00004841 00008e42"))))
                .isEqualTo("[12.5, 71.0]");
    }

    @Test
    void aHeaderMayNameTheSchema() {
        registry.registerProtobuf("/schemas/guids/00112233-4455-6677-8899-aabbccddeeff", SCHEMA);
        registry.register(2, "{\"type\":\"array\",\"items\":\"int\"}");
        assertThat(show(decoder.decode(hex(PUMP), "t", hex("01" + GUID + "040200"))))
                .isEqualTo(SHOWN);
        assertThat(show(decoder.decode(hex("04020400"), "t", hex("0000000002"))))
                .isEqualTo("[1.0, 2.0]");
        assertThat(show(decoder.decode("[1,2]".getBytes(UTF_8), "t", null))).isEqualTo("[1.0, 2.0]");
    }

    @Test
    void importsAreFetched() {
        registry.registerProtobuf(
                "/subjects/m.proto/versions/3?deleted=true", "package a.b; message M { optional int32 x = 1; }");
        registry.answers.put("/schemas/ids/2", """
                {"schemaType":"PROTOBUF","schema":"package a; import \\"m.proto\\"; message O { optional b.M m = 1; }",
                 "references":[{"name":"m.proto","subject":"m.proto","version":3}]}""");
        assertThat(show(decoder.decode(hex("0000000002 00 0a020805")))).isEqualTo("{m.x=5.0}");
    }

    @Test
    void anIdMeansWhatItDoesInTheTopicsContext() {
        registry.registerProtobuf("/schemas/ids/1?subject=north-value", "message N { optional int32 n = 1; }");
        registry.registerProtobuf("/schemas/ids/1?subject=:.south:", "message S { optional int32 s = 1; }");
        byte[] record = hex("0000000001 00 0805");
        assertThat(show(decoder.decode(record, "north", null))).isEqualTo("{n=5.0}");
        assertThat(show(decoder.decode(record, "other", null))).contains("does not fit Protobuf schema 1");
        var south = new RecordDecoder(Settings.of(registry.setting(), "input.registry.context=.south"));
        assertThat(show(south.decode(record, "north", null))).isEqualTo("{s=5.0}");
    }

    @Test
    void jsonAfterASchemasIdIsReadWithOrWithoutARegistry() {
        registry.answers.put("/schemas/ids/3", "{\"schemaType\":\"JSON\",\"schema\":\"{}\"}");
        byte[] record = "\0\0\0\0\3{\"a\":1}".getBytes(UTF_8);
        assertThat(show(decoder.decode(record))).isEqualTo("{a=1.0}");
        assertThat(show(new RecordDecoder(Settings.defaults()).decode(record))).isEqualTo("{a=1.0}");
    }

    @ParameterizedTest
    @CsvSource({
        "0000000001 0212, no message at [9]",
        "0000000001 040200 19, does not fit",
        "0000000004 00, not valid Protobuf"
    })
    void badRecordsAndSchemasAreRefused(String record, String reason) {
        registry.registerProtobuf("/schemas/ids/4", "message {");
        assertThat(show(decoder.decode(hex(record)))).startsWith("refused").contains(reason);
    }

    static byte[] hex(String digits) {
        return HexFormat.of().parseHex(digits.replace(" ", ""));
    }
}
