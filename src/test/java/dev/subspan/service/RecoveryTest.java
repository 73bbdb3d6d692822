package dev.subspan.service;

import static dev.subspan.service.Rig.get;
import static dev.subspan.service.Rig.metric;
import static dev.subspan.service.Rig.until;
import static org.assertj.core.api.Assertions.assertThat;

import dev.subspan.codec.record.Decoded;
import dev.subspan.codec.record.RecordDecoder;
import dev.subspan.config.ModelSettings;
import dev.subspan.engine.Answer;
import dev.subspan.engine.ModelView;
import dev.subspan.engine.Reading;
import dev.subspan.engine.Solve;
import dev.subspan.engine.StreamModel;
import dev.subspan.engine.segment.Hop;
import dev.subspan.kafka.Clients;
import dev.subspan.kafka.SetupException;
import dev.subspan.kafka.TestKafka;
import java.lang.reflect.Proxy;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerGroupMetadata;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What happens when a transaction fails. */
class RecoveryTest {

    /** When a solve is adopted is a matter of timing, so here none is. */
    private static final UnaryOperator<Solve> NO_SOLVES = solve -> progress -> {
        throw new CancellationException();
    };

    @AutoClose
    final Rig rig = new Rig("service.instance=one");

    @AutoClose
    final Logs logs = new Logs();

    final Feed feed = Feed.of(1, 6000);

    @Test
    void aFencedProducerRollsTheEngineBackToTheSameAnswersAsOneNeverInterrupted() throws Exception {
        Service service = rig.start(NO_SOLVES);
        for (int from = 0; from < feed.length(); from += 1200) {
            rig.send("pump", feed.rows(from, from + 1200));
            rig.answers(from + 1200);
            rig.fence();
        }

        List<Assignment> answers = rig.answers(6000);
        new Audit(feed, answers).eachAnsweredOnceAndInOrder();
        assertThat(metric(service.scrape(), "subspan_transactions_total{outcome=\"aborted\"}"))
                .isGreaterThanOrEqualTo(4);
        var decoder = new RecordDecoder(rig.settings());
        List<Answer> expected = StreamModel.create(ModelSettings.options(rig.settings()))
                .accept(feed.all().stream()
                        .map(row -> (Decoded.Readings) decoder.decode(TestKafka.bytes(row)))
                        .map(decoded -> decoded.rows().get(0).reading())
                        .toList());
        for (int i = 0; i < expected.size(); i++) {
            assertThat(answers.get(i).cluster()).isEqualTo(expected.get(i).cluster());
            if (answers.get(i).cluster() >= 0) {
                assertThat(answers.get(i).score() - expected.get(i).score())
                        .as("row %d", i)
                        .isBetween(-1e-9, 2e-6);
            }
        }
    }

    @Test
    void aRetirementThatIsReplayedIsAnnouncedOnce() throws Exception {
        Feed brief = new Feed(Feed.regimes(1).stream(9000, row -> row < 1000 ? 0 : 1));
        Service service = rig.start(NO_SOLVES, "model.half-life=500");
        rig.send("pump", brief.rows(0, 8000));
        rig.answers(8000);
        rig.fence();
        rig.send("pump", brief.rows(8000, 9000));

        new Audit(brief, rig.answers(9000)).eachAnsweredOnceAndInOrder();
        assertThat(rig.events()).map(event -> event.get("type").asText()).containsOnlyOnce("retired");
        assertThat(get(service.api().streams()).get(0).clusters()).isEqualTo(1);
    }

    @Test
    void waitsForTheLastOwnersTransactionToEnd() {
        rig.createTopics().send("pump", feed.rows(0, 100));
        try (var lastOwner = new Clients(rig.settings("kafka.transaction.timeout.ms=300000"), rig.kafka.bootstrap())
                .transactionalProducer("last")) {
            lastOwner.initTransactions();
            lastOwner.beginTransaction();
            lastOwner.sendOffsetsToTransaction(
                    Map.of(new TopicPartition(rig.topic("samples"), 0), new OffsetAndMetadata(60)), outsider());
            Service service = rig.own(Service.start(rig.settings()));
            until(() -> !service.api().status().partitions().isEmpty());
            assertThat(service.awaitReady(Duration.ofSeconds(2))).isFalse();
            until(() -> service.api().status().lag() == 100);
            lastOwner.commitTransaction();
        }
        assertThat(rig.answers(40))
                .hasSize(40)
                .first()
                .extracting(Assignment::offset)
                .isEqualTo(60L);
    }

