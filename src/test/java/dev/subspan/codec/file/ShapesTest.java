package dev.subspan.codec.file;

import static org.assertj.core.api.Assertions.assertThat;

import dev.subspan.engine.TrackPoint;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** More shapes of one pump's readings. Each line of the table is a header, and a row with places for a reading's parts. */
class ShapesTest {

    private static final long START = 1_797_850_000_000L;
    private static final int INSTANTS = 120;
    private static final Read CLEAN = Read.file(Read.export("clean.csv"));

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            DateTime,TagName,Value,vValue,Quality,OPCQuality,wwTagKey,wwResolution | <iso>,<tag>,<v>,<v>,0,192,4<k>,1000
            tagid,intvalue,floatvalue,stringvalue,dataintegrity,t_stamp | 1<k>,,<v>,,192,<ms>
            id,_NAME,_NUMERICID,_VALUE,_TIMESTAMP,_QUALITY | <n>,<tag>,0,<v>,<iso>,192
            itemid,clock,value,ns | 2300<k>,<s>,<v>,<n>
            when,what,how_much | <iso>,<tag>,<v>
            time,name,value | <iso>,<tag>,<v> m<k>
            ,result,table,_start,_time,_value,_field,_measurement | ,,<k>,2026-01-01T00:00:00Z,<iso>,<v>,<tag>,pump
            | plant.<tag> <v> <s>
            | <tag>,host=a value=<v> <ms>000000
            | {"tst":"<iso>","topic":"p/<tag>","qos":0,"payloadlen":<k>,"payload":"<v>"}
            | {"topic":"<tag>","payload":<v>,"_msgid":"1e999<n>","timestamp":<ms>}
            | {"metric":"p","timestamp":<s>,"value":<v>,"tags":{"sensor":"<tag>"}}
            | [{"values":[<v>],"time":<s>.123,"interval":1.0,"plugin":"modbus","type_instance":"<tag>"}]
            | {"payload":{"propertyId":"<tag>","values":[{"timestamp":{"timeInSeconds":<s>},"value":{"doubleValue":<v>}}]}}
            | {"id":"e<s>","origin":<ms>,"readings":[{"id":"r<n>","origin":<ms>,"resourceName":"<tag>","value":"<v>"}]}
            | {"SequenceNumber":<n>,"Payload":{"<tag>":{"Value":<v>,"StatusCode":0,"SourceTimestamp":"<iso>"}}}
            """)
    void aReadingARow(String header, String row) throws IOException {
        StringBuilder file = new StringBuilder(header == null ? "" : header + "\n");
        for (int n = 0; n < 6 * INSTANTS; n++) {
            file.append(fill(
                            row.replace(
                                    "m<k>",
                                    List.of("rpm", "m3/h", "bar", "A", "K", "mm/s")
                                            .get(n % 6)),
                            n))
                    .append('\n');
        }
        assertThat(Read.text(folder, file).values()).isDeepEqualTo(Arrays.copyOf(CLEAN.values(), INSTANTS));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {"ts":<ms>,"data":{ | "<tag>":{"value":<v>,"quality":192} | }}
            {"timestamp":<ms>,"metrics":[ | {"alias":<k>,"datatype":10,"doubleValue":<v>} | ]}
            {"Messages":[{"MetaDataVersion":{"MajorVersion":1},"Timestamp":"<iso>","Payload":{ | "<tag>":{"Value":<v>,"StatusCode":0} | }}]}
            """)
    void allReadingsInARecordWithNumbersAboutThem(String before, String item, String after) throws IOException {
        StringBuilder file = new StringBuilder();
        for (int n = 0; n < 6 * INSTANTS; n++) {
            file.append(n % 6 == 0 ? fill(before, n) : ",")
                    .append(fill(item, n))
                    .append(n % 6 == 5 ? after + "\n" : "");
        }
        assertThat(Read.text(folder, file).values()).isDeepEqualTo(Arrays.copyOf(CLEAN.values(), INSTANTS));
    }

    @Test
    void oneBadValueAmongSeveralIsMissing() throws IOException {
        String row = "{\"ts\":%d,\"a\":{\"value\":1,\"quality\":%d},\"b\":{\"value\":2,\"quality\":192}}\n";
        Read read = Read.text(folder, row.formatted(START, 192) + row.formatted(START + 1000, 24));
        assertThat(read.sample(1).values()).containsExactly(Double.NaN, 2);
    }

    @Test
    void otherNumbersOfAReadingAreToldOf() throws IOException {
        StringBuilder file = new StringBuilder("time,tag,value,max\n");
        IntStream.range(0, 60).forEach(n -> file.append(fill("<iso>,<tag>,<v>,<v>1\n", n)));
        assertThat(Read.text(folder, file).said()).contains("left out 'max'", "--columns");
        assertThat(Read.text(folder, file, "input.include=value,max", "input.tag-field=tag")
                        .channels())
                .hasSize(12);
    }

    @Test
    void tagsThatAreSpelledAlmostAlikeAreToldOf() throws IOException {
        StringBuilder file = new StringBuilder("time,tag,value\n");
        IntStream.range(0, 60).forEach(n -> file.append(fill(n == 6 ? "<iso>,Speed,<v>\n" : "<iso>,<tag>,<v>\n", n)));
        assertThat(Read.text(folder, file).said()).contains("'speed', 'Speed' are spelled almost alike");
    }

    @Test
    void posesNeedNoColumnOfFrames() throws IOException {
        Read read = Read.text(folder, "a,a,a,b,b,b\nx,y,likelihood,x,y,likelihood\n1,2,1,3,4,1\n5,6,1,7,8,1\n");
        assertThat(read.rows().get(3).reading()).isEqualTo(new TrackPoint(null, null, 1, "b", 7, 8));
    }

    private static String fill(String text, int n) {
        long time = START + 1000L * (n / 6);
        return text.replace("<tag>", CLEAN.channels().get(n % 6))
                .replace("<v>", Double.toString(CLEAN.sample(n / 6).values()[n % 6]))
                .replace("<iso>", Instant.ofEpochMilli(time).toString())
                .replace("<ms>", Long.toString(time))
                .replace("<s>", Long.toString(time / 1000))
                .replace("<k>", Integer.toString(n % 6))
                .replace("<n>", Integer.toString(n));
    }
}
