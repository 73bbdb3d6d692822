package dev.subspan.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import dev.subspan.cli.demo.Machine;
import dev.subspan.engine.Answer;
import dev.subspan.engine.ModelOptions;
import dev.subspan.engine.Sample;
import dev.subspan.engine.StreamModel;
import dev.subspan.service.Rig;
import dev.subspan.service.Service;
import dev.subspan.service.http.Http;
import dev.subspan.service.pipeline.stream.Digester;
import dev.subspan.sim.Pump;
import dev.subspan.solver.Preset;
import dev.subspan.view.Browser;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.ProducerRecord;

/**
 * How long Chromium takes to draw a week of one machine and a fleet of 1,000, and how long usage takes to come beside
 * that week's signal, while another machine goes on sending. The past is put straight into the topics, as a service would
 * have written it at a sample a second. An argument gives a smaller fleet.
 */
public final class HistoryBench {

    private static final int WEEK = 7 * 24 * 3600;
    private static final int YEAR = 365 * 24 * 3600;
    private static final int BOUT = 900;
    private static final int TURNS = 5;

    private HistoryBench() {}

    public static void main(String[] args) throws Exception {
        int fleet = args.length == 0 ? 1000 : Integer.parseInt(args[0]);
        try (Rig rig = new Rig("topics.partitions=4")) {
            Service service = rig.start();
            long start = System.currentTimeMillis() - 1000L * WEEK;
            Machine pump = Machine.ofFleet("live", 1, false);
            List<String> names =
                    IntStream.range(1, fleet).mapToObj(i -> "pump-" + i).toList();
            List<ProducerRecord<byte[], byte[]>> records = new ArrayList<>(digests(rig, names.get(0), start));
            for (String name : names) {
                int seconds = name.equals(names.get(0)) ? YEAR : WEEK;
                records.addAll(segments(rig, name, start + 1000L * (WEEK - seconds), seconds));
                records.add(rig.record(
                        null, name, rows(pump, start + 1000L * WEEK, 1).get(0)));
            }
            rig.kafka.send(records);
            rig.send("live", rows(pump, start, 1));
            Rig.until(() -> service.api().status().samples() >= fleet);
            AtomicBoolean done = new AtomicBoolean();
            CompletableFuture<Void> sending = CompletableFuture.runAsync(() -> {
                while (!done.get()) {
                    rig.send("live", rows(pump, System.currentTimeMillis(), 1));
                    LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(50));
                }
            });
            try (Browser browser = new Browser()) {
                timeRoutes(new Http(service.httpPort()), fleet);
                System.out.println(
                        "| Page | First | Median of " + TURNS + " | Answers meanwhile |\n| --- | --- | --- | --- |");
                time(
                        "A week of one machine",
                        service,
                        browser,
                        "#stream=pump-1&last=" + 1000L * WEEK,
                        "document.querySelector('#signal .channel :is(canvas, .values)') !== null");
                time(
                        "A fleet of " + fleet,
                        service,
                        browser,
                        "",
                        "document.querySelectorAll('#fleet li').length === " + fleet);
            } finally {
                done.set(true);
                sending.join();
            }
        }
        System.exit(0);
    }

    private static void timeRoutes(Http http, int fleet) throws Exception {
        String last = "/api/streams/pump-" + (fleet - 1) + "/usage";
        Rig.until(() -> http.get(last).json().path("regimes").size() == 4);
        System.out.println("| Request | First | Median of " + TURNS
                + " | Beside the signal | Size |\n| --- | --- | --- | --- | --- |");
        double signal = time("A week of signal", http, "/api/streams/pump-1/signal?from=now-7d", 0);
        time(
                "A year of one machine by shift",
                http,
                "/api/streams/pump-1/usage?from=now-365d&by=shift&tz=Europe/Berlin",
                signal);
        time(
                "A week of " + fleet + " machines by day",
                http,
                "/api/fleet/usage?from=now-7d&by=day&tz=Europe/Berlin",
                signal);
        System.out.println();
    }

    /** Until the whole answer has come. Returns the median, in seconds. */
    private static double time(String request, Http http, String route, double signal) throws Exception {
        double[] seconds = new double[TURNS];
        int bytes = 0;
        for (int turn = 0; turn < TURNS; turn++) {
            long start = System.nanoTime();
            Http.Response response = http.get(route);
            seconds[turn] = (System.nanoTime() - start) / 1e9;
            bytes = response.raw().body().length;
            if (response.status() != 200 || !response.json().path("note").isNull()) {
                throw new IllegalStateException(route + " gave " + response.text());
            }
        }
        double first = seconds[0];
        Arrays.sort(seconds);
        double median = seconds[TURNS / 2];
        System.out.printf(
                Locale.ROOT,
                "| %s | %.2f s | %.2f s | %.1f× | %d kB |%n",
                request,
                first,
                median,
                signal == 0 ? 1 : median / signal,
                bytes / 1000);
        return median;
    }

    /** From the start of the navigation, by the page's own clock. */
    private static void time(String page, Service service, Browser browser, String address, String drawn) {
        long before = service.api().status().samples();
        double[] seconds = new double[TURNS];
        for (int turn = 0; turn < TURNS; turn++) {
            browser.open("http://127.0.0.1:" + service.httpPort() + "/" + address);
            Object millis = browser.evaluate("new Promise(done => (function look() { requestAnimationFrame(() => "
                    + drawn + " ? setTimeout(() => done(performance.now())) : look()); })())");
            seconds[turn] = ((Number) millis).doubleValue() / 1000;
        }
        browser.screenshot(page);
        double first = seconds[0];
        Arrays.sort(seconds);
        System.out.printf(
                Locale.ROOT,
                "| %s | %.2f s | %.2f s | %d |%n",
                page,
                first,
                seconds[TURNS / 2],
                service.api().status().samples() - before);
    }

    private static List<ProducerRecord<byte[], byte[]>> digests(Rig rig, String name, long start) {
        List<ProducerRecord<byte[], byte[]>> records = new ArrayList<>();
        Digester digester = new Digester(StreamModel.create(ModelOptions.defaults(Preset.SENSORS)));
        Pump pump = Pump.healthy(1);
        for (int row = 0; row < WEEK; row++) {
            long time = start + 1000L * row;
            digester.add(
                    row,
                    new Sample(null, time, Pump.CHANNELS, pump.next()),
                    Answer.scored(row / BOUT % 4, 0.5, 1, null, List.of()),
                    -1);
            digester.drain(
                    false,
                    time,
                    () -> null,
                    digest -> records.add(
                            new ProducerRecord<>(rig.topic("digests"), name.getBytes(UTF_8), digest.encode())));
        }
        return records;
    }

    private static List<ProducerRecord<byte[], byte[]>> segments(Rig rig, String name, long start, int seconds) {
        return IntStream.range(0, seconds / BOUT)
                .mapToObj(bout -> JsonNodeFactory.instance
                        .objectNode()
                        .put("cluster", bout % 4)
                        .put("position", bout * BOUT)
                        .put("samples", BOUT)
                        .put("start", start + 1000L * bout * BOUT)
                        .put("end", start + 1000L * ((bout + 1L) * BOUT - 1))
                        .put("from", start + 1000L * bout * BOUT)
                        .put("until", start + 1000L * (bout + 1L) * BOUT))
                .map(segment -> new ProducerRecord<>(
                        rig.topic("segments"),
                        name.getBytes(UTF_8),
                        segment.toString().getBytes(UTF_8)))
                .toList();
    }

    private static List<String> rows(Machine machine, long start, int count) {
        return IntStream.range(0, count)
                .mapToObj(row -> machine.steps()
                        .get()
                        .get(0)
                        .value()
                        .put("timestamp", start + 1000L * row)
                        .toString())
                .toList();
    }
}