    @Test
    void goesOnFromTheCheckpointWhenRetentionHasRemovedTheInput() throws Exception {
        Service service = rig.start("model.solve-every=100000");
        rig.send("pump", feed.rows(0, 3000));
        rig.answers(3000);
        until(() -> !get(service.api().stream("pump")).solving());
        rig.send("pump", feed.rows(3000, 3500));
        rig.answers(3500);
        rig.deleteBefore("samples", 3500);
        rig.fence();
        rig.send("pump", feed.rows(3500, 6000));

        new Audit(feed, rig.answers(6000)).eachAnsweredOnceAndInOrder().eachRegimeKeepsItsId();
        assertThat(logs.text()).contains("retention removed offsets", "going on from the checkpoints");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void offsetsThatTheGroupHasLostAreFoundWithTheCheckpoints(boolean killed) throws Exception {
        Node node = rig.own(new Node(Node.QUICK, rig.assignmentsOf("kafka.session.timeout.ms=6000")))
                .awaitReady();
        rig.send("pump", feed.rows(0, 2900));
        rig.answers(2900);
        rig.send("pump", feed.rows(2900, 3000));
        rig.answers(3000);
        if (killed) {
            node.kill();
        } else {
            node.terminate();
        }
        try (var admin = rig.kafka.admin()) {
            until(() -> admin.deleteConsumerGroups(List.of(rig.prefix))
                    .all()
                    .toCompletionStage()
                    .handle((done, failure) -> failure == null)
                    .toCompletableFuture()
                    .get());
        }
        rig.send("pump", feed.rows(3000, 6000));
        rig.start();

        new Audit(feed, rig.answers(6000)).eachAnsweredOnceAndInOrder().eachRegimeKeepsItsId();
        assertThat(logs.text()).contains("the group has no offset", "going on at 3000");
    }

    @Test
    void anInstanceWhoseNameIsTakenStopsForGood() {
        Service first = rig.start();
        rig.send("pump", feed.rows(0, 3000));
        rig.answers(3000);
        rig.start();
        until(() -> !first.api().status().live());
        rig.send("pump", feed.rows(3000, 6000));

        new Audit(feed, rig.answers(6000)).eachAnsweredOnceAndInOrder().eachRegimeKeepsItsId();
        assertThat(first.awaitStop()).isInstanceOf(SetupException.class).hasMessageContaining("service.instance");
        assertThat(first.api().status().samples()).isEqualTo(3000);
    }

    /** What a consumer that has not joined the group commits offsets as. */
    private ConsumerGroupMetadata outsider() {
        try (var consumer = new KafkaConsumer<>(
                Map.of("bootstrap.servers", rig.kafka.bootstrap(), "group.id", rig.prefix),
                new ByteArrayDeserializer(),
                new ByteArrayDeserializer())) {
            return consumer.groupMetadata();
        }
    }

    @Test
    void aModelThatFailsJustAfterABirthLosesNoId() {
        Service service = rig.start(NO_SOLVES, model -> failingAt("600", model), "service.commit-interval=3s");
        rig.send("other", feed.rows(0, 1));
        rig.answers(1);
        // Past its first commits, a pipeline lets births wait for the next.
        IntStream.range(0, 10).forEach(i -> get(service.api().freeze("other", false)));
        rig.send("pump", feed.rows(0, 1500));
        until(() -> service.api().status().samples() + service.api().status().deadLetters() == 1501);

        var letters = rig.read("dead-letters", 1);
        List<Assignment> answers =
                Audit.of(feed, "pump", rig.answers(1501 - letters.size())).answers();
        assertThat(letters).allMatch(letter -> "error".equals(Rig.header(letter, "kind")));
        assertThat(answers.size() + letters.size()).isEqualTo(1500);
        assertThat(get(service.api().stream("pump")).model().clusters())
                .extracting(ModelView.Cluster::id)
                .containsAll(answers.stream()
                        .filter(Assignment::isAssigned)
                        .map(Assignment::cluster)
                        .toList());
        assertThat(rig.events())
                .filteredOn(event -> event.get("type").asText().equals("born"))
                .map(event -> event.get("clusters").toString())
                .isNotEmpty()
                .doesNotHaveDuplicates();
        assertThat(logs.text()).contains("goes back to its last commit", "goes back to its checkpoint");
    }

    @Test
    void anEarlySolveThatFailsInTheBackgroundLosesNoSampleAndNoId() {
        var failed = new AtomicBoolean();
        rig.start(NO_SOLVES, model -> (StreamModel) Proxy.newProxyInstance(
                StreamModel.class.getClassLoader(), new Class<?>[] {StreamModel.class}, (proxy, method, arguments) -> {
                    if (method.getName().equals("finishSolve") && !failed.getAndSet(true)) {
                        throw new ArithmeticException("on purpose");
                    }
                    return method.invoke(model, arguments);
                }));
        int sent = 0;
        for (; !failed.get() && sent < 1000; sent += Hop.LENGTH) {
            rig.send("pump", feed.rows(sent, sent + Hop.LENGTH));
            rig.answers(sent + Hop.LENGTH);
        }
        assertThat(failed).isTrue();
        rig.send("pump", feed.rows(sent, feed.length()));
        Audit.of(feed, "pump", rig.answers(feed.length()))
                .eachAnsweredOnceAndInOrder()
                .eachRegimeKeepsItsId();
    }

    private static StreamModel failingAt(String id, StreamModel model) {
        return (StreamModel) Proxy.newProxyInstance(
                StreamModel.class.getClassLoader(), new Class<?>[] {StreamModel.class}, (proxy, method, arguments) -> {
                    if (method.getName().startsWith("accept")
                            && ((List<?>) arguments[0])
                                    .stream().anyMatch(reading -> id.equals(((Reading) reading).id()))) {
                        throw new ArithmeticException("on purpose");
                    }
                    return method.invoke(model, arguments);
                });
    }
}
