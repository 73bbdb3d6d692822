package dev.subspan.codec.file;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.subspan.codec.record.RecordChecks;
import dev.subspan.codec.record.Row;
import dev.subspan.config.Settings;
import dev.subspan.config.UsageException;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.ValueSource;

class RowReaderTest {

    private final List<String> notes = new ArrayList<>();

    @ParameterizedTest
    @CsvFileSource(resources = "files.txt", delimiterString = " => ", quoteCharacter = '`')
    void eachFileGivesItsRows(String settings, String file, String expected) {
        byte[] bytes = file.replace('¶', '\n').replace('→', '\t').getBytes(UTF_8);
        String shown = show(bytes, settings.equals("-") ? new String[0] : settings.split(" "));
        if (expected.startsWith("error: ")) {
            assertThat(shown).startsWith("error: ").contains(expected.substring("error: ".length()));
        } else {
            assertThat(shown).isEqualTo(expected.replace('¶', '\n'));
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"UTF-8", "UTF-16", "UTF-16LE", "UTF-16BE", "x-UTF-16LE-BOM", "X-UTF-32LE-BOM", "windows-1252"})
    void everyUsualEncodingIsFound(String name) {
        Charset charset = Charset.forName(name);
        assertThat(show("°C;€\r\n1,5;2\r\n".getBytes(charset))).isEqualTo("{°C=1.5, €=2.0}");
        assertThat(show("{\"é€\":1}\r\n".getBytes(charset))).isEqualTo("{é€=1.0}");
        assertThat(show("// rows\r\n[\r\n{\"é€\":1}]".getBytes(charset))).isEqualTo("{é€=1.0}");
    }

