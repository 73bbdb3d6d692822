package dev.subspan.codec.file;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class InstantsTest {

    private static final long START = 1_797_850_000_000L;
    private static final int TAGS = 4;

    @TempDir
    Path folder;

    private final Random random = new Random(1);

    /** Where a tag's reading lies after its scan's start, in milliseconds; negative for none. */
    private interface Timing {
        long of(int scan, int tag);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 30, 300, 600})
    void jitterAboutTheFullSecondPartsNoScan(int spread) throws IOException {
        List<String> lines = lines(600, (scan, tag) -> 1000 - spread / 2 + random.nextInt(spread + 1));
        assertThat(Read.text(folder, csv(lines)).values()).isDeepEqualTo(expected(600));
        assertThat(Read.piped(csv(lines)).values()).isDeepEqualTo(expected(600));
        if (spread < 500) {
            assertThat(Read.text(folder, csv(lines), "input.interval=1s").values())
                    .isDeepEqualTo(expected(600));
        }
    }

    @Test
    void aScanMayTakeItsWholePeriod() throws IOException {
        assertThat(Read.text(folder, csv(lines(300, (scan, tag) -> 250L * tag))).values())
                .isDeepEqualTo(expected(300));
    }

    @Test
    void aSlowTagIsHeldForAsLongAsTheSettingSays() throws IOException {
        String file = csv(lines(100, (scan, tag) -> tag == 3 && scan % 10 != 0 ? -1 : 0));
        assertThat(Read.text(folder, file).values()[19])
                .containsExactly(value(19, 0), value(19, 1), value(19, 2), value(10, 3));
        double[][] brief = Read.text(folder, file, "input.hold=2s").values();
        assertThat(brief).hasNumberOfRows(100);
        assertThat(brief[12][3]).isEqualTo(value(10, 3));
        assertThat(brief[13][3]).isNaN();
    }

    @Test
    void aWiderIntervalTakesEachTagsLastValue() throws IOException {
        Read read = Read.text(folder, csv(lines(100, (scan, tag) -> 0)), "input.interval=10s");
        assertThat(read.rows()).hasSize(10);
        assertThat(read.values()[1]).isEqualTo(expected(100)[19]);
        assertThat(read.sample(1).timestamp()).isEqualTo(START + 10_000);
    }

    @Test
    void aFileMayBeInAnyOrderAndLongerThanASortedRun() throws IOException {
        List<String> lines = lines(70_000, (scan, tag) -> tag);
        Collections.shuffle(lines, random);
        assertThat(Arrays.deepEquals(Read.text(folder, csv(lines)).values(), expected(70_000)))
                .isTrue();
    }

    @ParameterizedTest
    @ValueSource(ints = {12_000, 25_000})
    void aLongPipeThatIsSortedByTagIsRefused(int scans) {
        List<String> lines = lines(scans * 5, (scan, tag) -> scan < scans || tag > 1 ? 0 : -1);
        Collections.sort(lines);
        assertThatThrownBy(() -> Read.piped(csv(lines))).hasMessageContaining("as a file");
    }

    @Test
    void aClockThatIsSlowerThanTheReadingsLosesNone() throws IOException {
        List<String> lines = new ArrayList<>();
        for (int tag = 0; tag < TAGS; tag++) {
            for (int scan = 0; scan < 200; scan++) {
                lines.add("t" + tag + "," + (START / 1000 + scan / 10) + "," + value(scan, tag));
            }
        }
        assertThat(Read.text(folder, csv(lines)).values()).isDeepEqualTo(expected(200));
    }

    @Test
    void readingsThatAreSentTwiceCountOnce() throws IOException {
        List<String> lines = lines(50, (scan, tag) -> 0);
        lines.addAll(List.copyOf(lines));
        assertThat(Read.text(folder, csv(lines)).values()).isDeepEqualTo(expected(50));
    }

    @Test
    void flatRecordsOfWhatChangedAreHeldButDropoutsAreNot() throws IOException {
        StringBuilder changes = new StringBuilder();
        StringBuilder dropouts = new StringBuilder();
        int[] last = {-1, -1, -1};
        double[][] truth = new double[400][];
        for (int scan = 0; scan < truth.length; scan++) {
            changes.append("{\"ts\":").append(START + 1000L * scan);
            dropouts.append("{\"ts\":").append(START + 1000L * scan);
            for (int tag = 0; tag < last.length; tag++) {
                int value = tag == 0 ? scan % 7 : random.nextInt(3);
                String field = ",\"c" + tag + "\":" + value;
                changes.append(value == last[tag] ? "" : field);
                dropouts.append(tag > 0 && random.nextInt(5) < 2 ? "" : field);
                last[tag] = value;
            }
            changes.append("}\n");
            dropouts.append("}\n");
            truth[scan] = IntStream.of(last).asDoubleStream().toArray();
        }
        assertThat(Read.text(folder, changes).values()).isDeepEqualTo(truth);
        Read lossy = Read.text(folder, dropouts);
        assertThat(lossy.values())
                .isDeepEqualTo(Read.text(folder, dropouts, "input.join=no").values());
        assertThat(lossy.said()).contains("--join yes");
    }

    @Test
    void aNameThatStaysForAWhileIsNoTagAndIsToldOf() throws IOException {
        List<String> lines = IntStream.range(0, 900)
                .mapToObj(scan -> "run" + scan / 150 % 3 + "," + (START + 1000L * scan) + "," + value(scan, 0))
                .toList();
        Read read = Read.text(folder, csv(lines));
        assertThat(read.rows()).hasSize(900);
        assertThat(read.channels()).containsExactly("value");
        assertThat(read.said()).contains("'tag' changes", "--tag-column");
    }

    @Test
    void machinesThatShareAFileAreToldOf() throws IOException {
        StringBuilder file = new StringBuilder("time,machine,a,b\n");
        IntStream.range(0, 60).forEach(i -> file.append(START + i / 2 * 1000L + ",m" + i % 2 + "," + i % 7 + ",2\n"));
        Read read = Read.text(folder, file);
        assertThat(read.rows()).hasSize(60);
        assertThat(read.said()).contains("differ in 'machine'", "--stream-column");
        assertThat(Read.text(folder, file, "input.stream-field=machine").said()).doesNotContain("differ");
        assertThat(Read.text(folder, file, "input.tag-field=machine").channels())
                .containsExactly("m0.a", "m0.b", "m1.a", "m1.b");
    }

    @Test
    void tooManyTagsAreRefused() {
        List<String> lines = IntStream.range(0, 15_000)
                .mapToObj(i -> "t" + i + "," + START + ",1")
                .toList();
        assertThatThrownBy(() -> Read.text(folder, csv(lines))).hasMessageContaining("more than 10000 tags");
    }

    private static double value(int scan, int tag) {
        return (scan * 7 + tag * 3) % 11 + 100 * tag;
    }

    private static double[][] expected(int scans) {
        return IntStream.range(0, scans)
                .mapToObj(scan -> IntStream.range(0, TAGS)
                        .mapToDouble(tag -> value(scan, tag))
                        .toArray())
                .toArray(double[][]::new);
    }

    /** The first scan is on time, so that the tags come first in their own order. */
    private static List<String> lines(int scans, Timing timing) {
        List<String> lines = new ArrayList<>();
        for (int scan = 0; scan < scans; scan++) {
            long[] offsets = new long[TAGS];
            for (int tag = 0; tag < TAGS; tag++) {
                offsets[tag] = timing.of(scan, tag);
            }
            if (scan == 0) {
                Arrays.sort(offsets);
            }
            for (int tag = 0; tag < TAGS; tag++) {
                if (offsets[tag] >= 0) {
                    lines.add("t" + tag + "," + (START + 1000L * scan + offsets[tag]) + "," + value(scan, tag));
                }
            }
        }
        return lines;
    }

    private static String csv(List<String> lines) {
        return "tag,time,value\n" + String.join("\n", lines);
    }
}
