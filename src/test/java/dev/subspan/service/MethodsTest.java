package dev.subspan.service;

import static dev.subspan.service.Rig.get;
import static dev.subspan.service.Rig.metric;
import static dev.subspan.service.Rig.until;
import static org.assertj.core.api.Assertions.assertThat;

import dev.subspan.engine.Regimes;
import dev.subspan.engine.Solve;
import dev.subspan.engine.Streams;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each paper's method as the periodic solver. */
class MethodsTest {

    private static final int LENGTH = 4500;

    @AutoClose
    final Rig rig = new Rig("model.solve-every=1500");

    @ParameterizedTest
    @ValueSource(strings = {"lrr", "lrs", "orlrs", "ilrr", "latrslrr"})
    void eachMethodSolvesTheWindow(String method) {
        Service service = rig.start("model.method=" + method);
        Feed feed = Feed.of(1, LENGTH);

        Solve.Summary solve = lastSolve(service, "pump", feed);
        assertThat(solve.method()).isEqualTo(method);
        assertThat(solve.steps()).isPositive();
        assertThat(solve.clusters()).isGreaterThanOrEqualTo(4);
        assertThat(metric(service.scrape(), "subspan_solves_total{method=\"" + method + "\"}"))
                .isPositive();
        new Audit(feed, rig.answers(LENGTH)).eachAnsweredOnceAndInOrder().eachRegimeKeepsItsId();
    }

    @Test
    void byDefaultMissingValuesCallForIlrrAndOutliersForOrlrs() {
        Service service = rig.start();
        Regimes regimes = Feed.regimes(1);
        var clean = regimes.stream(1100, row -> row / Feed.BOUT % 2);
        var spiked = regimes.stream(1100, row -> regimes.chance(0.035) ? Regimes.OUTLIER : row / Feed.BOUT % 2);

        assertThat(lastSolve(service, "gaps", new Feed(Streams.withMissing(clean, 0.15, 1)))
                        .method())
                .isEqualTo("ilrr");
        assertThat(lastSolve(service, "spikes", new Feed(spiked)).method()).isEqualTo("orlrs");
        assertThat(lastSolve(service, "clean", new Feed(clean)).method()).isNotIn("ilrr", "orlrs");
    }

    /** Of a solve that fell due by itself, after all the regimes had been seen. */
    private Solve.Summary lastSolve(Service service, String stream, Feed feed) {
        int half = feed.length() / 2;
        for (int from = 0; from < feed.length(); from += half) {
            long expected = service.api().status().samples() + half;
            rig.send(stream, feed.rows(from, from + half));
            until(() -> service.api().status().samples() == expected
                    && !get(service.api().stream(stream)).solving());
        }
        assertThat(metric(service.scrape(), "subspan_solve_failures_total")).isZero();
        return get(service.api().stream(stream)).model().lastSolve();
    }
}
