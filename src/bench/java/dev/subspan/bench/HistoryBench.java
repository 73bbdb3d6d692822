package dev.subspan.bench;

import dev.subspan.cli.demo.Machine;
import dev.subspan.service.Rig;
import dev.subspan.service.Service;
import dev.subspan.view.Browser;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;

/** How long Chromium takes to draw a week of one machine and a fleet of 1,000, while that machine goes on sending. */
public final class HistoryBench {

    private static final int WEEK = 7 * 24 * 3600;
    private static final int FLEET = 1000;
    private static final int FLEET_SAMPLES = 700;
    private static final int BATCH = 20_000;
    private static final int TURNS = 5;

    private HistoryBench() {}

    public static void main(String[] args) throws Exception {
        try (Rig rig = new Rig("topics.partitions=4")) {
            Service service = rig.start();
            long start = System.currentTimeMillis() - 1000L * WEEK;
            Machine pump = Machine.ofFleet("pump", 1, false);
            for (int row = 0; row < WEEK; row += BATCH) {
                rig.send("pump", rows(pump, start + 1000L * row, Math.min(BATCH, WEEK - row)));
            }
            for (int i = 1; i < FLEET; i++) {
                rig.send("fan-" + i, rows(Machine.bearing(i), start + 1000L * (WEEK - FLEET_SAMPLES), FLEET_SAMPLES));
            }
            while (service.api().status().samples() < WEEK + (FLEET - 1L) * FLEET_SAMPLES) {
                TimeUnit.SECONDS.sleep(1);
            }
            AtomicBoolean done = new AtomicBoolean();
            CompletableFuture<Void> sending = CompletableFuture.runAsync(() -> {
                while (!done.get()) {
                    rig.send("pump", rows(pump, System.currentTimeMillis(), 1));
                    LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(50));
                }
            });
            try (Browser browser = new Browser()) {
                System.out.println(
                        "| Page | First | Median of " + TURNS + " | Answers meanwhile |\n| --- | --- | --- | --- |");
                time(
                        "A week of one machine",
                        service,
                        browser,
                        "#stream=pump&last=" + 1000L * WEEK,
                        "document.querySelector('#signal .channel canvas') !== null");
                time(
                        "A fleet of 1,000",
                        service,
                        browser,
                        "",
                        "document.querySelectorAll('#fleet li').length === " + FLEET);
            } finally {
                done.set(true);
                sending.join();
            }
        }
        System.exit(0);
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
