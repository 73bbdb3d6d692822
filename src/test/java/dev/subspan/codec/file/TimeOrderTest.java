package dev.subspan.codec.file;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What only the order of a file's times can settle. */
class TimeOrderTest {

    private static final ZoneId BERLIN = ZoneId.of("Europe/Berlin");

    @TempDir
    Path folder;

    @Test
    void aDateFarDownTheFileSettlesTheOrder() throws IOException {
        List<Long> times = times("2026-03-02T00:00:00Z", 1, 3000);
        times.add(Instant.parse("2026-03-13T00:00:00Z").toEpochMilli());
        assertThat(Read.text(folder, table(times, "MM/dd/yyyy HH:mm:ss", ZoneOffset.UTC))
                        .times())
                .isEqualTo(times);
    }

    @Test
    void aFileThatCannotSettleItSaysSo() throws IOException {
        Read read =
                Read.text(folder, table(times("2026-03-02T00:00:00Z", 1, 30), "MM/dd/yyyy HH:mm:ss", ZoneOffset.UTC));
        assertThat(read.times()).containsOnlyNulls();
        assertThat(read.said()).contains("2026-02-03 or 2026-03-02", "input.time-format");
    }

    @ParameterizedTest
    @CsvSource({"10, false", "900, false", "1800, false", "3600, false", "10, true", "900, true", "3600, true"})
    void anHourRepeatsAtAnyPaceAndInEitherDirection(int seconds, boolean newestFirst) throws IOException {
        List<Long> times = times("2026-10-24T20:00:00Z", seconds, 10 * 3600 / seconds);
        List<Long> written = new ArrayList<>(times);
        if (newestFirst) {
            Collections.reverse(written);
        }
        String table = table(written, "dd.MM.yyyy HH:mm:ss", BERLIN);
        assertThat(Read.text(folder, table, "input.timezone=" + BERLIN).times()).isEqualTo(times);
        long offset = (newestFirst ? 1 : 2) * 3_600_000L;
        assertThat(Read.text(folder, table).times())
                .isEqualTo(times.stream().map(time -> time + offset).toList());
    }

    @Test
    void aShuffledFileIsSortedOnDisk() throws IOException {
        List<Long> times = times("2026-03-16T00:00:00Z", 1, 120_000);
        List<Long> written = new ArrayList<>(times);
        Collections.shuffle(written, new Random(1));
        Read read = Read.text(folder, table(written, "yyyy-MM-dd HH:mm:ss", ZoneOffset.UTC));
        assertThat(read.times()).isEqualTo(times);
        assertThat(read.column(0))
                .isEqualTo(times.stream().mapToDouble(TimeOrderTest::value).toArray());
    }

    @Test
    void blocksArePutInTheirPlacesAndAResendIsNot() throws IOException {
        List<Long> times = times("2026-03-16T00:00:00Z", 1, 600);
        List<Long> swapped = new ArrayList<>(times);
        Collections.rotate(swapped, 200);
        assertThat(Read.text(folder, table(swapped, "yyyy-MM-dd HH:mm:ss", ZoneOffset.UTC))
                        .times())
                .isEqualTo(times);
        times.addAll(List.copyOf(times.subList(100, 300)));
        assertThat(Read.text(folder, table(times, "yyyy-MM-dd HH:mm:ss", ZoneOffset.UTC))
                        .times())
                .isEqualTo(times);
    }

    private static List<Long> times(String first, int seconds, int count) {
        return new ArrayList<>(LongStream.range(0, count)
                .mapToObj(i -> Instant.parse(first).toEpochMilli() + 1000L * seconds * i)
                .toList());
    }

    private static String table(List<Long> times, String pattern, ZoneId zone) {
        DateTimeFormatter format = DateTimeFormatter.ofPattern(pattern).withZone(zone);
        return times.stream()
                .map(time -> format.format(Instant.ofEpochMilli(time)) + "," + value(time))
                .collect(Collectors.joining("\n", "time,flow\n", "\n"));
    }

    private static double value(long time) {
        return time % 7919 / 4.0;
    }
}
