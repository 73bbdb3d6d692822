package dev.subspan.codec.live;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.subspan.codec.file.RowReader;
import dev.subspan.codec.mapping.ChannelMapper;
import dev.subspan.codec.mapping.ChannelSurvey;
import dev.subspan.codec.mapping.Mapping;
import dev.subspan.codec.record.FakeRegistry;
import dev.subspan.codec.record.Row;
import dev.subspan.codec.record.Sparkplug;
import dev.subspan.config.Settings;
import dev.subspan.engine.Reading;
import dev.subspan.engine.Sample;
import dev.subspan.service.Assignment;
import dev.subspan.service.Rig;
import dev.subspan.service.Service;
import dev.subspan.service.api.HistoryApi;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.Tag;
import org.apache.kafka.clients.producer.ProducerRecord;

/** A made-up machine gives the same samples in every form, from a file and as a topic's records. */
class OneMachineTest {

    private static final List<String> NAMES = List.of("flow", "heading", "grid", "pump", "uptime");
    private static final int ROWS = 300;

    private record Machine(long start, double[][] sent) {

        /** Its heading is about north, its power goes below zero, it has a switch, and it counts its uptime. */
        static Machine of(Random random) {
            double[][] sent = new double[ROWS][];
            Arrays.setAll(sent, i -> new double[] {
                12 + random.nextInt(100) / 100.0,
                Math.floorMod(random.nextInt(21) - 10, 360),
                Math.floorMod(random.nextInt(200) - 100, 1 << 16),
                i / 40 % 2,
                5 + i
            });
            return new Machine(
                    Instant.parse("2026-01-13T00:00:00Z").toEpochMilli() + 1000L * random.nextInt(15 * 86_400), sent);
        }

        long time(int row) {
            return start + 1000L * row;
        }

        String time(int row, String pattern) {
            return DateTimeFormatter.ofPattern(pattern, Locale.ENGLISH)
                    .withZone(ZoneOffset.UTC)
                    .format(Instant.ofEpochMilli(time(row)));
        }

        String iso(int row) {
            return Instant.ofEpochMilli(time(row)).toString();
        }

        /** The format takes a name and a value. */
        String each(int row, String format, String between) {
            return IntStream.range(0, NAMES.size())
                    .mapToObj(c -> format.formatted(NAMES.get(c), sent[row][c]))
                    .collect(Collectors.joining(between));
        }

        List<String> expected() {
            return IntStream.range(0, ROWS)
                    .mapToObj(i -> time(i)
                            + Arrays.toString(new double[] {
                                sent[i][0],
                                sent[i][1] - (sent[i][1] > 180 ? 360 : 0),
                                (short) (int) sent[i][2],
                                sent[i][3]
                            }))
                    .toList();
        }
    }

    private static Map<String, List<String>> textForms(Machine m) {
        String field = "\"%s\":%s";
        Map<String, IntFunction<String>> forms = new LinkedHashMap<>();
        forms.put("contract", i -> "{\"timestamp\":" + m.time(i) + ",\"values\":{" + m.each(i, field, ",") + "}}");
        forms.put(
                "date apart",
                i -> m.time(i, "'{\"date\":\"'dd.MM.yyyy'\",\"time\":\"'hh:mm:ss a'\",'")
                        + m.each(i, field, ",")
                                .replace("\"pump\":1.0", "\"pump\":\"on\"")
                                .replace("\"pump\":0.0", "\"pump\":\"OFF\"")
                        + "}");
        forms.put(
                "Telegraf",
                i -> "{\"fields\":{" + m.each(i, field, ",") + "},\"name\":\"m\",\"timestamp\":" + m.time(i) / 1000
                        + "}");
        forms.put("line protocol", i -> "m " + m.each(i, "%s=%s", ",") + " " + m.time(i) + "000000");
        forms.put("a field a line", i -> m.each(i, "m %s=%s " + m.time(i), "\n"));
        forms.put(
                "a tag a line",
                i -> m.each(
                        i,
                        "{\"tag\":\"%s\",\"value\":%s,\"time\":\"" + m.time(i, "MM/dd/yyyy HH:mm:ss") + "\"}",
                        "\n"));
        forms.put(
                "Kepware",
                i -> "{\"values\":[" + m.each(i, "{\"id\":\"%s\",\"v\":%s,\"q\":true,\"t\":" + m.time(i) + "}", ",")
                        + "]}");
        forms.put(
                "SenML", i -> "[{\"bt\":" + m.time(i) / 1000 + "}," + m.each(i, "{\"n\":\"%s\",\"v\":%s}", ",") + "]");
        forms.put(
                "Debezium",
                i -> "{\"payload\":{\"before\":null,\"after\":{" + m.each(i, field, ",") + "},\"source\":{\"ts_ms\":"
                        + m.time(i) + ",\"lsn\":" + i + "},\"op\":\"c\"}}");
        forms.put(
                "OPC UA",
                i -> "{\"Messages\":[{\"Timestamp\":\"" + m.iso(i) + "\",\"Payload\":{"
                        + m.each(i, "\"%s\":{\"Value\":%s}", ",") + "}}]}");
        forms.put("MTConnect", i -> m.iso(i) + "|" + m.each(i, "%s|%s", "|"));
        Map<String, List<String>> lines = new LinkedHashMap<>();
        forms.forEach((name, form) -> lines.put(
                name,
                IntStream.range(0, ROWS).mapToObj(form).flatMap(String::lines).toList()));
        return lines;
    }

