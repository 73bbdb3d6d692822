package dev.subspan.codec;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.subspan.SharedData.Labelled;
import dev.subspan.codec.record.FakeRegistry;
import dev.subspan.engine.Regimes;
import dev.subspan.engine.Streams;
import dev.subspan.score.Scores;
import dev.subspan.service.Assignment;
import dev.subspan.service.Rig;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** The same samples in every form of record get the same answers from the service, through a real broker. */
class EveryFormTest {

    /** Short of the first full solve, which the service adopts whenever it happens to end. */
    private static final int ROWS = 900;

    private static final int WIDTH = 12;
    private static final int BATCH = 10;
    private static final long START = 1797850000;

    /** Values that 32 bits hold exactly, and a few missing. */
    private static final Labelled DATA = Streams.changed(
            new Regimes(6, WIDTH, 2, 3, 2).withOffsets(3).inTurn(ROWS, 300),
            (row, channel, value) -> row > 60 && row % 37 == channel ? Double.NaN : Math.rint(value * 1024) / 1024);

    private static Map<String, List<Assignment>> byTextForm;
    private static List<String> expected;

    @BeforeAll
    static void sendEveryTextForm() throws Exception {
        try (Rig rig = new Rig("input.missing=-9999")) {
            rig.start();
            Map<String, List<String>> forms = textForms();
            forms.forEach(rig::send);
            byTextForm = rig.answers(ROWS * forms.size()).stream().collect(Collectors.groupingBy(Assignment::stream));
            assertThat(rig.read("dead-letters", 0)).isEmpty();
        }
        expected = brief(byTextForm.get("contract"));
    }

    @Test
    void textFormsNeedNoSetting() {
        int[] found = byTextForm.get("contract").stream()
                .mapToInt(Assignment::cluster)
                .toArray();
        assertThat(Scores.accuracy(DATA.labels(), found)).isGreaterThan(0.8);
        assertThat(byTextForm).containsOnlyKeys(textForms().keySet());
        byTextForm.forEach(
                (form, answers) -> assertThat(brief(answers)).as(form).isEqualTo(expected));
    }

    @Test
    void packedFloats() throws Exception {
        List<byte[]> narrow = new ArrayList<>();
        List<byte[]> wide = new ArrayList<>();
        for (double[] row : DATA.rows()) {
            ByteBuffer floats = ByteBuffer.allocate(4 * WIDTH).order(ByteOrder.LITTLE_ENDIAN);
            ByteBuffer doubles = ByteBuffer.allocate(8 * WIDTH);
            Arrays.stream(row).forEach(value -> floats.putFloat((float) value));
            Arrays.stream(row).forEach(doubles::putDouble);
            narrow.add(floats.array());
            wide.add(doubles.array());
        }
        try (Rig little = new Rig("input.format=float32");
                Rig big = new Rig("input.format=float64", "input.byte-order=big")) {
            send(little, narrow);
            send(big, wide);
            assertThat(brief(little.answers(ROWS))).isEqualTo(expected);
            assertThat(brief(big.answers(ROWS))).isEqualTo(expected);
        }
    }

    @Test
    void avroWaitsOutARegistryThatIsDown() throws Exception {
        try (FakeRegistry registry = new FakeRegistry();
                Rig rig = new Rig("input.format=avro", registry.setting())) {
            registry.status = 503;
            send(rig, avro(registry));
            Rig.until(() -> registry.requests.size() >= 2);
            registry.status = 200;
            assertThat(brief(rig.answers(ROWS))).isEqualTo(expected);
            assertThat(rig.read("dead-letters", 0)).isEmpty();
        }
    }

