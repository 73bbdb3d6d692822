package dev.subspan.codec.record;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.subspan.config.Settings;
import dev.subspan.engine.Sample;
import java.nio.ByteBuffer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;

class RecordDecoderTest {

    private final RecordDecoder decoder = new RecordDecoder(Settings.defaults());

    @ParameterizedTest
    @CsvFileSource(resources = "records.txt", delimiterString = " => ", quoteCharacter = '`')
    void eachRecordGivesItsRows(String settings, String record, String expected) {
        String shown = RecordChecks.show(decode(settings, record));
        if (expected.startsWith("refused: ")) {
            assertThat(shown).startsWith("refused: ").contains(expected.substring("refused: ".length()));
        } else {
            assertThat(shown).isEqualTo(expected);
        }
    }

    @Test
    void aRecordWithoutAValueIsATombstoneAndAnEmptyOneIsRefused() {
        assertThat(decoder.decode(null)).isEqualTo(new Decoded.Tombstone());
        assertThat(decoder.decode(new byte[0])).isEqualTo(new Decoded.Refused("the record is empty"));
    }

    @Test
    void theTimeOfTheKafkaRecordShowsASerialDate() {
        decoder.expect(1_797_850_002_000L);
        assertThat(show("{\"timestamp\":46377.449074,\"a\":1}")).isEqualTo("time=1797850000000 {a=1.0}");
        assertThat(show("{\"t\":46377.5,\"a\":1}")).isEqualTo("time=1797854400000 {a=1.0}");
        assertThat(show("{\"values\":[{\"id\":\"a\",\"v\":1,\"t\":46377.449074}]}"))
                .isEqualTo("time=1797850000000 {a=1.0}");
        assertThat(show("{\"t\":40000.5,\"a\":1}")).isEqualTo("{t=40000.5, a=1.0}");
    }

    @Test
    void markedTextIsRead() {
        assertThat(show("\ufeff{\"é\":1}".getBytes(UTF_8))).isEqualTo("{é=1.0}");
        assertThat(show("{\"é\":1}".getBytes(UTF_16))).isEqualTo("{é=1.0}");
        assertThat(show("[1,2]\0".getBytes(UTF_8))).isEqualTo("[1.0, 2.0]");
    }

    @Test
    void packedFloatsFollowTheByteOrderAndNeedTheSetting() {
        byte[] record = ByteBuffer.allocate(12)
                .putFloat(1.5f)
                .putFloat(Float.NaN)
                .putFloat(-999.9f)
                .array();
        Settings big = Settings.of("input.format=float32", "input.byte-order=big", "input.missing=-999.9");
        assertThat(RecordChecks.show(new RecordDecoder(big).decode(record))).isEqualTo("[1.5, NaN, NaN]");
        assertThat(RecordChecks.show(new RecordDecoder(Settings.of("input.format=float64")).decode(record)))
                .contains("12 bytes are not a whole number of 64-bit floats");
        assertThat(show(record)).contains("input.format");
    }

    @Test
    void samplesOfOneLayoutShareOneListOfNames() {
        Sample first = sample("{\"a\":1,\"b\":2}");
        sample("{\"b\":1}");
        assertThat(sample("{\"a\":3,\"b\":null}").channels()).isSameAs(first.channels());
    }

    @Test
    void limitsRefuseWithTheirNames() {
        assertThat(show(new byte[5 << 20])).contains("input.max-record-bytes");
        assertThat(show("{\"a\":".repeat(10_000))).contains("deeper than 32");
        assertThat(show("[" + "1,".repeat(100_000) + "1]")).contains("input.max-channels");
        assertThat(show("1,".repeat(100_000) + "1")).contains("input.max-channels");
        assertThat(show(IntStream.range(0, 101_000)
                        .mapToObj(i -> "\"f" + i + "\":\"x\"")
                        .collect(Collectors.joining(",", "{", "}"))))
                .contains("input.max-channels");
        assertThat(show("[1]".repeat(50_001))).contains("more than 50000 samples");
        assertThat(show("{\"" + "n".repeat(513) + "\":1}"))
                .contains("longer than 512")
                .hasSizeLessThan(200);
        assertThat(show("[" + "1".repeat(5000) + "]")).contains("too long");
        assertThat(show("{\"" + "n".repeat(500) + "\":[" + "1,".repeat(50_000) + "1]}"))
                .contains("fields' names");
        assertThat(show("[1,2]")).isEqualTo("[1.0, 2.0]");
    }

    @Test
    void aRecordThatIsTooWideIsRefusedEveryTime() {
        RecordDecoder narrow = new RecordDecoder(Settings.of("input.max-channels=9"));
        byte[] record = ("{\"a\":1,\"b\":[" + "\"x\",".repeat(150) + "1]}").getBytes(UTF_8);
        assertThat(narrow.decode(record)).isInstanceOf(Decoded.Refused.class).isEqualTo(narrow.decode(record));
    }

    private static Decoded decode(String settings, String record) {
        Settings chosen = settings.equals("-") ? Settings.defaults() : Settings.of(settings.split(" "));
        return new RecordDecoder(chosen).decode(record.replace('¶', '\n').getBytes(UTF_8));
    }

    private Sample sample(String record) {
        return (Sample) ((Decoded.Readings) decoder.decode(record.getBytes(UTF_8)))
                .rows()
                .get(0)
                .reading();
    }

    private String show(String record) {
        return show(record.getBytes(UTF_8));
    }

    private String show(byte[] record) {
        return RecordChecks.show(decoder.decode(record));
    }
}
