package dev.subspan.codec.record;

import static dev.subspan.codec.record.RecordChecks.show;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.subspan.config.Settings;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericRecordBuilder;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AvroTest {

    private static final String DOUBLES = "{\"type\":\"array\",\"items\":[\"null\",\"double\"]}";

    private final FakeRegistry registry = new FakeRegistry();
    private final RecordDecoder decoder = new RecordDecoder(
            Settings.of("input.format=avro", registry.setting(), "input.registry.credentials=user:secret"));
    private final byte[] good = FakeRegistry.framed(1, registry.register(1, DOUBLES), Arrays.asList(1.5, null));

    AvroTest() throws IOException {}

    @AfterEach
    void stop() {
        registry.close();
    }

    @Test
    void fieldsAreTreatedAsInJson() throws IOException {
        Schema schema = registry.register(2, """
                {"type":"record","name":"R","fields":[{"name":"id","type":"long"},
                  {"name":"taken","type":{"type":"long","logicalType":"timestamp-micros"}},
                  {"name":"built","type":{"type":"int","logicalType":"date"}},
                  {"name":"price","type":{"type":"bytes","logicalType":"decimal","precision":6,"scale":2}},
                  {"name":"ok","type":"boolean"},{"name":"note","type":["null","string"]},
                  {"name":"gap","type":["null","float"]},{"name":"acc","type":{"type":"array","items":"int"}},
                  {"name":"more","type":{"type":"map","values":"double"}}]}""");
        Object datum = new GenericRecordBuilder(schema)
                .set("id", 9007199254740993L)
                .set("taken", 1797850000123456L)
                .set("built", 20000)
                .set("price", ByteBuffer.wrap(new byte[] {(byte) 0xfb, 0x2e}))
                .set("ok", true)
                .set("note", "fine")
                .set("gap", null)
                .set("acc", List.of(-1, 2))
                .set("more", Map.of("k", 0.5))
                .build();
        assertThat(show(decoder.decode(FakeRegistry.framed(2, schema, datum))))
                .isEqualTo(
                        "id=9007199254740993 time=1797850000123 {price=-12.34, gap=NaN, acc.0=-1.0, acc.1=2.0, more.k=0.5}");
    }

    @Test
    void aSchemaIsFetchedOnceWithTheCredentials() {
        assertThat(show(decoder.decode(good))).isEqualTo("[1.5, NaN]");
        registry.status = 503;
        assertThat(show(decoder.decode(good))).isEqualTo("[1.5, NaN]");
        assertThat(registry.requests).containsExactly("/schemas/ids/1");
        assertThat(registry.authorization).isEqualTo("Basic dXNlcjpzZWNyZXQ=");
    }

    @ParameterizedTest
    @ValueSource(ints = {401, 404, 429, 500, 503})
    void aRegistryInTroubleCondemnsNoRecord(int status) {
        registry.status = status;
        assertThat(decoder.decode(good))
                .isInstanceOf(Decoded.Unavailable.class)
                .asString()
                .contains("status " + status)
                .doesNotContain("secret");
        registry.status = 200;
        assertThat(show(decoder.decode(good))).isEqualTo("[1.5, NaN]");
    }

    @Test
    void aRegistryThatIsDownCondemnsNoRecord() {
        registry.close();
        assertThat(decoder.decode(good)).isInstanceOf(Decoded.Unavailable.class);
    }

    @Test
    void anUnknownIdIsRefusedAndNotAskedForAgainAtOnce() {
        byte[] record = {0, 0, 0, 0, 9, 0};
        assertThat(show(decoder.decode(record))).isEqualTo("refused: schema 9 is not in the registry");
        decoder.decode(record);
        assertThat(registry.requests).hasSize(1);
    }

    @Test
    void referencesAreFollowedEvenIfSoftDeleted() {
        registry.answers.put("/subjects/inner/versions/2?deleted=true", """
                {"schema":"{\\"type\\":\\"record\\",\\"name\\":\\"I\\",\\"fields\\":[{\\"name\\":\\"a\\",\\"type\\":\\"int\\"}]}"}""");
        registry.answers.put("/schemas/ids/3", """
                {"schema":"{\\"type\\":\\"record\\",\\"name\\":\\"O\\",\\"fields\\":[{\\"name\\":\\"in\\",\\"type\\":\\"I\\"}]}",
                 "references":[{"name":"I","subject":"inner","version":2}]}""");
        assertThat(show(decoder.decode(new byte[] {0, 0, 0, 0, 3, 6}))).isEqualTo("{in.a=3.0}");
    }

    @ParameterizedTest
    @CsvSource({
        "7b7d, framing",
        "00000000010202, ends too soon",
        "000000000102000000, left over",
        "00000000010208, no choice 4",
        "0000000004feffffff07, ends too soon",
        "0000000005feffff7f, input.max-channels",
        "0000000006, is 'THRIFT'",
        "0000000007, not valid Avro",
        "0000000008, not valid Avro"
    })
    void badRecordsAndSchemasAreRefused(String hex, String reason) {
        registry.register(4, "\"string\"");
        registry.register(5, "{\"type\":\"array\",\"items\":\"null\"}");
        registry.answers.put("/schemas/ids/6", "{\"schemaType\":\"THRIFT\",\"schema\":\"message M {}\"}");
        registry.answers.put("/schemas/ids/7", "{\"schema\":\"{\"}");
        registry.answers.put("/schemas/ids/8", "{\"schema\":\"\\\"Undefined\\\"\"}");
        assertThat(show(decoder.decode(HexFormat.of().parseHex(hex))))
                .startsWith("refused")
                .contains(reason);
    }

    @Test
    void avroNeedsARegistry() {
        assertThatThrownBy(() -> new RecordDecoder(Settings.of("input.format=avro")))
                .hasMessageContaining("input.registry.url");
    }
}
