package dev.subspan.service;

import static dev.subspan.service.Rig.until;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import dev.subspan.cli.Commands;
import dev.subspan.history.Timetable;
import dev.subspan.history.Timetable.Tick;
import dev.subspan.service.http.Http;
import dev.subspan.view.Browser;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.api.Test;

/** Hours as a plant counts them, on a real broker. */
class HoursTest {

    private static final long T = Timetable.START;
    private static final int NO_DATA = -1;
    private static final int[][] LEVELS = {{10, 50, 5, 100}, {30, 20, 9, 140}, {60, 80, 2, 60}, {90, 10, 14, 20}};

    private Http http;

    @Property(tries = 1, seed = "24", shrinking = ShrinkingMode.OFF)
    void throughFaultsAndKillsTheFileTheApiTheCsvAndThePageGiveTheTimetablesHours(@ForAll long seed) throws Exception {
        Random random = new Random(seed);
        List<Timetable> tables = Stream.of(1, 30)
                .map(offStep -> Timetable.draw(random.nextLong(), 8, 1000, offStep))
                .toList();
        List<List<String>> records =
                tables.stream().map(table -> records(table.sent())).toList();
        try (Rig rig = new Rig("streams.idle-after=5s", "history.timezone=Europe/Berlin")) {
            Node node = rig.own(new Node(Node.QUICK, rig.assignmentsOf())).awaitReady();
            int sent = 0;
            for (int third = 0; third < 3; third++) {
                int before = sent;
                for (int i = 0; i < records.size(); i++) {
                    List<String> all = records.get(i);
                    List<String> part = all.subList(all.size() * third / 3, all.size() * (third + 1) / 3);
                    rig.send("m" + i, part);
                    sent += part.size();
                }
                rig.answers(third == 2 ? sent : before + 1 + random.nextInt(sent - before));
                node.kill();
                if (third < 2) {
                    node.start();
                }
            }
            http = new Http(rig.start().httpPort());
            for (int i = 0; i < tables.size(); i++) {
                String stream = "m" + i;
                int samples = records.get(i).size();
                until(() -> Segments.of(rig, stream).followOn(0) == samples && isSettled(stream, samples));
                check(stream, tables.get(i), records.get(i), random);
            }
            checkThePage("m1", tables.get(1).end());
        }
    }

    @Test
    void aMachineThatStopsIsSettledOutOfMemoryTooAndARestartFindsTheSame() throws Exception {
        try (Rig rig = new Rig("history.max-gap=3s", "streams.max-active=1")) {
            Service service = start(rig);
            rig.send("pump", records(ticks(700, 700, 700, 400)));
            rig.send("other", records(ticks(600)));
            rig.answers(3100);
            until(() -> isSettled("pump", 2500) && isSettled("other", 600));
            JsonNode usage = json("/api/streams/pump/usage");
            assertThat(millis(usage).get(1)).isCloseTo(1_100_000L, withinPercentage(1));
            assertThat(usage.get("to").asLong()).isEqualTo(T + 2_500_000);

            service.close();
            start(rig);
            assertThat(json("/api/streams/pump/usage")).isEqualTo(usage);
            for (String route : List.of("segments", "cycles", "events", "signal")) {
                json("/api/streams/pump/" + route);
            }
            assertThat(json("/api/streams").findValuesAsText("state")).containsOnly("idle");

            JsonNode week = json("/api/fleet/usage?from=now-7d&by=day");
            assertThat(week.get("streams").findValuesAsText("stream")).containsExactly("other", "pump");
            assertThat(week.at("/streams/1/noDataMillis").asLong()).isEqualTo(7 * 86_400_000L);
            assertThat(week.get("note").asText()).startsWith("no stream has segments");
            assertThat(text("/api/fleet/usage?format=csv")).contains("\n,no data,1900.0,,,,other\n");
            assertThat(json("/api/streams/pump/cycles?start=0").get("cycles")).hasSize(2);
            assertThat(json("/api/streams/pump/events?type=born&from=" + (T + 700_000))
                            .findValuesAsText("type"))
                    .containsExactly("born");
            assertThat(json("/api/streams/pump/usage?from=2025-10-24T02:00&to=2025-10-25&tz=Europe/Berlin")
                            .get("from")
                            .asLong())
                    .isEqualTo(T);
            assertThat(Stream.of(
                            "usage?by=month",
                            "usage?tz=Mars",
                            "usage?per=day",
                            "events?type=x",
                            "usage?by=hour&from=0"))
                    .allSatisfy(route -> assertThat(
                                    http.get("/api/streams/pump/" + route).status())
                            .isEqualTo(400));
            assertThat(http.get("/api/streams/pump/cycles?start=9").refusal())
                    .startsWith("404 the history has no regime");
        }
    }

