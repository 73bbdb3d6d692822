package dev.subspan.service;

import static dev.subspan.service.Rig.get;
import static dev.subspan.service.Rig.metric;
import static dev.subspan.service.Rig.until;
import static org.assertj.core.api.Assertions.assertThat;

import dev.subspan.engine.Solve;
import dev.subspan.solver.Progress;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Solves that are slow, late or failing. */
class SolveTest {

    @AutoClose
    final Rig rig = new Rig();

    final Feed feed = Feed.of(1, 6000);
    final AtomicInteger begun = new AtomicInteger();
    final CountDownLatch release = new CountDownLatch(1);

    @Test
    void aSolveLongerThanThePollIntervalAndTheTransactionTimeoutHoldsNothingUp() {
        outlast(Duration.ofSeconds(5), "kafka.max.poll.interval.ms=4000", "kafka.transaction.timeout.ms=4000");
    }

    @Test
    @Tag("long")
    void aSolveOfHalfAMinuteHoldsNothingUp() {
        outlast(Duration.ofSeconds(30), "kafka.max.poll.interval.ms=10000");
    }

    @Test
    void aSolveThatFailsOrPassesItsDeadlineLeavesTheModelAsItWas() {
        Service service = rig.start(
                solve -> progress -> {
                    if (begun.incrementAndGet() == 1) {
                        throw new ArithmeticException("a fault put in by this test");
                    }
                    spin(progress, () -> false);
                    return solve.run(progress);
                },
                "solver.deadline=200ms");
        rig.send("pump", feed.rows(0, 3000));
        until(() -> metric(service.scrape(), "subspan_solve_failures_total{reason=\"error\"}") == 1);
        rig.send("pump", feed.rows(3000, 6000));
        until(() -> {
            get(service.api().solve("pump"));
            return metric(service.scrape(), "subspan_solve_failures_total{reason=\"deadline\"}") >= 1;
        });

        new Audit(feed, rig.answers(6000)).eachAnsweredOnceAndInOrder().eachRegimeKeepsItsId();
        assertThat(solved("pump")).isZero();
    }

    @Test
    void aLateResultForAPartitionThatHasMovedIsDropped() {
        // These solves hear no cancellation, and end only when the partition has gone.
        UnaryOperator<Solve> late = solve -> progress -> {
            begun.incrementAndGet();
            spin(Progress.NONE, () -> release.getCount() == 0);
            return solve.run(Progress.NONE);
        };
        Service first = rig.start(late, "topics.partitions=2", "solver.threads=2");
        rig.send(0, "on-0", feed.rows(0, 1500));
        rig.send(1, "on-1", feed.rows(0, 1500));
        rig.answers(3000);
        until(() -> begun.get() == 2);
        Service second = rig.start();
        until(() -> second.api().status().partitions().size() == 1);
        int moved = second.api().status().partitions().get(0);
        release.countDown();

        until(() -> metric(first.scrape(), "subspan_solves_total") == 2 && solved("on-" + (1 - moved)) == 1);
        first.close();
        assertThat(solved("on-" + moved)).isZero();
    }

    @Test
    void aBusyStreamWaitsItsTurn() {
        Semaphore turns = new Semaphore(0);
        Service service = rig.start(
                solve -> progress -> {
                    spin(progress, turns::tryAcquire);
                    return solve.run(progress);
                },
                "model.solve-every=500",
                "solver.min-interval=0");
        List<String> quiet = List.of("a", "b", "c");
        rig.send("busy", feed.rows(0, 3000));
        quiet.forEach(key -> rig.send(key, feed.rows(0, 600)));
        rig.send("busy", feed.rows(3000, 6000));
        rig.answers(7800);
        until(() -> metric(service.scrape(), "subspan_solves_pending") == 4);

        turns.release(4);
        until(() -> quiet.stream().allMatch(key -> solved(key) == 1));
        assertThat(solved("busy")).isEqualTo(1);
    }

    @Test
    void aMatureStreamRestsBetweenSolvesUnlessOneIsAskedFor() {
        Service service = rig.start("model.solve-every=200", "solver.min-interval=1h");
        for (int from = 0; from < 4500; from += 1500) {
            rig.send("pump", feed.rows(from, from + 1500));
            rig.answers(from + 1500);
            until(() -> solved("pump") > 0);
        }
        long before = solved("pump");
        rig.send("pump", feed.rows(4500, 6000));
        rig.answers(6000);
        assertThat(get(service.api().stream("pump")).solving()).isTrue();

        get(service.api().solve("pump"));
        until(() -> !get(service.api().stream("pump")).solving());
        assertThat(solved("pump")).isBetween(before + 1, 4L);
    }

    private void outlast(Duration length, String... settings) {
        Service service = rig.start(
                solve -> progress -> {
                    begun.incrementAndGet();
                    spin(progress, () -> release.getCount() == 0);
                    return solve.run(progress);
                },
                settings);
        rig.send("pump", feed.rows(0, 2000));
        until(() -> begun.get() == 1);
        long began = System.nanoTime();
        for (int from = 2000; from < 6000; from += 200) {
            rig.send("pump", feed.rows(from, from + 200));
            long due = began + length.toNanos() * (from - 1800) / 4000;
            until(() -> System.nanoTime() > due);
        }
        new Audit(feed, rig.answers(6000)).eachAnsweredOnceAndInOrder();
        assertThat(begun).hasValue(1);
        assertThat(solved("pump")).isZero();

        release.countDown();
        until(() -> solved("pump") > 0);
        assertThat(metric(service.scrape(), "subspan_rebalances_total")).isEqualTo(1);
        assertThat(metric(service.scrape(), "subspan_transactions_total{outcome=\"aborted\"}"))
                .isZero();
    }

    private long solved(String stream) {
        return rig.events().stream()
                .filter(event -> event.get("stream").asText().equals(stream))
                .filter(event -> event.get("type").asText().equals("solved"))
                .count();
    }

    private static void spin(Progress progress, BooleanSupplier done) {
        while (!done.getAsBoolean()) {
            progress.step("waiting", 0);
            LockSupport.parkNanos(5_000_000);
        }
    }
}
