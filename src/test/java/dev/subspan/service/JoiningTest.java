package dev.subspan.service;

import static dev.subspan.kafka.TestKafka.bytes;
import static org.assertj.core.api.Assertions.assertThat;

import dev.subspan.codec.file.Exports;
import dev.subspan.codec.record.Sparkplug;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** Plant exports as records, through a real broker. */
class JoiningTest {

    private static final int INSTANTS = 900;
    private static final long START = 1_797_850_000_000L;
    private static final List<String> FORMS = List.of(
            "long_telegraf_opcua.lp",
            "long_opc_publisher.jsonl",
            "sparkplug_changes.jsonl",
            "kepware_full.jsonl",
            "sensorlogger_push.jsonl",
            "ros_imu.jsonl",
            "debezium.jsonl",
            "tasmota_energy.jsonl");

    @AutoClose
    final Rig rig = new Rig("topics.partitions=3");

    @Test
    void eachFormGetsAnAnswerAnInstantAndThreeIds() throws IOException {
        Service service = rig.start();
        for (String form : FORMS) {
            rig.send(form, Exports.lines(form));
        }
        List<Assignment> answers = rig.answers(FORMS.size() * INSTANTS);
        for (String form : FORMS) {
            assertThreeRegimes(
                    answers.stream()
                            .filter(answer -> answer.stream().equals(form))
                            .toList(),
                    form);
            assertThat(Rig.get(service.api().stream(form)).model().channels())
                    .as(form)
                    .hasSize(6);
        }
        assertThat(rig.read("dead-letters", 0)).isEmpty();
    }

    @Test
    void halfJoinedInstantsSurviveKills() throws Exception {
        List<String> records = Exports.lines("long_telegraf_opcua.lp");
        rig.createTopics();
        Node node = rig.own(new Node(Node.QUICK, rig.assignmentsOf()));
        int sent = 0;
        // Each kill leaves an instant with some of its tags, the first of them before the stream's shape is known.
        for (int upTo : List.of(3, 6 * 400 + 2)) {
            node.awaitReady();
            rig.send("pump", records.subList(sent, upTo));
            sent = upTo;
            Rig.until(() -> committed() >= upTo);
            node.kill();
            rig.send("pump", records.subList(sent, sent + 6));
            sent += 6;
            node.start();
        }
        rig.send("pump", records.subList(sent, records.size()));
        assertThat(times(INSTANTS)).isEqualTo(everySecond(INSTANTS));
        assertThreeRegimes(rig.answers(0), "pump");
    }

    @Test
    void anInstantThatIsOpenAtAStopIsAnsweredWithoutAnotherRecord() throws IOException {
        try (Service service = rig.start("input.interval=1s")) {
            rig.send("pump", Exports.lines("long_opc_publisher.jsonl").subList(0, 6 * 20));
            Rig.until(() -> service.api().status().lag() == 0 && committed() == 6 * 20);
        }
        rig.start("input.interval=1s");
        assertThat(times(20)).isEqualTo(everySecond(20));
    }

    @Test
    void tagsInSeveralPartitionsMakeOneStream() throws IOException {
        List<String> records = Exports.lines("long_opc_publisher.jsonl");
        rig.createTopics();
        rig.kafka.send(IntStream.range(0, records.size())
                .mapToObj(i -> rig.record(i % 3, null, records.get(i)))
                .toList());
        rig.start();
        assertThat(times(INSTANTS)).containsExactlyInAnyOrderElementsOf(everySecond(INSTANTS));
        assertThreeRegimes(
                rig.answers(0).stream()
                        .sorted(Comparator.comparingLong(Assignment::offset))
                        .toList(),
                "default");
    }

    @Test
    void readingsThatAnotherPipelineMustJoinAreRefusedWithTheCure() throws IOException {
        List<String> records = Exports.lines("long_opc_publisher.jsonl").subList(0, 120);
        Service service = rig.start("service.pipelines=3");
        rig.send(0, "pump", records);
        rig.answers(20);
        Rig.until(() -> {
            rig.send(1, "pump", records);
            rig.send(2, "pump", records);
            return Rig.metric(service.scrape(), "subspan_dead_letters_total") > 0;
        });
        assertThat(Rig.header(rig.read("dead-letters", 1).get(0), "reason"))
                .contains("key the records by their stream");
    }

    @Test
    void sparkplugBirthsAndDataMeetUnderTheirTopics() {
        double[][] values = Exports.values("clean.csv");
        List<ProducerRecord<byte[], byte[]>> records = new ArrayList<>();
        for (int row = 0; row < INSTANTS; row++) {
            List<Sparkplug> metrics = new ArrayList<>();
            for (int tag = 0; tag < 6; tag++) {
                if (row == 0 || values[row][tag] != values[row - 1][tag]) {
                    metrics.add((row == 0 ? Sparkplug.born("m" + tag, tag, Sparkplug.DOUBLE) : Sparkplug.alias(tag))
                            .value(values[row][tag]));
                }
            }
            records.add(sparkplug(row == 0 ? "DBIRTH" : "DDATA", row == 0 ? 2 : 0, row, metrics));
        }
        records.add(sparkplug("DCMD", 1, INSTANTS, List.of(Sparkplug.alias(0).value(0))));
        rig.createTopics().kafka.send(records);
        Service service = rig.start();
        assertThat(times(INSTANTS)).containsExactlyInAnyOrderElementsOf(everySecond(INSTANTS));
        assertThat(Rig.get(service.api().stream("plant/edge/pump")).model().channels())
                .containsExactly("m0", "m1", "m2", "m3", "m4", "m5");
    }

    private ProducerRecord<byte[], byte[]> sparkplug(String type, int partition, int row, List<Sparkplug> metrics) {
        return new ProducerRecord<>(
                rig.topic("samples"),
                partition,
                bytes("spBv1.0/plant/" + type + "/edge/pump"),
                Sparkplug.payload(START + 1000L * row, metrics));
    }

    private long committed() throws Exception {
        try (var admin = rig.kafka.admin()) {
            return admin.listConsumerGroupOffsets(rig.prefix).partitionsToOffsetAndMetadata().get().values().stream()
                    .mapToLong(offset -> offset == null ? 0 : offset.offset())
                    .sum();
        }
    }

    private List<Long> times(int atLeast) {
        return rig.read("assignments", atLeast).stream()
                .map(record -> Assignment.tree(record).get("timestamp").asLong())
                .toList();
    }

    private static List<Long> everySecond(int count) {
        return LongStream.range(0, count).mapToObj(i -> START + 1000 * i).toList();
    }

    /** The regimes are A B C A B C, and each is known by the end of its first turn. */
    private static void assertThreeRegimes(List<Assignment> answers, String stream) {
        assertThat(answers).as(stream).hasSize(INSTANTS);
        List<Integer> ids = IntStream.range(0, 6)
                .mapToObj(turn -> answers.get(150 * turn + 145).cluster())
                .toList();
        assertThat(ids.subList(0, 3)).as(stream).doesNotHaveDuplicates().isEqualTo(ids.subList(3, 6));
        assertThat(answers.stream()
                        .filter(Assignment::isAssigned)
                        .map(Assignment::cluster)
                        .distinct())
                .as(stream)
                .hasSize(3);
    }
}
