package dev.subspan.service;

import static dev.subspan.service.Rig.get;
import static dev.subspan.service.Rig.until;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.subspan.SharedData;
import dev.subspan.service.api.ApiException;
import dev.subspan.service.api.StreamSummary;
import dev.subspan.solver.partition.Quantiles;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** A stream that spans partitions, and so instances. */
class SharedModelTest {

    @Test
    void twoInstancesShareOneSetOfIdsAndItsNames() throws Exception {
        Feed feed = Feed.of(1, 30_000);
        try (Rig rig = new Rig("topics.partitions=2", "model.scope=topic")) {
            List<Service> both = new ArrayList<>(List.of(rig.start(), rig.start()));
            until(() -> both.stream()
                    .allMatch(each -> each.api().status().partitions().size() == 1));
            send(rig, feed, 0, 26_000, 2, 0);
            rig.answers(26_000);

            both.sort((a, b) -> get(a.api().streams())
                    .get(0)
                    .state()
                    .compareTo(get(b.api().streams()).get(0).state()));
            Service keeper = both.get(0);
            Service follower = both.get(1);
            assertThat(get(follower.api().streams()))
                    .extracting(StreamSummary::state)
                    .containsExactly(StreamSummary.State.ELSEWHERE);
            assertThatThrownBy(() -> get(follower.api().stream("default")))
                    .isInstanceOfSatisfying(
                            ApiException.class, e -> assertThat(e.owner()).endsWith(":" + keeper.httpPort()));
            int published = rig.read("directory", 0).size();
            get(keeper.api().name("default", 0, "idle"));
            rig.read("directory", published + 1);
            send(rig, feed, 26_000, 28_000, 2, 1000);
            assertThat(rig.answers(28_000).stream()
                            .filter(answer -> "idle".equals(answer.name()))
                            .map(Assignment::partition))
                    .contains(0, 1);

            keeper.close();
            send(rig, feed, 28_000, 30_000, 2, 0);
            Audit shared = new Audit(feed, rig.answers(30_000));
            shared.eachAnsweredOnceAndInOrder().eachRegimeKeepsItsId();
            assertThat(shared.nmi()).isGreaterThan(alone(feed) - 0.03);
            Segments segments = Segments.of(rig, "default");
            assertThat(segments.followOn(0)).isGreaterThan(feed.length() / 2);
            assertThat(segments.records())
                    .allMatch(record -> record.get("start").isNumber());
        }
    }

    @Test
    @Tag("long")
    void twoProcessesLearnTheActivitiesAsWellAsOne() throws Exception {
        Feed feed = new Feed(SharedData.load("activities_p1.csv.gz"));
        // The order in which partitions are read moves one run's figure by more than the bound.
        double[] one = new double[5];
        double[] two = new double[one.length];
        for (int run = 0; run < one.length; run++) {
            one[run] = nmi(feed, 1);
            two[run] = nmi(feed, 2);
            System.out.printf("NMI on the activities, unkeyed: one instance %.4f, two %.4f%n", one[run], two[run]);
        }
        assertThat(Quantiles.median(two)).isGreaterThan(Quantiles.median(one) - 0.03);
    }

    private static double nmi(Feed feed, int instances) throws Exception {
        try (Rig rig = new Rig("topics.partitions=4").createTopics()) {
            List<Node> nodes = IntStream.range(0, instances)
                    .mapToObj(i -> rig.own(new Node(Node.QUICK, rig.assignmentsOf())))
                    .toList();
            until(() ->
                    nodes.stream().allMatch(node -> node.awaitReady().metric("subspan_partitions") == 4 / instances));
            send(rig, feed, 0, feed.length(), 4, 2000);
            List<Assignment> answers = rig.answers(feed.length());
            assertThat(nodes).allMatch(node -> node.metric("subspan_samples_total") > 10_000);
            assertThat(rig.events().stream()
                            .filter(event -> event.get("type").asText().matches("born|split"))
                            .flatMap(event -> event.get("clusters").valueStream())
                            .map(id -> id.asInt())
                            .toList())
                    .containsAll(answers.stream()
                            .filter(Assignment::isAssigned)
                            .map(Assignment::cluster)
                            .collect(Collectors.toSet()));
            return new Audit(feed, answers).eachAnsweredOnceAndInOrder().nmi();
        }
    }

    private static double alone(Feed feed) throws Exception {
        try (Rig rig = new Rig()) {
            rig.start();
            rig.send(null, feed.all());
            return new Audit(feed, rig.answers(feed.length())).nmi();
        }
    }

    /** Without keys, a hundred samples to each partition in turn, as Kafka's producers do. A rate of 0 is no limit. */
    private static void send(Rig rig, Feed feed, int from, int to, int partitions, int perSecond) {
        try (var producer = rig.kafka.producer()) {
            for (int row = from; row < to; row++) {
                producer.send(rig.record(row / 100 % partitions, null, feed.json(row)));
                if (perSecond > 0 && row % 100 == 99) {
                    LockSupport.parkNanos(100_000_000_000L / perSecond);
                }
            }
        }
    }
}