    @Property(seed = "1", tries = 4)
    void textRecords(@ForAll long seed) throws IOException {
        Machine m = Machine.of(new Random(seed));
        for (var form : textForms(m).entrySet()) {
            List<String> lines = form.getValue();
            assertThat(file(lines)).as("a file of " + form.getKey()).isEqualTo(m.expected());
            assertThat(mapped(new Live().take(lines, 512)))
                    .as("a topic of " + form.getKey())
                    .isEqualTo(m.expected());
        }
    }

    @Property(seed = "2", tries = 4)
    void tables(@ForAll long seed) throws IOException {
        Machine m = Machine.of(new Random(seed));
        String names = String.join(",", NAMES);
        Map<String, IntFunction<String>> forms = new LinkedHashMap<>();
        forms.put("time," + names, i -> m.iso(i) + "," + m.each(i, "%2$s", ","));
        forms.put(
                "Date,Time," + names,
                i -> m.time(ROWS - 1 - i, "M/d/yy,h:mm:ss a,") + m.each(ROWS - 1 - i, "%2$s", ","));
        forms.put(
                "Zeit;" + names.replace(',', ';'),
                i -> m.time(i, "d MMMM yyyy HH:mm:ss;") + m.each(i, "%2$s", ";").replace('.', ','));
        forms.put("timestamp," + names, i -> (m.time(i) / 864e5 + 25_569) + "," + m.each(i, "%2$s", ","));
        forms.put("tag,value,time", i -> m.each(i, "%s,%s," + m.time(i, "dd/MM/yyyy HH:mm:ss"), "\n"));
        for (var form : forms.entrySet()) {
            assertThat(file(Stream.concat(
                                    Stream.of(form.getKey()),
                                    IntStream.range(0, ROWS).mapToObj(form.getValue()))
                            .toList()))
                    .as(form.getKey())
                    .isEqualTo(m.expected());
        }
    }

    @Property(seed = "3", tries = 4)
    void binaryRecords(@ForAll long seed) throws IOException {
        Machine m = Machine.of(new Random(seed));
        try (FakeRegistry registry = new FakeRegistry()) {
            assertThat(binaryForms(m, registry))
                    .allSatisfy(records -> assertThat(
                                    mapped(new Live(registry.setting()).takeBytes(records, Intake.Spread.ONE)))
                            .isEqualTo(m.expected()));
        }
    }

