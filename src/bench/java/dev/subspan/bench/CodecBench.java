package dev.subspan.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.sun.management.ThreadMXBean;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import dev.subspan.codec.file.RowReader;
import dev.subspan.codec.record.Decoded;
import dev.subspan.codec.record.RecordDecoder;
import dev.subspan.codec.record.Row;
import dev.subspan.config.Settings;
import dev.subspan.engine.Sample;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Decoding 45-channel samples beside bare loops over the same bytes, by the thread's CPU time: the best of 15 turns. */
final class CodecBench {

    private static final int ROWS = 20_000;
    private static final int WIDTH = 45;
    private static final int TURNS = 15;
    private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    private static final JsonFactory JACKSON = JsonFactory.builder()
            .enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER)
            .build();

    private CodecBench() {}

    static void run() throws Exception {
        Random random = new Random(1);
        String[][] rows = new String[ROWS][WIDTH];
        for (String[] row : rows) {
            Arrays.setAll(
                    row, c -> String.format(Locale.ROOT, "%.4g", random.nextGaussian() * Math.pow(10, c % 3 - 1)));
        }
        String start = "{\"id\":\"a1\",\"timestamp\":1797850000000,";
        records("JSON, an array of values", rows, row -> start + "\"values\":[" + String.join(",", row) + "]}");
        records("JSON, named values", rows, row -> start + "\"values\":{" + named(row) + "}}");
        records("JSON, flat", rows, row -> start + named(row) + "}");
        Path file = Files.createTempFile("subspan-bench", ".csv");
        try {
            Files.write(
                    file, Arrays.stream(rows).map(row -> String.join(",", row)).toList());
            compare("A CSV file", () -> read(file), "FastCSV and Double.parseDouble", () -> readBare(file));
        } finally {
            Files.delete(file);
        }
    }

    private static String named(String[] row) {
        return IntStream.range(0, WIDTH)
                .mapToObj(c -> "\"sensor_" + c + "\":" + row[c])
                .collect(Collectors.joining(","));
    }

    private static void records(String name, String[][] rows, Function<String[], String> form) throws Exception {
        List<byte[]> records =
                Arrays.stream(rows).map(row -> form.apply(row).getBytes(UTF_8)).toList();
        RecordDecoder decoder = new RecordDecoder(Settings.defaults());
        Callable<Double> own = () -> {
            double sum = 0;
            for (byte[] record : records) {
                sum += last(((Decoded.Readings) decoder.decode(record)).rows().get(0));
            }
            return sum;
        };
        compare(name, own, "A Jackson streaming loop", () -> decodeBare(records));
    }

    private static double decodeBare(List<byte[]> records) throws IOException {
        double sum = 0;
        for (byte[] record : records) {
            double[] values = new double[WIDTH];
            int count = 0;
            try (JsonParser json = JACKSON.createParser(record)) {
                for (JsonToken token = json.nextToken(); token != null; token = json.nextToken()) {
                    if (token == JsonToken.VALUE_NUMBER_FLOAT) {
                        values[count++] = json.getDoubleValue();
                    }
                }
            }
            sum += values[WIDTH - 1];
        }
        return sum;
    }

    private static double read(Path file) {
        double sum = 0;
        try (RowReader reader = RowReader.open(file.toString(), Settings.defaults(), note -> {})) {
            for (Row row = reader.next(); row != null; row = reader.next()) {
                sum += last(row);
            }
        }
        return sum;
    }

    private static double readBare(Path file) throws IOException {
        double sum = 0;
        try (CsvReader<CsvRecord> reader = CsvReader.builder().ofCsvRecord(file)) {
            for (CsvRecord line : reader) {
                double[] values = new double[WIDTH];
                Arrays.setAll(values, c -> Double.parseDouble(line.getField(c)));
                sum += values[WIDTH - 1];
            }
        }
        return sum;
    }

    private static double last(Row row) {
        return ((Sample) row.reading()).values()[WIDTH - 1];
    }

    private record Cost(long nanos, long bytes, double result) {

        static Cost of(Callable<Double> work) throws Exception {
            long bytes = THREADS.getCurrentThreadAllocatedBytes();
            long nanos = THREADS.getCurrentThreadCpuTime();
            double result = work.call();
            return new Cost(
                    THREADS.getCurrentThreadCpuTime() - nanos,
                    THREADS.getCurrentThreadAllocatedBytes() - bytes,
                    result);
        }

        Cost orFaster(Cost other) {
            return other.nanos < nanos ? other : this;
        }
    }

    private static void compare(String name, Callable<Double> own, String peer, Callable<Double> bare)
            throws Exception {
        Cost ours = Cost.of(own);
        Cost theirs = Cost.of(bare);
        for (int turn = 1; turn < TURNS; turn++) {
            ours = ours.orFaster(Cost.of(own));
            theirs = theirs.orFaster(Cost.of(bare));
        }
        if (ours.result != theirs.result) {
            throw new IllegalStateException(name + " gave other numbers than its peer");
        }
        System.err.println(name + ": " + ours.bytes / ROWS + " and " + theirs.bytes / ROWS + " bytes allocated a row");
        SpeedBench.row(
                "Reading: " + name,
                "%,.0f rows/s",
                ROWS * 1e9 / ours.nanos,
                peer,
                ROWS * 1e9 / theirs.nanos,
                (double) theirs.nanos / ours.nanos);
    }
}