    private static Map<String, List<String>> textForms() {
        IntFunction<String> metric = row -> "{\"fields\":{" + cells(row, "\"c%d\":%s", null)
                + "},\"name\":\"m\",\"tags\":{\"rack\":\"4\"},\"timestamp\":" + (START + row) + "}";
        IntFunction<String> line = row ->
                "m,rack=4 " + cells(row, "c%d=%s", null) + ",ok=t,seq=" + row + "i " + (START + row) + "000000000";
        Map<String, List<String>> forms = new LinkedHashMap<>();
        forms.put("contract", each(row -> "{\"id\":\"" + row + "\",\"values\":[" + cells(row, "%2$s", "null") + "]}"));
        forms.put("python", each(row -> "[" + cells(row, "%2$s", "NaN") + "]"));
        forms.put("named", each(row -> "{\"values\":{" + cells(row, "\"c%d\":\"%s\"", "-9999") + "}}"));
        forms.put(
                "shuffled",
                each(row -> "{\"seq\":" + row + ",\"time\":" + (START - row % 7) + "," + shuffled(row) + "}"));
        forms.put("nested", each(row -> "{\"device\":{\"id\":3},\"m\":{" + cells(row, "\"c%d\":%s", null) + "}}"));
        forms.put("telegraf", each(metric));
        forms.put("telegraf-batch", batches(metric, ",", "{\"metrics\":[", "]}"));
        forms.put("influx", each(line));
        forms.put("influx-batch", batches(line, "\n", "", "\n"));
        forms.put(
                "connect",
                each(row -> "{\"schema\":{\"type\":\"struct\",\"version\":1},\"payload\":{"
                        + cells(row, "\"c%d\":%s", "null") + "}}"));
        forms.put(
                "senml",
                batches(
                        row -> cells(row, "{\"n\":\"c%d\",\"v\":%s,\"t\":" + row + "}", null),
                        ",",
                        "[{\"bn\":\"dev:\",\"bt\":" + START + "},",
                        "]"));
        forms.put("csv", each(row -> cells(row, "%2$s", "")));
        forms.put(
                "semicolons",
                each(row -> cells(row, "%2$s", "NA").replace(',', ';').replace('.', ',')));
        return forms;
    }

    private static List<byte[]> avro(FakeRegistry registry) throws IOException {
        String fields = cells(0, "{\"name\":\"c%d\",\"type\":[\"null\",\"double\"]}", null);
        Schema schema = registry.register(1, "{\"type\":\"record\",\"name\":\"R\",\"fields\":[" + fields + "]}");
        List<byte[]> records = new ArrayList<>();
        for (double[] row : DATA.rows()) {
            GenericData.Record datum = new GenericData.Record(schema);
            IntStream.range(0, WIDTH).forEach(c -> datum.put(c, Double.isNaN(row[c]) ? null : row[c]));
            records.add(FakeRegistry.framed(1, schema, datum));
        }
        return records;
    }

    /** Each value with its channel's number. A missing one is written as given, or left out for null. */
    private static String cells(int row, String format, String missing) {
        double[] values = DATA.rows()[row];
        return IntStream.range(0, WIDTH)
                .filter(c -> missing != null || !Double.isNaN(values[c]))
                .mapToObj(c -> format.formatted(c, Double.isNaN(values[c]) ? missing : values[c]))
                .collect(Collectors.joining(","));
    }

    /** The first row keeps its order, since that becomes the model's and sums round by it. */
    private static String shuffled(int row) {
        List<String> fields = Arrays.asList(cells(row, "\"c%d\":%s", null).split(","));
        if (row > 0) {
            Collections.shuffle(fields, new Random(row));
        }
        return String.join(",", fields);
    }

    private static List<String> each(IntFunction<String> record) {
        return IntStream.range(0, ROWS).mapToObj(record).toList();
    }

    private static List<String> batches(IntFunction<String> item, String between, String before, String after) {
        return IntStream.range(0, ROWS / BATCH)
                .mapToObj(b -> IntStream.range(b * BATCH, (b + 1) * BATCH)
                        .mapToObj(item)
                        .collect(Collectors.joining(between, before, after)))
                .toList();
    }

    private static void send(Rig rig, List<byte[]> values) {
        rig.start();
        rig.kafka.send(values.stream()
                .map(value -> new ProducerRecord<>(rig.topic("samples"), "s".getBytes(UTF_8), value))
                .toList());
    }

    private static List<String> brief(List<Assignment> answers) {
        return answers.stream()
                .map(each -> each.cluster() + " " + each.status() + " " + each.score())
                .toList();
    }
}