    @Test
    void theLatestSamplesCountAtOnceASilenceHasNoSignalAndAnEmptyAnswerSaysWhy() throws Exception {
        try (Rig rig = new Rig()) {
            start(rig);
            List<Tick> ticks = new ArrayList<>(ticks(700, 700, 700, 400));
            ticks.subList(1000, 1300).clear();
            rig.send("pump", records(ticks));
            List<Integer> regimes = new ArrayList<>(
                    IntStream.range(0, 3000).map(i -> i % 3).boxed().toList());
            Collections.shuffle(regimes, new Random(1));
            rig.send(
                    "shuffled",
                    records(IntStream.range(0, 3000)
                            .mapToObj(i -> new Tick(T + 1000L * i, regimes.get(i), 0))
                            .toList()));
            rig.answers(5200);
            until(() -> json("/api/streams/pump/usage").get("to").asLong() == T + 2_500_000);
            Map<Integer, Long> millis = millis(json("/api/streams/pump/usage"));
            assertThat(millis.get(NO_DATA)).isEqualTo(300_000);
            assertThat(millis.get(1)).isCloseTo(800_000L, withinPercentage(5));
            assertThat(json("/api/streams/pump/signal?from=" + (T + 1_010_000) + "&to=" + (T + 1_200_000))
                            .get("times"))
                    .isEmpty();
            until(() -> json("/api/streams/shuffled/usage").get("note").asText().contains("no time order"));
        }
    }

