package dev.subspan.codec.file;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CountersTest {

    private static final int ROWS = 1500;

    @TempDir
    Path folder;

    private final Random random = new Random(1);
    private double total;

    @Test
    void countersAreKnownByHowTheyBehave() throws IOException {
        assertDropped("c7", row -> row * 0.25);
        assertDropped("c7", row -> row % 256);
        assertDropped("c7", row -> total += 100 + random.nextInt(400));
        assertDropped("c7", row -> total = row == 700 ? 0 : total + 1 + row / 300 + random.nextDouble() / 9);
        assertDropped("c7", row -> 1_797_850_000 + row / 10);
    }

    @Test
    void aNameLowersTheBar() throws IOException {
        assertDropped("kWh", row -> 500 + row / 40);
        assertDropped("uptime_s", row -> row % 900 / 10);
        assertKept("c7", row -> 500 + row / 40);
    }

    @Test
    void sensorsThatRampStay() throws IOException {
        assertKept("c7", row -> row * 0.01 + random.nextGaussian());
        assertKept("c7", row -> row + random.nextGaussian() / 10);
        assertKept("c7", row -> Math.min(row, 1000));
        assertKept("c7", row -> row < 1200 ? row : 2400 - row);
        assertKept("c7", row -> row % 20);
        assertKept("oven_temp2", row -> row * 0.25);
        assertKept("people_count", row -> total = Math.abs(total + random.nextInt(3) - 1));
        assertKept("cycle_time", row -> 30 + random.nextDouble());
    }

    @Test
    void aRampThatMayBeACounterIsToldOf() throws IOException {
        assertThat(Read.text(folder, csv("level", row -> row)).said())
                .contains("kept 'level' though", "--ignore-columns");
    }

    @Test
    void settingsOverrule() throws IOException {
        String file = csv("energy", row -> row < 800 ? 10 + 3 * row : 5 * (row - 800));
        assertThat(Read.text(folder, file, "input.counters=keep").channels()).containsExactly("a", "energy");
        assertThat(Read.text(folder, file, "input.include=a,energy").channels()).containsExactly("a", "energy");
        double[][] rates = Read.text(folder, file, "input.counters=rate").values();
        assertThat(IntStream.of(0, 1, 800, 801).mapToObj(row -> rates[row][1])).containsExactly(1.5, 1.5, 1.5, 2.5);
    }

    @Test
    void theLastChannelsAreNeverTaken() {
        Read read = Read.piped("a,b\n"
                + IntStream.range(0, 200)
                        .mapToObj(i -> i * i + "," + 3 * i + "\n")
                        .collect(Collectors.joining()));
        assertThat(read.channels()).containsExactly("a", "b");
        assertThat(read.said()).contains("--counters rate");
    }

    private void assertDropped(String name, IntToDoubleFunction value) throws IOException {
        String file = csv(name, value);
        for (Read read : List.of(Read.text(folder, file), Read.piped(file))) {
            assertThat(read.channels()).containsExactly("a");
            assertThat(read.notes())
                    .filteredOn(note -> note.contains("'" + name + "' as clocks or counters"))
                    .hasSize(1);
        }
    }

    private void assertKept(String name, IntToDoubleFunction value) throws IOException {
        assertThat(Read.text(folder, csv(name, value)).channels()).containsExactly("a", name);
    }

    private String csv(String name, IntToDoubleFunction value) {
        StringBuilder file = new StringBuilder("time,a," + name + "\n");
        for (int row = 0; row < ROWS; row++) {
            file.append(1_797_850_000 + 2 * row + "," + random.nextInt(100) + "," + value.applyAsDouble(row) + "\n");
        }
        return file.toString();
    }
}
