package dev.subspan.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.subspan.Tools;
import dev.subspan.kafka.TestKafka;
import dev.subspan.service.Rig;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SendTest {

    private final Rig rig = new Rig();

    @Test
    void rowsGoOutWithTheirNumbersNamesAndTimes() {
        Outcome outcome =
                send("time;a;b;kind\n1797850000;1,5;;x\n1797850001;2;3;y\n", "--key", "p7", "--label-column", "kind");
        assertThat(outcome.lines()).isEmpty();
        assertThat(outcome.err()).contains("sent 2 rows to " + rig.topic("samples"));
        assertThat(sent(2))
                .containsExactly(
                        "p7 {\"id\":\"0\",\"timestamp\":1797850000000,\"values\":{\"a\":1.5,\"b\":null}}",
                        "p7 {\"id\":\"1\",\"timestamp\":1797850001000,\"values\":{\"a\":2.0,\"b\":3.0}}");
    }

    @Test
    void pointsTakeTheirKeysFromAColumn() {
        send("cam,frame,track,x,y\nnorth,1,7,2,3\n", "--stream-column", "cam");
        assertThat(sent(1)).containsExactly("north {\"id\":\"0\",\"frame\":1,\"track\":\"7\",\"x\":2.0,\"y\":3.0}");
    }

    @Test
    void rowsWithoutAKeyKeepTheirOrderAndTheRateHoldsThemBack() {
        long start = System.nanoTime();
        send("[1,2]\n".repeat(21), "--rate", "20", "--set", "topics.partitions=3");
        assertThat(System.nanoTime() - start).isGreaterThan(1_000_000_000L);
        assertThat(rig.read("samples", 21))
                .hasSize(21)
                .allMatch(record -> record.key() == null)
                .extracting(ConsumerRecord::partition)
                .containsOnly(0);
    }

    @Test
    void itNeedsOneTopicAndCanPutEachKeyWhereKcatDoes(@TempDir Path directory) throws Exception {
        String kcat = Tools.require("kcat").toString();
        List<String> keys = IntStream.range(0, 20).mapToObj(i -> "pump-" + i).toList();
        String rows = keys.stream().map(key -> key + ",1,2\n").collect(Collectors.joining());
        send("m,a,b\n" + rows, "--stream-column", "m", "--partitioner", "crc32", "--set", "topics.partitions=5");
        Path file = Files.writeString(directory.resolve("rows"), rows);
        Tools.output(new ProcessBuilder(
                kcat, "-P", "-b", rig.kafka.bootstrap(), "-t", rig.topic("samples"), "-K,", "-l", file.toString()));

        assertThat(rig.read("samples", 40).stream()
                        .map(record -> TestKafka.text(record.key()) + " in " + record.partition())
                        .distinct())
                .hasSize(20);
        try (var admin = rig.kafka.admin()) {
            assertThat(admin.listTopics().names().get())
                    .filteredOn(name -> name.startsWith(rig.topic("")))
                    .containsExactly(rig.topic("samples"));
        }
    }

    @Test
    void aBadLineSaysHowManyRowsWentBeforeIt() {
        assertThat(send("a,b\n1,2\n3,4\n5,x\n6,7\n").refusal()).contains("line 4, column 2", "sent 2 rows before it");
        assertThat(sent(2)).hasSize(2);
    }

    @Test
    void aRowThatTheBrokerWillNotTakeIsAFailure() {
        Outcome outcome = send("[" + "1.25,".repeat(500) + "1]", "--set", "kafka.max.request.size=1000");
        assertThat(outcome.status()).isEqualTo(1);
        assertThat(outcome.err()).hasLineCount(1).contains("cannot send row 0");
    }

    @Test
    void anUnreachableBrokerGetsOneLine() {
        String nobody = "127.0.0.1:" + TestKafka.freePort();
        assertThat(Outcome.fed("1,2\n", "send", "-", "--bootstrap", nobody, "--set", "service.start-timeout=1s")
                        .refusal())
                .contains(nobody);
    }

    private Outcome send(String file, String... options) {
        List<String> args = new ArrayList<>(List.of("send", "-"));
        rig.assignmentsOf().forEach(setting -> args.addAll(List.of("--set", setting)));
        args.addAll(List.of(options));
        return Outcome.fed(file, args.toArray());
    }

    private List<String> sent(int count) {
        return rig.read("samples", count).stream()
                .map(record -> TestKafka.text(record.key()) + " " + TestKafka.text(record.value()))
                .toList();
    }
}