    /** Each form is a stream of one topic. The samples are read back as the dashboard reads them. */
    @Property(seed = "4", tries = 1, shrinking = ShrinkingMode.OFF, edgeCases = EdgeCasesMode.NONE)
    @Tag("broker")
    void everyFormOfRecordThroughABroker(@ForAll long seed) throws Exception {
        Machine m = Machine.of(new Random(seed));
        try (FakeRegistry registry = new FakeRegistry();
                Rig rig = new Rig("topics.partitions=4", "service.pipelines=2", registry.setting())) {
            Service service = rig.start();
            List<String> streams = new ArrayList<>(textForms(m).keySet());
            textForms(m).forEach(rig::send);
            for (List<byte[]> records : binaryForms(m, registry)) {
                byte[] key = ("binary " + streams.size()).getBytes(UTF_8);
                streams.add(new String(key, UTF_8));
                rig.kafka.send(records.stream()
                        .map(value -> new ProducerRecord<>(rig.topic("samples"), key, value))
                        .toList());
            }
            Map<String, Long> answers = rig.answers(ROWS * streams.size()).stream()
                    .collect(Collectors.groupingBy(Assignment::stream, Collectors.counting()));
            for (String stream : streams) {
                assertThat(answers).containsEntry(stream, (long) ROWS);
                Mapping mapping = Rig.get(service.api().mapping(stream));
                assertThat(mapping.kinds().values()).as(stream).containsExactlyInAnyOrder("angle", "signed");
                assertThat(mapping.leftOut().keySet()).as(stream).anyMatch(field -> field.endsWith("uptime"));
                var signal = Rig.get(service.api()
                                .history()
                                .signal(stream, new HistoryApi.Range(m.time(0), m.time(ROWS - 1)), 1000))
                        .content()
                        .channels();
                for (int c = 0; c < 4; c++) {
                    int channel = c;
                    assertThat(signal)
                            .as(stream)
                            .filteredOn(each -> each.name().endsWith(NAMES.get(channel)))
                            .singleElement()
                            .satisfies(each -> assertThat(each.min())
                                    .isEqualTo(Arrays.stream(m.sent)
                                            .map(row -> row[channel])
                                            .toList()));
                }
            }
            assertThat(rig.read("dead-letters", 0)).isEmpty();
        }
    }

    private static List<List<byte[]>> binaryForms(Machine m, FakeRegistry registry) throws IOException {
        var avro = registry.register(
                1,
                "{\"type\":\"record\",\"name\":\"M\",\"fields\":[{\"name\":\"ts\",\"type\":\"long\"},"
                        + m.each(0, "{\"name\":\"%s\",\"type\":\"double\"}", ",") + "]}");
        registry.registerProtobuf(
                "/schemas/ids/2",
                "syntax = \"proto3\"; message M { int64 ts = 1;"
                        + IntStream.range(0, NAMES.size())
                                .mapToObj(c -> "double " + NAMES.get(c) + " = " + (c + 2) + ";")
                                .collect(Collectors.joining())
                        + "}");
        List<List<byte[]>> forms = List.of(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
        for (int i = 0; i < ROWS; i++) {
            var datum = new org.apache.avro.generic.GenericData.Record(avro);
            var bytes = new ByteArrayOutputStream();
            var protobuf = com.google.protobuf.CodedOutputStream.newInstance(bytes);
            List<Sparkplug> metrics = new ArrayList<>();
            datum.put(0, m.time(i));
            protobuf.writeRawBytes(new byte[] {0, 0, 0, 0, 2, 0});
            protobuf.writeInt64(1, m.time(i));
            for (int c = 0; c < NAMES.size(); c++) {
                datum.put(c + 1, m.sent[i][c]);
                protobuf.writeDouble(c + 2, m.sent[i][c]);
                if (i == 0 || m.sent[i][c] != m.sent[i - 1][c]) {
                    metrics.add((i == 0 ? Sparkplug.born(NAMES.get(c), c, Sparkplug.DOUBLE) : Sparkplug.alias(c))
                            .value(m.sent[i][c]));
                }
            }
            protobuf.flush();
            forms.get(0).add(FakeRegistry.framed(1, avro, datum));
            forms.get(1).add(bytes.toByteArray());
            forms.get(2).add(Sparkplug.payload(m.time(i), metrics));
        }
        return forms;
    }

    private static List<String> file(List<String> lines) throws IOException {
        Path file = Files.write(Files.createTempFile("machine", ""), lines);
        List<String> shown = new ArrayList<>();
        try (RowReader reader = RowReader.open(file.toString(), Settings.defaults(), note -> {})) {
            for (Row row = reader.next(); row != null; row = reader.next()) {
                shown.add(show(row.reading()));
            }
        } finally {
            Files.delete(file);
        }
        return shown;
    }

    private static List<String> mapped(Live live) {
        var mapper = new ChannelMapper(ChannelMapper.State.NONE);
        List<Reading> samples = List.copyOf(live.atEnd(true).samples);
        new ChannelSurvey(mapper, 0, Settings.defaults(), note -> {}).review(samples);
        return mapper.filter(samples).stream().map(OneMachineTest::show).toList();
    }

    private static String show(Reading reading) {
        return reading.timestamp() + Arrays.toString(((Sample) reading).values());
    }
}
