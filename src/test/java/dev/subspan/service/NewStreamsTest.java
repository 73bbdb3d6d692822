package dev.subspan.service;

import static dev.subspan.service.Rig.get;
import static dev.subspan.service.Rig.metric;
import static dev.subspan.service.Rig.until;
import static org.assertj.core.api.Assertions.assertThat;

import dev.subspan.codec.state.ModelFile;
import dev.subspan.engine.PendingSolve;
import dev.subspan.engine.Run;
import dev.subspan.engine.StreamModel;
import dev.subspan.engine.segment.Hop;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** Until its first whole checkpoint, a stream has light ones, and a restore makes its model again from its samples. */
class NewStreamsTest {
    @AutoClose
    final Rig rig = new Rig("service.instance=one", "topics.partitions=2");

    @AutoClose
    final Logs logs = new Logs();

    final Feed feed = Feed.of(1, 6000);

    @Test
    void aFleetComesBackAsItWasWithItsSolvesAgainAndAgain() throws Exception {
        int streams = 12;
        Service service = rig.start();
        for (int from = 0; from < 1800; from += 600) {
            sendInTurn(streams, 2, from, from + 600);
            rig.answers(streams * (from + 600));
            until(() -> IntStream.range(0, streams)
                    .noneMatch(s -> get(service.api().stream("pump-" + s)).solving()));
            List<byte[]> before = models(service, streams);

            restore(service);
            assertThat(models(service, streams)).containsExactlyElementsOf(before);
        }
        assertThat(rig.events())
                .filteredOn(event -> event.get("type").asText().equals("solved"))
                .hasSize(streams);
        assertThat(metric(service.scrape(), "subspan_checkpoint_fallbacks_total"))
                .isZero();
        assertThat(meanCheckpoint(service)).isLessThan(20_000);
    }

    @Test
    void theStreamsOfALargeFleetAreStaggeredAndComeBackSo() throws Exception {
        int streams = 100;
        Service service = rig.start();
        sendInTurn(streams, 1, 0, 800);
        rig.answers(streams * 800);
        List<byte[]> before = models(service, streams);
        Set<Double> staggers = new HashSet<>();
        for (byte[] model : before) {
            staggers.add(ModelFile.decode(model).dynamics().stagger());
        }
        assertThat(staggers).hasSizeGreaterThan(streams - 65);

        restore(service);
        assertThat(models(service, streams)).containsExactlyElementsOf(before);
        assertThat(metric(service.scrape(), "subspan_checkpoint_fallbacks_total"))
                .isZero();
    }

    /** It stops at each hop around its first change, so every early solve there is left to the background. */
    @Test
    void aSolveAtTheLastSampleIsAnnouncedOnceWithNoNextSampleAndAnswersAsAReplay() throws Exception {
        Service service = rig.start();
        StreamModel alone = StreamModel.create(Run.DEFAULTS);
        List<Integer> clusters = new ArrayList<>();
        List<Long> events = new ArrayList<>();
        int solvesWithNews = 0;
        for (int from = 0, to = 496; to <= 720; from = to, to += Hop.LENGTH) {
            rig.send(0, "pump-0", feed.rows(from, to));
            alone.acceptLeavingSolve(feed.samples(from, to)).forEach(answer -> clusters.add(answer.cluster()));
            alone.drainEvents().forEach(event -> events.add(event.position()));
            int before = events.size();
            alone.finishSolve();
            alone.drainEvents().forEach(event -> events.add(event.position()));
            rig.answers(to);
            if (events.size() > before) {
                solvesWithNews++;
                rig.read("events", events.size());
                restore(service);
            }
        }
        assertThat(solvesWithNews).isPositive();
        assertThat(rig.answers(720)).extracting(Assignment::cluster).isEqualTo(clusters);
        assertThat(rig.events())
                .extracting(event -> event.get("position").asLong())
                .isEqualTo(events);
        assertThat(metric(service.scrape(), "subspan_checkpoint_fallbacks_total"))
                .isZero();
    }

