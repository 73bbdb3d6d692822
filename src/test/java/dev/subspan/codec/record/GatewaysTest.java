package dev.subspan.codec.record;

import static org.assertj.core.api.Assertions.assertThat;

import dev.subspan.config.Settings;
import dev.subspan.engine.Sample;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Protobuf and Avro as their specifications and Debezium have them. */
class GatewaysTest {

    @AutoClose
    final FakeRegistry registry = Gateways.registry();

    private final RecordDecoder decoder = new RecordDecoder(Settings.of(registry.setting()));

    GatewaysTest() throws IOException {}

    @ParameterizedTest
    @CsvSource({
        "pb-decimal, flow temp, 0",
        "pb-edition, flow temp, 0",
        "pb-dbz-delete, after.flow after.temp, 2",
        "avro-decimals, flow amps volts temp, 0"
    })
    void eachGivesItsChannels(String name, String channels, int deletes) throws IOException {
        List<Decoded> all = Gateways.records(name).stream()
                .map(record -> decoder.decode(record.value()))
                .toList();
        assertThat(all).filteredOn(Decoded.Tombstone.class::isInstance).hasSize(deletes);
        assertThat(all).filteredOn(each -> !(each instanceof Decoded.Tombstone)).allSatisfy(each -> {
            assertThat(each).isInstanceOf(Decoded.Readings.class);
            Sample sample = (Sample) ((Decoded.Readings) each).rows().get(0).reading();
            assertThat(sample.channels()).containsExactly(channels.split(" "));
            assertThat(sample.values()[0]).matches(flow -> flow == 0 || (flow >= 12 && flow <= 13));
        });
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "edition = \"2023\"; message M { double a = 1; int32 b = 2; int32 c = 3 [features.field_presence = IMPLICIT]; reserved old; } | 1001 | {b=1.0, c=0.0}",
                "syntax = \"proto3\"; message M { repeated E s = 1; message E { option map_entry = true; string key = 1; int32 value = 2; } } | 0a030a016b | {s.k=0.0}",
                "syntax = \"proto3\"; message M { oneof one { int32 a = 1; int32 b = 2; } other.Unknown u = 3; } | 080110021a020801 | {b=2.0}",
                "syntax = \"proto2\"; message M { required uint64 a = 1; optional int32 b = 2 [default = 5]; } | 08ffffffffffffffffff01 | {a=1.8446744073709552E19}"
            })
    void presenceMapsAndOneofsAreAsSpecified(String schema, String hex, String shown) {
        registry.registerProtobuf("/schemas/ids/9", schema);
        assertThat(RecordChecks.show(decoder.decode(ProtobufTest.hex("0000000009 00" + hex))))
                .isEqualTo(shown);
    }
}
