package dev.subspan.codec.file;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;

import dev.subspan.config.Settings;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;

/** A table gives the same rows in any mix of the ways in which people save one. */
class SavedFilesTest {

    @Property(seed = "6", tries = 400, shrinking = ShrinkingMode.OFF)
    void anyWayOfSavingGivesTheCleanFilesRows(@ForAll long seed) {
        Random random = new Random(seed);
        double[][] rows = new double[3 + random.nextInt(random.nextInt(10) == 0 ? 3000 : 30)][3 + random.nextInt(6)];
        for (double[] row : rows) {
            Arrays.setAll(row, c -> Math.rint(random.nextGaussian() * 1e4) / Math.pow(10, random.nextInt(6)) + 0.0);
            row[random.nextInt(row.length)] = random.nextInt(4) == 0 ? Double.NaN : 0.5;
        }
        rows[0][0] = 0.25;
        Saver saver = new Saver(random);
        String text = saver.save(rows);
        Settings settings = Settings.defaults();
        Table table = assertDoesNotThrow(
                () -> TableBuilder.read(RowReader.of("f", saver.trickle(text), settings, note -> {}), settings), text);
        assertThat(Arrays.deepToString(table.rows())).as(text).isEqualTo(Arrays.deepToString(rows));
        if (saver.header) {
            assertThat(table.channels().get(1)).as(text).isEqualTo("débit 1");
        }
    }

    private static final class Saver {

        private final Random random;
        private final String separator;
        private final boolean header;
        private final boolean decimalComma;
        private final boolean quoteAll;
        private final boolean timed;
        private final boolean noted;
        private final String trailer;
        private final String space;

        Saver(Random random) {
            this.random = random;
            separator = pick(",", ";", "\t", "|");
            header = !chance(4);
            decimalComma = chance(3);
            quoteAll = chance(5);
            timed = chance(2);
            noted = chance(3);
            trailer = chance(4) ? separator : "";
            space = chance(4) ? " " : "";
        }

        String save(double[][] rows) {
            int width = rows[0].length;
            List<String> lines = new ArrayList<>();
            if (chance(3)) {
                lines.add(pick("Pump 7", "Export of 2026-12-21") + (chance(2) ? separator.repeat(width) : ""));
                lines.addAll(chance(2) ? List.of("") : List.of());
            }
            if (header) {
                lines.add(line("time", width, c -> "débit " + c, "note"));
                lines.addAll(chance(3) ? List.of(line("", width, c -> c == 2 ? "-" : "°C", "")) : List.of());
            }
            String missing = pick("", "NA", "NaN", "?", "#N/A");
            for (double[] row : rows) {
                IntFunction<String> cell = c ->
                        Double.isNaN(row[c]) ? missing : Double.toString(row[c]).replace('.', decimalComma ? ',' : '.');
                lines.add(
                        line("2026-12-21 10:46:40", width, cell, pick("fine", "a, b; c", "say \"hi\"", "two\nlines")));
                lines.addAll(chance(20) ? List.of(pick("", separator.repeat(width))) : List.of());
            }
            String end = pick("\n", "\r\n", "\r");
            return String.join(end, lines) + pick("", end, end + end);
        }

        /** In pieces of any size, as from a pipe. */
        InputStream trickle(String text) {
            String charset = pick("UTF-8", "UTF-8", "UTF-16LE", "UTF-16BE", "windows-1252");
            String mark = charset.startsWith("UTF-16") || (charset.equals("UTF-8") && chance(2)) ? "\ufeff" : "";
            return new ByteArrayInputStream((mark + text).getBytes(Charset.forName(charset))) {
                @Override
                public synchronized int read(byte[] into, int from, int length) {
                    return super.read(into, from, Math.min(length, 1 + random.nextInt(300)));
                }
            };
        }

        private String line(String time, int width, IntFunction<String> cell, String note) {
            List<String> cells = new ArrayList<>(timed ? List.of(time) : List.of());
            IntStream.range(0, width).mapToObj(cell).forEach(cells::add);
            cells.addAll(noted ? List.of(note) : List.of());
            return cells.stream().map(this::quoted).collect(Collectors.joining(separator + space)) + trailer;
        }

        private String quoted(String cell) {
            boolean needed = cell.contains(separator) || cell.contains("\"") || cell.contains("\n");
            return quoteAll || needed ? '"' + cell.replace("\"", "\"\"") + '"' : cell;
        }

        private boolean chance(int oneIn) {
            return random.nextInt(oneIn) == 0;
        }

        private String pick(String... choices) {
            return choices[random.nextInt(choices.length)];
        }
    }
}
