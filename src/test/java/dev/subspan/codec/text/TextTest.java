package dev.subspan.codec.text;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import de.siegmar.fastcsv.reader.CsvReader;
import dev.subspan.codec.record.Decoded;
import dev.subspan.codec.record.RecordChecks;
import dev.subspan.codec.record.RecordDecoder;
import dev.subspan.codec.record.RecordEncoder;
import dev.subspan.codec.record.Row;
import dev.subspan.config.Settings;
import dev.subspan.engine.Sample;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.LongRange;

class TextTest {

    @Property(seed = "3", tries = 3000)
    void numbersHaveTheBitsThatJavaGivesThem(@ForAll long seed) {
        Random random = new Random(seed);
        double value = random.nextGaussian() * Math.pow(10, random.nextInt(30) - 15);
        String text = String.format(Locale.ROOT, "%." + random.nextInt(20) + "feE".charAt(random.nextInt(3)), value);
        byte[] line = (text + ";" + text.replace('.', ',')).getBytes(UTF_8);
        Cells cells = new Cells(';', 2);
        cells.split(line, 0, line.length, '.');
        assertThat((Object) cells.number(0)).isEqualTo(Double.valueOf(text));
        cells.split(line, 0, line.length, ',');
        assertThat((Object) cells.number(1)).isEqualTo(Double.valueOf(text));
        assertThat((Object) Numbers.written(text.replace('.', ','), ',')).isEqualTo(Double.valueOf(text));
    }

    @Property(seed = "4", tries = 300)
    void aTimeIsTheSameInEveryUnitAndZone(
            @ForAll @LongRange(min = 200_000_000_000L, max = 8_000_000_000_000L) long millis,
            @ForAll @IntRange(min = -48, max = 56) int quarterHours) {
        String iso = DateTimeFormatter.ISO_OFFSET_DATE_TIME.format(
                Instant.ofEpochMilli(millis).atOffset(ZoneOffset.ofTotalSeconds(900 * quarterHours)));
        String seconds = String.format(Locale.ROOT, "%d.%03d", millis / 1000, millis % 1000);
        assertThat(List.of(iso, "" + millis, millis + "999", millis + "999999"))
                .extracting(Times::parse)
                .containsOnly(millis);
        boolean since1904 = millis >= 3_300_000_000_000L && millis < 4_160_000_000_000L;
        assertThat(Times.parse(seconds))
                .isEqualTo(millis
                        + (since1904 ? Instant.parse("1904-01-01T00:00:00Z").toEpochMilli() : 0));
    }

    @Property(seed = "5", tries = 300)
    void whatIsSentIsWhatIsDecoded(@ForAll String id, @ForAll long bits) {
        double value = Double.isInfinite(Double.longBitsToDouble(bits)) ? 0 : Double.longBitsToDouble(bits);
        Sample sample = new Sample(id, 1797850000000L, List.of("time", "a \"b\""), new double[] {value, Double.NaN});
        Decoded decoded = new RecordDecoder(Settings.defaults()).decode(new RecordEncoder().encode(id, sample));
        assertThat(((Decoded.Readings) decoded).rows())
                .extracting(RecordChecks::show)
                .containsExactly(RecordChecks.show(new Row(sample, null, null)));
    }

    @Property(seed = "7", tries = 500)
    void textIsOneCellAndNoFormula(@ForAll String rest, @ForAll @IntRange(max = 7) int start) {
        String cell = SafeText.csvCell("=+-@\t\r \"".charAt(start) + rest);
        List<String> cells =
                CsvReader.builder().ofCsvRecord("x," + cell).iterator().next().getFields();
        assertThat(cells).hasSize(2);
        assertThat(cells.get(1)).doesNotContainPattern("^\\s*[=+@-]").doesNotContainPattern("\\p{Cntrl}");
    }

    @Example
    void textCannotStartALineOrMoveTheCursor() {
        assertThat(SafeText.line("a\nb\033[2J\u202e")).isEqualTo("a\\nb\\u001b[2J\\u202e");
    }
}