    @Test
    void segmentsThatMemoryCannotHoldAreReadWhenTheyAreAskedFor() throws Exception {
        int segments = 130_000;
        try (Rig rig = new Rig().createTopics()) {
            rig.kafka.send(
                    rig.topic("segments"),
                    "pump",
                    IntStream.range(0, segments)
                            .mapToObj(i -> "{\"cluster\":%d,\"position\":%d,\"samples\":60,\"start\":%d,\"end\":%d}"
                                    .formatted(i % 2, 60 * i, T + 60_000L * i, T + 60_000L * i + 59_000))
                            .toList());
            List<String> small = List.of("-Xmx112m", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1");
            Node node = rig.own(new Node(small, rig.assignmentsOf())).awaitReady();
            rig.send("pump", records(ticks(1)));
            rig.answers(1);
            String day = "usage?from=" + T + "&to=" + (T + 86_400_000);
            until(() -> node.status("/api/streams/pump/" + day) == 200);
            Map<Integer, Long> halves = Map.of(0, 43_200_000L, 1, 43_200_000L);
            assertThat(millis(Assignment.read(node.get("/api/streams/pump/" + day))))
                    .isEqualTo(halves);
            assertThat(millis(Assignment.read(node.get("/api/fleet/" + day)).at("/streams/0")))
                    .isEqualTo(halves);
        }
    }

    private void check(String stream, Timetable table, List<String> records, Random random) throws Exception {
        String route = "/api/streams/" + stream;
        JsonNode whole = json(route + "/usage");
        assertThat(List.of(whole.get("from").asLong(), whole.get("to").asLong()))
                .containsExactly(T, table.end());
        assertAgree(millis(whole), table);
        Path file = Files.write(Files.createTempFile("hours", ".jsonl"), records);
        try {
            assertAgree(summed(printed("replay", file.toString(), "--usage", "--by", "shift"), 2), table);
            assertAgree(summed(printed("segment", file.toString(), "--usage"), 2), table);
        } finally {
            Files.delete(file);
        }
        for (String by : List.of("hour", "shift", "day", "week")) {
            long from = T - 1000 + random.nextLong(table.end() - T);
            long to = from + 1 + random.nextLong(table.end() - T);
            String range = "?from=" + from + "&to=" + Instant.ofEpochMilli(to);
            JsonNode usage = json(route + "/usage" + range + "&by=" + by);
            Map<Integer, Long> millis = millis(usage);
            assertThat(millis.values().stream().mapToLong(each -> each).sum()).isEqualTo(to - from);
            Map<Integer, Long> ofPeriods = new TreeMap<>();
            usage.get("periods")
                    .forEach(period -> millis(period).forEach((id, own) -> ofPeriods.merge(id, own, Long::sum)));
            assertThat(ofPeriods).isEqualTo(millis);
            assertThat(summed(text(route + "/usage" + range + "&format=csv&by=" + by), 2))
                    .isEqualTo(millis);
            assertThat(millis(json("/api/fleet/usage" + range + "&contains=" + stream)
                            .at("/streams/0")))
                    .isEqualTo(millis);
            millis.remove(NO_DATA);
            assertThat(summed(text(route + "/segments" + range + "&format=csv"), 8))
                    .isEqualTo(millis);
        }
    }

    private void checkThePage(String stream, long to) throws Exception {
        String range = "from=" + T + "&to=" + to;
        List<String> hours = millis(json("/api/streams/" + stream + "/usage?" + range)).values().stream()
                .map(millis -> String.format(Locale.ROOT, "%,.2f", millis / 3.6e6))
                .toList();
        try (Browser browser = new Browser()) {
            browser.open(http.url() + "/#stream=" + stream + "&tab=usage&" + range);
            Browser.eventually(() -> assertThat(browser.text("#usage tbody")).contains(hours));
        }
    }

    /** Ids are the model's own, so regimes are paired by the rank of their time. */
    private static void assertAgree(Map<Integer, Long> counted, Timetable table) {
        counted.remove(NO_DATA);
        assertThat(counted.values().stream().sorted().toList())
                .zipSatisfy(
                        table.millis(T, table.end()).values().stream().sorted().toList(),
                        (own, truth) -> assertThat(own).isCloseTo(truth, withinPercentage(1)));
    }

    private boolean isSettled(String stream, int samples) throws Exception {
        Http.Response response = http.get("/api/streams/" + stream + "/segments");
        JsonNode segments = response.json().path("segments");
        JsonNode last = segments.path(segments.size() - 1);
        return last.path("end").isNumber()
                && last.get("position").asLong() + last.get("samples").asLong() == samples;
    }

    private static Map<Integer, Long> millis(JsonNode usage) {
        Map<Integer, Long> millis =
                new TreeMap<>(Map.of(NO_DATA, usage.get("noDataMillis").asLong()));
        usage.get("regimes")
                .forEach(row -> millis.put(
                        row.get("cluster").asInt(), row.get("totalMillis").asLong()));
        millis.remove(NO_DATA, 0L);
        return millis;
    }

    private static Map<Integer, Long> summed(String table, int column) {
        Map<Integer, Long> millis = new TreeMap<>();
        table.lines()
                .skip(1)
                .map(line -> line.split(",", -1))
                .forEach(cells -> millis.merge(
                        cells[0].isEmpty()
                                ? NO_DATA
                                : Integer.parseInt(cells[column == 8 && !cells[7].isEmpty() ? 7 : 0]),
                        new BigDecimal(cells[column]).movePointRight(3).longValueExact(),
                        Long::sum));
        return millis;
    }

    private static String printed(String... arguments) {
        PrintStream old = System.out;
        var out = new ByteArrayOutputStream();
        try {
            System.setOut(new PrintStream(out, true, UTF_8));
            assertThat(Commands.run(arguments)).isZero();
        } finally {
            System.setOut(old);
        }
        return out.toString(UTF_8);
    }

    /** Visits of these lengths to regimes 0 and 1 in turn, with a sample a second. */
    private static List<Tick> ticks(int... lengths) {
        List<Tick> ticks = new ArrayList<>();
        for (int visit = 0; visit < lengths.length; visit++) {
            for (int i = 0; i < lengths[visit]; i++) {
                ticks.add(new Tick(T + 1000L * ticks.size(), visit % 2, 1000));
            }
        }
        return ticks;
    }

    private static List<String> records(List<Tick> ticks) {
        Random noise = new Random(1);
        return ticks.stream()
                .map(tick -> String.format(
                        Locale.ROOT,
                        "{\"timestamp\":\"%s\",\"flow\":%.3f,\"temp\":%.3f,\"amps\":%.3f,\"press\":%.3f}",
                        Instant.ofEpochMilli(tick.time()),
                        LEVELS[tick.regime()][0] + noise.nextGaussian(),
                        LEVELS[tick.regime()][1] + noise.nextGaussian(),
                        LEVELS[tick.regime()][2] + noise.nextGaussian(),
                        LEVELS[tick.regime()][3] + noise.nextGaussian()))
                .toList();
    }

    private Service start(Rig rig) {
        Service service = rig.start();
        http = new Http(service.httpPort());
        until(() -> http.get("/api/fleet").status() == 200);
        return service;
    }

    private String text(String route) throws Exception {
        Http.Response response = http.get(route);
        assertThat(response.status()).as(response.text()).isEqualTo(200);
        return response.text();
    }

    private JsonNode json(String route) throws Exception {
        return Assignment.read(text(route));
    }
}