    @Test
    void aGuessedCodePageIsToldAndCanBeOverruled() {
        byte[] polish = "a,ż\n1,2".getBytes(Charset.forName("windows-1250"));
        assertThat(show(polish, "file.encoding=windows-1250")).isEqualTo("{a=1.0, ż=2.0}");
        assertThat(notes).isEmpty();
        show(polish);
        assertThat(notes).containsExactly("f is not UTF-8, and is read as Windows-1252; --encoding names another");
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "windows-1252"})
    void theFirstLetterBeyondAsciiMayComeLate(String name) {
        String file = "site,a\n" + "Nord,1\n".repeat(20_000) + "Süd,2\n";
        Read read = Read.piped(file.getBytes(Charset.forName(name)), "input.stream-field=site");
        assertThat(read.rows().get(20_000).stream()).isEqualTo("Süd");
    }

    @Test
    void whatMayBeMisreadIsTold() {
        assertThat(Read.piped("{\"time\":46377.449074,\"a\":1}").said()).contains("'time'", "to excel");
        assertThat(Read.piped("time,a\n3880694800,1").said()).contains("'time'", "since 1904");
        assertThat(Read.piped("{\"columns\":[\"a\",\"b\"],\"data\":[" + "[1,2],".repeat(20) + "[1,2]]}")
                        .said())
                .contains("one sample of 42 values", "orient");
    }

    @Test
    void oneStrayByteLeavesTheRestOfALineAlone() {
        assertThat(show("\u00c3\u00a9,\u00b0\n1,2".getBytes(ISO_8859_1))).isEqualTo("{é=1.0, °=2.0}");
    }

    @Test
    void oneLineNamesAllThatIsLeftOut() {
        show("Title\nrow,time,site,a\n,,,m\n0,01/02/2026,n,1\n".getBytes(UTF_8));
        assertThat(notes)
                .containsExactly(
                        "f: passed over line 1, line 3 as a title or units",
                        "f: a date may be 2026-02-01 or 2026-01-02; set input.time-format (--time-format) to dmy or mdy; until then the rows have no times",
                        "f: left out 'row', 'site' as text, ids, labels or other times; --columns picks the channels");
    }

    @Test
    void textInAFieldOfNumbersIsTold() {
        assertThat(show("{\"a\":1,\"b\":2}\n{\"a\":\"broken\",\"b\":3}".getBytes(UTF_8)))
                .isEqualTo("{a=1.0, b=2.0} | {b=3.0}");
        assertThat(notes).singleElement().asString().startsWith("f line 2: left out 'a'");
    }

    @Test
    void whatTheHeadDidNotShowIsLearnedLater() {
        String file = "a;b;note\n" + "1;2;\n".repeat(600) + "1,5;2;oiled\n";
        Table table = TableBuilder.read(open(file.getBytes(UTF_8)), Settings.defaults());
        assertThat(table.channels()).containsExactly("a", "b");
        assertThat(table.rows()[600]).containsExactly(1.5, 2);
        assertThat(notes).singleElement().asString().contains("left out 'note'");
    }

    @Test
    void aTableLinesUpFieldsByNameAndPointsByTrack() {
        Table named =
                TableBuilder.read(open("{\"a\":1}\n{\"b\":2,\"a\":3}\n{\"b\":4}".getBytes(UTF_8)), Settings.defaults());
        assertThat(named.channels()).containsExactly("a", "b");
        assertThat(Arrays.deepToString(named.rows())).isEqualTo("[[1.0, NaN], [3.0, 2.0], [NaN, 4.0]]");

        Table tracks = TableBuilder.read(
                open("frame,track,x,y\n5,a,1,2\n3,b,3,4\n3,a,5,6".getBytes(UTF_8)), Settings.defaults());
        assertThat(tracks.channels()).containsExactly("x3", "y3", "x5", "y5");
        assertThat(Arrays.deepToString(tracks.rows())).isEqualTo("[[5.0, 6.0, 1.0, 2.0], [3.0, 4.0, NaN, NaN]]");
        assertThat(tracks.sampleOfRow()).containsExactly(0, 1, 0);

        assertThatThrownBy(() -> TableBuilder.read(open("[1,2]\n[3]".getBytes(UTF_8)), Settings.defaults()))
                .hasMessage("f line 2: earlier rows have 2 values, but this has 1");
    }

    @Test
    void gzipIsKnownByItsBytesAndMayHaveSeveralMembers() throws IOException {
        var zipped = new ByteArrayOutputStream();
        for (String part : List.of("a,b\n1,2\n", "3,4\n")) {
            try (var member = new GZIPOutputStream(zipped)) {
                member.write(part.getBytes(UTF_8));
            }
        }
        assertThat(show(zipped.toByteArray())).isEqualTo("{a=1.0, b=2.0} | {a=3.0, b=4.0}");
        assertThat(show(Arrays.copyOf(zipped.toByteArray(), 15))).contains("the packed data ends too soon");
    }

    @Test
    void megabytesOfEmptyLinesArePassedOver() {
        assertThat(show(("\n".repeat(3 << 20) + "a,b\n1,2").getBytes(UTF_8), "input.max-record-bytes=64"))
                .isEqualTo("{a=1.0, b=2.0}");
    }

    @Test
    void otherKindsOfFileAreNamed() {
        assertThat(show("PK\3\4....".getBytes(UTF_8))).contains("Excel workbook is damaged");
        assertThat(show(new byte[] {1, 2, 0, 0, 0, 3, 4, '\n'})).contains("not text");
    }

    @ParameterizedTest
    @ValueSource(strings = {"1,", "{\"a\":\"x", "{\n\"a\":\"x", "[[1,", "\"x"})
    void aLineWithoutEndIsRefusedSoon(String start) {
        byte[] first = start.getBytes(UTF_8);
        long[] given = {0};
        InputStream endless = new InputStream() {
            @Override
            public int read() {
                return given[0] < first.length ? first[(int) given[0]++] : given[0]++ < 100_000_000 ? '1' : -1;
            }
        };
        assertThatThrownBy(() -> RowReader.of("f", endless, Settings.defaults(), notes::add)
                        .next())
                .isInstanceOf(UsageException.class)
                .hasMessageContaining("long");
        assertThat(given[0]).isLessThan(10_000_000);
    }

    static String show(RowReader reader) {
        List<String> rows = new ArrayList<>();
        for (Row row = reader.next(); row != null; row = reader.next()) {
            rows.add(RecordChecks.show(row));
        }
        return String.join(" | ", rows);
    }

    private String show(byte[] file, String... settings) {
        try (RowReader reader = open(file, settings)) {
            return show(reader);
        } catch (UsageException e) {
            return "error: " + e.getMessage();
        }
    }

    private RowReader open(byte[] file, String... settings) {
        return RowReader.of("f", new ByteArrayInputStream(file), Settings.of(settings), notes::add);
    }
}
