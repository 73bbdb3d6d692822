package dev.subspan.codec.live;

import static dev.subspan.codec.record.Sparkplug.alias;
import static dev.subspan.codec.record.Sparkplug.born;
import static dev.subspan.codec.record.Sparkplug.payload;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.subspan.codec.file.Exports;
import dev.subspan.codec.live.Intake.Spread;
import dev.subspan.codec.record.Gateways;
import dev.subspan.codec.record.Sparkplug;
import dev.subspan.engine.Sample;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class IntakeTest {

    private static final long START = 1_797_850_000_000L;
    private static final int TAGS = 4;

    private final Random random = new Random(1);

    @ParameterizedTest
    @CsvSource({
        "long_telegraf_opcua.lp, 1", "long_telegraf_opcua.lp, 512", "long_opc_publisher.jsonl, 1",
                "long_opc_publisher.jsonl, 7",
        "sparkplug_changes.jsonl, 1", "sparkplug_changes.jsonl, 512", "kepware_full.jsonl, 1",
                "sensorlogger_push.jsonl, 1"
    })
    void recordsGiveWhatTheirFileGivesHoweverTheyAreBatched(String name, int batch) throws IOException {
        Live live = new Live().take(Exports.lines(name), batch).atEnd(true);
        assertThat(live.values()).isDeepEqualTo(Exports.values(name));
        assertThat(live.late).isZero();
    }

    @ParameterizedTest
    @ValueSource(strings = {"long_telegraf_opcua.lp", "sparkplug_changes.jsonl"})
    void aRestartAfterAnyRecordLosesNothing(String name) throws IOException {
        Live live = new Live();
        for (String record : Exports.lines(name)) {
            live.take(List.of(record), 1).restart();
        }
        assertThat(live.atEnd(true).values()).isDeepEqualTo(Exports.values(name));
    }

    @Test
    void aSlowSourceIsJoinedFromItsFirstScan() {
        Live live = new Live();
        for (int scan = 0; scan < 100; scan++) {
            for (int tag = 0; tag < TAGS; tag++) {
                live.take(List.of(reading(scan, tag, 60_000L * scan + 40L * tag + random.nextInt(30))), 1);
            }
            assertThat(live.atEnd(true).samples).hasSize(scan + 1);
        }
        assertThat(live.values()).isDeepEqualTo(expected(100));
    }

    @Test
    void anInstantClosesOnceAllItsTagsHaveReported() {
        assertThat(new Live().take(scans(0, 20), 1).values()).isDeepEqualTo(expected(20));
    }

    @Test
    void wholeSamplesAreNeverHeld() {
        Live live = new Live().take(List.of("{\"ts\":" + START + ",\"name\":\"p\",\"a\":1,\"b\":2}"), 1);
        assertThat(live.samples).hasSize(1);
        assertThat(live.intake.state()).isEqualTo(Intake.State.PLAIN);
    }

    @Test
    void oneSensorKeepsItsSamplesAndTheirIds() {
        List<String> records = IntStream.range(0, 30)
                .mapToObj(i -> "{\"id\":\"m" + i + "\",\"sensor\":\"s\",\"ts\":" + (START + i / 2) + ",\"value\":"
                        + i % 7 + "}")
                .toList();
        Live live = new Live().take(records, 1).atEnd(true);
        assertThat(live.samples)
                .hasSize(30)
                .allMatch(sample -> sample.channels().equals(List.of("value")));
        assertThat(live.samples.get(29).id()).isEqualTo("m29");
    }

    @Test
    void groupsOfFieldsThatTakeTurnsAreJoinedOnceThatShows() {
        List<String> records = IntStream.range(0, 200)
                .mapToObj(i -> "m " + (i % 2 == 0 ? "a=1,b=" : "c=3,d=") + i + " " + (START + 1000L * (i / 2)))
                .toList();
        assertThat(new Live().take(records, 512).samples).hasSize(100);
        Live trickled = new Live().take(records, 1).atEnd(true);
        assertThat(trickled.samples.size()).isBetween(100, 102);
        assertThat(trickled.samples.get(trickled.samples.size() - 1).values())
                .containsExactlyInAnyOrder(1, 198, 3, 199);
    }

    @Test
    void aTagThatAppearsLateBecomesAChannel() {
        List<String> records = scans(0, 100);
        records.addAll(List.of(reading(100, 7, 100_000), reading(101, 7, 101_000)));
        Sample last = new Live().take(records, 1).atEnd(true).samples.get(101);
        assertThat(last.channels()).containsExactly("t0", "t1", "t2", "t3", "t7");
        assertThat(last.values()[4]).isEqualTo(value(101, 7));
    }

    @Test
    void aTagThatStartsToLagIsLateOnceAndIsThenWaitedFor() {
        List<String> records = scans(0, 100);
        for (int scan = 100; scan < 203; scan++) {
            for (int tag = 0; tag < TAGS; tag++) {
                int own = tag == 2 ? scan - 3 : scan;
                if (own >= 100 && own < 200) {
                    records.add(reading(own, tag, 1000L * own));
                }
            }
        }
        Live live = new Live().take(records, 1).atEnd(true);
        assertThat(live.late).isBetween(1L, 3L);
        assertThat(live.samples).hasSize(200);
        assertThat(Arrays.copyOfRange(live.values(), 104, 200))
                .isDeepEqualTo(Arrays.copyOfRange(expected(200), 104, 200));
    }

    @Test
    void aReadingFromTheFutureOrAClockSetBackStopsNothing() {
        List<String> records = scans(0, 100);
        records.add(reading(99, 0, 86_400_000));
        records.addAll(scans(100, 200));
        records.addAll(scans(0, 50));
        double[][] values = new Live().take(records, 1).atEnd(true).values();
        assertThat(values).hasNumberOfRows(251);
        assertThat(Arrays.copyOfRange(values, 101, 201)).isDeepEqualTo(Arrays.copyOfRange(expected(200), 100, 200));
        assertThat(Arrays.copyOfRange(values, 201, 251)).isDeepEqualTo(expected(50));
    }

    @Test
    void tagsInDifferentPartitionsAreSortedByTime() throws IOException {
        Live live = new Live();
        for (int tag = 0; tag < TAGS; tag++) {
            List<String> all = scans(0, 4000);
            for (int from = tag; from < all.size(); from += 500 * TAGS) {
                List<byte[]> batch = IntStream.iterate(from, i -> i + TAGS)
                        .limit(500)
                        .mapToObj(i -> all.get(i).getBytes(UTF_8))
                        .toList();
                live.takeBytes(batch, tag == 0 ? Spread.UNSURE : Spread.MANY);
            }
            live.restart();
        }
        assertThat(live.atEnd(false).atEnd(false).values()).isDeepEqualTo(expected(4000));
    }

    @Test
    void aTagPastTheLimitIsRefusedAndTheOthersGoOn() {
        List<String> records = scans(0, 20);
        records.add(reading(20, 9, 20_000));
        records.addAll(scans(20, 40));
        Live live = new Live("input.max-channels=4").take(records, 1);
        assertThat(live.refusals).singleElement().asString().contains("more than 4 tags", "input.include");
        assertThat(live.values()).isDeepEqualTo(expected(40));
    }

    @Test
    void aBirthGivesAliasesTheirNamesAndTypes() throws IOException {
        Live live = new Live();
        List<Sparkplug> birth = List.of(
                born("bdSeq", 9, 4).intValue(1),
                born("flow", 1, Sparkplug.DOUBLE).value(12.5),
                born("torque", 2, Sparkplug.INT_16).intValue(5),
                born("rpm", 3, Sparkplug.UINT_32).intValue(1),
                born("motor", 4, 19).member("temp", 70));
        live.takeBytes(List.of(payload(START, birth)), Spread.ONE).atEnd(true).restart();
        List<Sparkplug> data =
                List.of(alias(2).intValue(0xfffe), alias(3).intValue(4_000_000_000L), alias(4).member("temp", 71));
        live.takeBytes(
                List.of(
                        payload(START + 1000, data),
                        payload(START + 2000, List.of(alias(1).value(9).quality(0)))),
                Spread.ONE);
        assertThat(List.of(live.atEnd(true).values())).containsExactly(new double[][] {
            {12.5, 5, 1, 70}, {12.5, -2, 4e9, 71}, {Double.NaN, -2, 4e9, 71}
        });
        assertThat(live.samples.get(2).channels()).containsExactly("flow", "torque", "rpm", "motor/temp");
    }

    @Test
    void dataWaitsForItsBirthAndIsRefusedIfItIsOlder() throws IOException {
        Live live = new Live();
        live.takeBytes(
                        List.of(
                                payload(START, List.of(alias(1).value(1))),
                                payload(START + 2000, List.of(alias(1).value(3)))),
                        Spread.ONE)
                .atEnd(true)
                .restart();
        assertThat(live.refusals).isEmpty();
        live.takeBytes(
                List.of(
                        payload(
                                START + 1000,
                                List.of(born("flow", 1, Sparkplug.DOUBLE).value(2))),
                        payload(
                                START + 3000,
                                List.of(born("flow", 8, Sparkplug.DOUBLE).value(4))),
                        payload(START + 4000, List.of(alias(8).value(5)))),
                Spread.ONE);
        assertThat(live.atEnd(true).values()).isDeepEqualTo(new double[][] {{2}, {3}, {4}, {5}});
        assertThat(live.refusals).singleElement().asString().contains("no Sparkplug birth that names alias 1");
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 512})
    void historicalMetricsFillInThePastAndLeaveThePresentAlone(int batch) throws IOException {
        Live live = new Live();
        List<byte[]> records = Gateways.records("spb-historical-one-key").stream()
                .map(Gateways.Keyed::value)
                .toList();
        for (int from = 0; from < records.size(); from += batch) {
            live.takeBytes(records.subList(from, Math.min(records.size(), from + batch)), Spread.ONE);
            if (from > 90 && from % 50 == 0) {
                live.restart();
            }
        }
        live.atEnd(true);
        long first = live.samples.get(0).timestamp();
        assertThat(live.samples.stream().map(Sample::timestamp))
                .hasSize(records.size())
                .doesNotHaveDuplicates();
        assertThat(live.samples).allSatisfy(sample -> {
            long second = (sample.timestamp() - first) / 1000;
            assertThat(sample.values()[1]).isCloseTo(second >= 100 && second < 400 ? 900.5 : 71.5, within(0.51));
        });
        assertThat(live.late).isZero();
    }

    private static List<String> scans(int from, int to) {
        List<String> records = new ArrayList<>();
        for (int i = from * TAGS; i < to * TAGS; i++) {
            records.add(reading(i / TAGS, i % TAGS, 1000L * (i / TAGS)));
        }
        return records;
    }

    private static String reading(int scan, int tag, long millis) {
        return "{\"tag\":\"t" + tag + "\",\"ts\":" + (START + millis) + ",\"value\":" + value(scan, tag) + "}";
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
}
