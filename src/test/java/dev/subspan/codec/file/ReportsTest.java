package dev.subspan.codec.file;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.subspan.codec.record.RecordChecks;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.Instant;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.commons.compress.compressors.CompressorStreamFactory;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Files in the shapes that users have reported. */
class ReportsTest {

    private static final long START = Instant.parse("2026-03-16T06:00:00Z").toEpochMilli();

    @ParameterizedTest
    @CsvSource({
        "time-dmy.csv.gz, 400, 10",
        "time-us.csv.gz, 400, 10",
        "date-and-time.csv.gz, 400, 10",
        "event-rows.csv.gz, 400, 10",
        "newest-first.csv.gz, 1200, 1",
        "unsorted.csv.gz, 2000, 1",
        "on-off-unavailable.csv.gz, 800, 10"
    })
    void eachHasItsTimesInOrder(String name, int rows, int seconds) {
        Read read = Read.report(name);
        assertThat(read.times())
                .isEqualTo(LongStream.range(0, rows)
                        .mapToObj(i -> START + 1000 * seconds * i)
                        .toList());
        assertThat(read.said().toLowerCase(Locale.ROOT))
                .doesNotContainPattern("left out '(date|time)")
                .doesNotContain("passed over");
    }

    @ParameterizedTest
    @CsvSource({
        "newest-first.csv.gz, newest first",
        "unsorted.csv.gz, sorted by time",
        "ships.csv.gz, 'MMSI'' seems to name several machines'",
        "event-rows.csv.gz, are gaps",
        "unsigned.csv.gz, wraps below zero",
        "dst-long.csv.gz, input.timezone",
        "bad-date.csv.gz, taken as they come"
    })
    void aLineSaysWhatWasFound(String name, String words) {
        assertThat(Read.report(name).said()).contains(words);
    }

    @ParameterizedTest
    @CsvSource({"input.timezone=, 2026-10-25T00:00:00Z", "input.timezone=Europe/Berlin, 2026-10-24T22:00:00Z"})
    void aRepeatedHourKeepsItsInstants(String setting, Instant first) {
        assertThat(Read.report("dst-long.csv.gz", setting).times())
                .isEqualTo(LongStream.range(0, 360)
                        .mapToObj(i -> first.toEpochMilli() + 60_000 * i)
                        .toList());
    }

    @Test
    void aSwitchIsOneOrZeroAndUnavailableIsMissing() {
        Read read = Read.report("on-off-unavailable.csv.gz");
        assertThat(read.column(0))
                .isEqualTo(IntStream.range(0, 800).mapToDouble(i -> i / 200 % 2).toArray());
        assertThat(read.values()[250][1]).isNaN();
    }

    @Test
    void theWestIsNegative() {
        assertThat(Read.report("hemispheres.csv.gz").values()[0]).containsExactly(44.099914, -63.500049, 20.5);
    }

    @Test
    void powerBelowZeroGetsItsSignBack() {
        assertThat(Read.report("unsigned.csv.gz").column(0)).startsWith(-50, -52);
    }

    @Test
    void northIsAboutZero() {
        assertThat(Arrays.stream(Read.report("angle-north.csv.gz").column(1)))
                .allMatch(degrees -> Math.abs(degrees) < 45);
        assertThat(Read.report("angle-north.csv.gz", "input.angles=none").column(1))
                .contains(349.614);
    }

    @Test
    void aPositionWithoutAFixIsMissing() {
        assertThat(Read.report("no-fix.csv.gz").column(0))
                .startsWith(Double.NaN)
                .doesNotContain(0);
    }

    @Test
    void theDayEndsAtTwentyFour() {
        assertThat(Read.report("toa5-midnight.dat.gz").times().get(1))
                .isEqualTo(Instant.parse("2026-12-22T00:00:00Z").toEpochMilli());
    }

    @Test
    void aGpxTrackIsPositions() {
        Read read = Read.report("track.gpx.gz");
        assertThat(read.rows()).hasSize(60);
        assertThat(RecordChecks.show(read.rows().get(0)))
                .isEqualTo("time=" + START + " {lat=44.099914, lon=-63.500049}");
    }

    @ParameterizedTest
    @CsvSource({
        "shdr-pairs.txt.gz, 600, flow pressure power",
        "ua-metadata.jsonl.gz, 60, flow temp",
        "ua-status-object.jsonl.gz, 60, flow temp",
        "dbz-variable-scale.jsonl.gz, 60, after.flow after.temp",
        "pq-map.parquet, 40, sensors.flow sensors.temp",
        "pq-first-list-null.parquet, 40, acc.0 acc.1 flow"
    })
    void eachHasItsChannels(String name, int rows, String channels) {
        Read read = Read.report(name);
        assertThat(read.channels()).containsExactlyInAnyOrder(channels.split(" "));
        assertThat(read.rows()).hasSize(rows);
        if (channels.endsWith("flow temp") || channels.contains(".flow ")) {
            assertThat(Arrays.stream(read.column(0)).filter(flow -> !Double.isNaN(flow)))
                    .allMatch(flow -> flow >= 12 && flow <= 13.5);
        }
    }

    @Test
    void aBadStatusIsMissing() {
        assertThat(Read.report("ua-status-object.jsonl.gz").column(0)).startsWith(12.63, Double.NaN, Double.NaN);
    }

    @ParameterizedTest
    @ValueSource(strings = {"bzip2", "xz", "zstd", "lz4-framed"})
    void aPackedFileReadsAsThePlainOne(String packing) throws IOException {
        var packed = new ByteArrayOutputStream();
        try (var out = new CompressorStreamFactory().createCompressorOutputStream(packing, packed)) {
            out.write("a,b\n1,2\n".getBytes(UTF_8));
        }
        assertThat(Read.piped(packed.toByteArray()).values()).isDeepEqualTo(new double[][] {{1, 2}});
    }

    @Test
    void parquetsPagesMayBeInHadoopsFraming() throws IOException {
        byte[] page = "12.5,71;".repeat(50).getBytes(UTF_8);
        var packed = new ByteArrayOutputStream();
        try (var out = new io.airlift.compress.lz4.Lz4HadoopStreams().createOutputStream(packed)) {
            out.write(page);
        }
        BytesInput read = new ParquetPages(1 << 20)
                .getDecompressor(CompressionCodecName.LZ4)
                .decompress(BytesInput.from(packed.toByteArray()), page.length);
        assertThat(read.toInputStream().readAllBytes()).isEqualTo(page);
    }
}