    @Test
    void aLongEarlySolveHoldsUpNeitherItsOwnAnswersNorAnotherPartition() {
        var release = new CompletableFuture<Void>();
        var first = new AtomicBoolean(true);
        rig.start(solve -> solve, model -> (StreamModel) Proxy.newProxyInstance(
                StreamModel.class.getClassLoader(), new Class<?>[] {StreamModel.class}, (proxy, method, arguments) -> {
                    Object result = method.invoke(model, arguments);
                    if (result instanceof PendingSolve solve && first.getAndSet(false)) {
                        block(solve, release);
                    }
                    return result;
                }));
        try {
            // The first solve is due at 64, and the stream's first birth is committed by then.
            rig.send(0, "pump-0", feed.rows(0, 60));
            rig.answers(60);
            rig.send(0, "pump-0", feed.rows(60, 64));
            rig.answers(64);
            assertThat(first).isFalse();
            rig.send(1, "pump-1", feed.rows(0, 10));
            rig.answers(74);

            rig.send(0, "pump-0", feed.rows(64, 70));
            rig.send(1, "pump-1", feed.rows(10, 30));
            assertThat(rig.answers(94))
                    .filteredOn(answer -> answer.stream().equals("pump-0"))
                    .hasSize(64);
        } finally {
            release.complete(null);
        }
        assertThat(rig.answers(100)).hasSize(100);
    }

    @Test
    void withoutItsFirstSamplesAStreamKeepsItsIdsAndItsSegmentsStartAtZero() throws Exception {
        Service service = rig.start("model.settle=2500");
        rig.send(0, "pump", feed.rows(0, 2000));
        rig.answers(2000);
        rig.deleteBefore("samples", 10);
        rig.fence();
        rig.send(0, "pump", feed.rows(2000, 6000));

        List<Assignment> answers = rig.answers(6000);
        new Audit(feed, answers).eachAnsweredOnceAndInOrder().eachRegimeKeepsItsId();
        for (int row = Feed.BOUT - 1; row < 2000; row += Feed.BOUT) {
            assertThat(answers.get(row + 4000).cluster())
                    .isEqualTo(answers.get(row).cluster());
        }
        assertThat(Segments.of(rig, "pump").followOn(0)).isGreaterThan(2500);
        assertThat(logs.text()).contains("goes on with its regimes and an empty window");
        assertThat(metric(service.scrape(), "subspan_checkpoint_fallbacks_total"))
                .isEqualTo(1);
    }

    @Test
    void aNameMakesTheCheckpointWhole() throws Exception {
        Service service = rig.start();
        sendInTurn(1, 1, 0, 900);
        rig.answers(900);
        get(service.api().name("pump-0", 0, "idle"));
        List<byte[]> before = models(service, 1);

        restore(service);
        assertThat(models(service, 1)).containsExactlyElementsOf(before);
    }

    @Test
    void manyStreamsPutOffTheirWholeCheckpointsUnlessTheSettingIsGiven() {
        int streams = 60;
        try (Service service = rig.start()) {
            sendInTurn(streams, 1, 0, 3500);
            until(() -> service.api().status().samples() == streams * 3500);
            assertThat(meanCheckpoint(service)).isLessThan(20_000);
        }
        Service service = rig.start("checkpoint.records=100");
        rig.send(0, "new", feed.rows(0, 2000));
        until(() -> service.api().status().samples() == 2000);
        assertThat(meanCheckpoint(service)).isGreaterThan(100_000);
    }

    /** Keeps every other thread from running the solve until the release. */
    private static void block(PendingSolve solve, CompletableFuture<Void> release) {
        var held = new CompletableFuture<Void>();
        new Thread(() -> {
                    synchronized (solve) {
                        held.complete(null);
                        release.join();
                    }
                })
                .start();
        held.join();
    }

    private void sendInTurn(int streams, int partitions, int from, int to) {
        rig.kafka.send(feed.rows(from, to).stream()
                .flatMap(row -> IntStream.range(0, streams).mapToObj(s -> rig.record(s % partitions, "pump-" + s, row)))
                .toList());
    }

    /** A record of no use makes a transaction, which finds itself fenced. */
    private void restore(Service service) throws Exception {
        long letters = service.api().status().deadLetters();
        rig.fence();
        rig.send(0, "noise", List.of("{"));
        rig.send(1, "noise", List.of("{"));
        until(() -> service.api().status().deadLetters() == letters + 2);
    }

    private static List<byte[]> models(Service service, int streams) {
        return IntStream.range(0, streams)
                .mapToObj(s -> get(service.api().exportModel("pump-" + s)))
                .toList();
    }

    private static double meanCheckpoint(Service service) {
        String scrape = service.scrape();
        return metric(scrape, "subspan_checkpoint_bytes_total") / metric(scrape, "subspan_checkpoints_total");
    }
}
