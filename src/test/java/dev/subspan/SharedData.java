package dev.subspan;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;

/** The labelled sets in {@code ../shared/data}, for tests and benchmarks. A test is skipped where they are absent. */
public final class SharedData {

    private SharedData() {}

    /** Rows, NaN where missing, and the true class of each. */
    public record Labelled(double[][] rows, int[] labels) {

        public int classes() {
            return (int) Arrays.stream(labels).distinct().count();
        }

        public Labelled select(int[] order) {
            return new Labelled(
                    Arrays.stream(order).mapToObj(i -> rows[i]).toArray(double[][]::new),
                    Arrays.stream(order).map(i -> labels[i]).toArray());
        }

        public Labelled shuffled(long seed) {
            List<Integer> order = IntStream.range(0, rows.length).boxed().collect(Collectors.toList());
            Collections.shuffle(order, new Random(seed));
            return select(order.stream().mapToInt(Integer::intValue).toArray());
        }
    }

    public static Path path(String name) {
        Path path = Path.of("..", "shared", "data").resolve(name).toAbsolutePath();
        assumeTrue(Files.exists(path), "the data set " + name + " is not in ../shared/data");
        return path;
    }

    public static Labelled load(String name) {
        try (var lines = new BufferedReader(
                new InputStreamReader(new GZIPInputStream(Files.newInputStream(path(name)), 1 << 16), UTF_8))) {
            int firstFeature = lines.readLine().startsWith("label,batch") ? 2 : 1;
            double[][] table = lines.lines()
                    .map(line -> Arrays.stream(line.split(",", -1))
                            .mapToDouble(cell -> cell.isEmpty() ? Double.NaN : Double.parseDouble(cell))
                            .toArray())
                    .toArray(double[][]::new);
            return new Labelled(
                    Arrays.stream(table)
                            .map(row -> Arrays.copyOfRange(row, firstFeature, row.length))
                            .toArray(double[][]::new),
                    Arrays.stream(table).mapToInt(row -> (int) row[0]).toArray());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
