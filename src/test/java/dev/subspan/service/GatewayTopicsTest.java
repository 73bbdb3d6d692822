package dev.subspan.service;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.subspan.codec.mapping.Mapping;
import dev.subspan.codec.record.FakeRegistry;
import dev.subspan.codec.record.Gateways;
import dev.subspan.codec.record.Sparkplug;
import dev.subspan.codec.record.SparkplugMessage;
import dev.subspan.service.api.HistoryApi;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Gateways' records through a real broker, with two pipelines. */
class GatewayTopicsTest {

    private static final long START = 1_797_850_000_000L;

    @AutoClose
    final Rig rig = new Rig("topics.partitions=6", "service.pipelines=2");

    @Test
    void everyDeviceIsAnsweredUnderItsMetricsNames() throws IOException {
        Service service = rig.start();
        for (String name :
                List.of("spb-fleet", "spb-rebirth", "spb-compressed", "spb-types", "spb-historical-one-key")) {
            send(Gateways.records(name));
        }
        Map<String, Long> counts = rig.answers(606 + 3 * 40 + 511).stream()
                .collect(Collectors.groupingBy(Assignment::stream, Collectors.counting()));
        assertThat(counts)
                .hasSize(10)
                .containsEntry("plant/edge/re", 40L)
                .containsEntry("plant/edge/z", 40L)
                .containsEntry("plant/edge/h1", 511L);
        for (int device = 0; device < 6; device++) {
            assertThat(counts).containsEntry("plant/edge/p" + device, 101L);
            assertThat(Rig.get(service.api().stream("plant/edge/p" + device))
                            .model()
                            .channels())
                    .containsExactly("flow", "temp");
        }
        assertThat(Rig.get(service.api().mapping("plant/edge/ty")).channels())
                .containsExactly("i8", "i16", "i32", "u32", "arr.0", "arr.1");
        assertThat(rig.read("dead-letters", 40))
                .hasSize(40)
                .allMatch(letter -> Rig.header(letter, "reason").contains("no Sparkplug birth"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"DDEATH/e/d", "NDEATH/e"})
    void aRebirthRenamesAliasesFromItsTimeOnAndADeathEndsTheValues(String death) throws IOException {
        List<Gateways.Keyed> records = new ArrayList<>();
        for (int second = 0; second < 200; second++) {
            int flow = second < 100 ? 1 : 2;
            boolean born = second % 100 == 0;
            List<Sparkplug> metrics = new ArrayList<>(
                    List.of((born ? Sparkplug.born("flow", flow, Sparkplug.DOUBLE) : Sparkplug.alias(flow))
                            .value(12 + Math.sin(second))));
            if (second <= 150) {
                metrics.add((born ? Sparkplug.born("temp", 3 - flow, Sparkplug.DOUBLE) : Sparkplug.alias(3 - flow))
                        .value(71 + Math.cos(second)));
            }
            records.add(new Gateways.Keyed(
                    "spBv1.0/g/" + (born ? "DBIRTH" : "DDATA") + "/e/d",
                    Sparkplug.payload(START + 1000L * second, metrics)));
        }
        records.add(171, new Gateways.Keyed("spBv1.0/g/" + death, Sparkplug.payload(START + 170_500, List.of())));
        records.add(0, new Gateways.Keyed("spBv1.0/g/NBIRTH/e", Sparkplug.payload(START - 1, List.of())));
        Service service = rig.start();
        send(records);
        assertThat(rig.answers(200)).hasSize(200);
        assertThat(Rig.get(service.api().stream("g/e/d")).model().clusters())
                .allSatisfy(regime -> assertThat(regime.mean()[0]).isBetween(11.0, 13.0));
        assertThat(signal(service, "g/e/d", START + 90_000, START + 110_000, "flow"))
                .hasSize(21)
                .allMatch(flow -> flow >= 11 && flow <= 13);
        assertThat(signal(service, "g/e/d", START + 160_000, START + 180_000, "temp"))
                .filteredOn(temp -> temp != null)
                .hasSize(11);
    }

    @Test
    void schemasAndOpcUaGiveTheirChannelsAndNoDeadLetters() throws IOException {
        try (FakeRegistry registry = Gateways.registry()) {
            Service service = rig.start(registry.setting());
            Map<String, Integer> widths = Map.of(
                    "pb-decimal",
                    2,
                    "pb-edition",
                    2,
                    "pb-dbz-delete",
                    2,
                    "avro-decimals",
                    4,
                    "ua-metadata",
                    2,
                    "ua-status-object",
                    2,
                    "dbz-variable-scale",
                    2);
            int samples = -3;
            for (String name : widths.keySet()) {
                List<byte[]> values = name.matches("(ua|dbz).*")
                        ? lines(name)
                        : Gateways.records(name).stream()
                                .map(Gateways.Keyed::value)
                                .toList();
                send(values.stream()
                        .map(value -> new Gateways.Keyed(name, value))
                        .toList());
                samples += values.size();
            }
            assertThat(rig.answers(samples)).hasSize(samples);
            widths.forEach((name, width) -> assertThat(
                            Rig.get(service.api().mapping(name)).channels())
                    .as(name)
                    .hasSize(width));
            assertThat(rig.read("dead-letters", 0)).isEmpty();
        }
    }

    @Test
    void aRangeLongAfterTheBirthHasTheMetricsNamesAndTimes() throws IOException {
        List<Gateways.Keyed> records = Gateways.records("spb-history-alias");
        Service service = rig.start();
        send(records);
        rig.answers(900);
        long first = SparkplugMessage.sent(records.get(0).value());
        assertThat(signal(service, "plant/edge/al", first + 700_000, first + 799_000, "temp"))
                .hasSize(100)
                .allMatch(temp -> temp >= 71 && temp <= 72);
    }

    @Test
    void theMappingShowsAnAngleAndAssignUsesIt() {
        Service service = rig.start();
        Random random = new Random(1);
        rig.send(
                "vane",
                IntStream.range(0, 400)
                        .mapToObj(i -> "{\"ts\":" + (START + 1000L * i) + ",\"site\":\"n\",\"wind\":"
                                + (8 + random.nextGaussian()) + ",\"heading\":"
                                + (360 + 3 * random.nextGaussian()) % 360 + "}")
                        .toList());
        rig.answers(400);
        Mapping mapping = Rig.get(service.api().mapping("vane"));
        assertThat(mapping.time()).containsExactly("ts");
        assertThat(mapping.leftOut()).containsOnlyKeys("site");
        assertThat(mapping.settings()).containsEntry("input.angles", "heading");
        assertThat(Rig.get(service.api().assign("vane", "{\"wind\":8,\"heading\":359}".getBytes(UTF_8)))
                        .get(0)
                        .score())
                .isLessThan(1);
    }

    private static List<Double> signal(Service service, String stream, long from, long to, String channel) {
        return (Rig.get(service.api().history().signal(stream, new HistoryApi.Range(from, to), 1000))
                .content()
                .channels()
                .stream()
                .filter(each -> each.name().equals(channel))
                .findFirst()
                .orElseThrow()
                .min());
    }

    private static List<byte[]> lines(String name) throws IOException {
        try (var in = new GZIPInputStream(Files.newInputStream(
                Path.of("src/test/resources/dev/subspan/codec/file/reports", name + ".jsonl.gz")))) {
            return new String(in.readAllBytes(), UTF_8)
                    .lines()
                    .map(line -> line.getBytes(UTF_8))
                    .toList();
        }
    }

    private void send(List<Gateways.Keyed> records) {
        rig.kafka.send(records.stream()
                .map(record ->
                        new ProducerRecord<>(rig.topic("samples"), record.key().getBytes(UTF_8), record.value()))
                .toList());
    }
}
