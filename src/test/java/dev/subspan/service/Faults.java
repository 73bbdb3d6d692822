package dev.subspan.service;

import dev.subspan.kafka.TestCluster;
import dev.subspan.kafka.TestKafka;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.ListTopicsOptions;
import org.apache.kafka.clients.admin.NewPartitionReassignment;
import org.apache.kafka.common.ElectionType;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.TopicPartitionInfo;
import org.apache.kafka.common.config.ConfigResource;
import org.awaitility.Awaitility;

/** Does harm to instances and brokers, and undoes it. All its choices follow from its seed. */
final class Faults {

    enum Kind {
        KILL(2),
        PAUSE(4),
        REBALANCE(5),
        BROKER_RESTART(2),
        BROKER_KILL(1),
        LEADER_CHANGE(4),
        TOO_FEW_REPLICAS(2);

        /** In a round of twenty. Those that start a process are slow, and so fewer. */
        final int times;

        Kind(int times) {
            this.times = times;
        }
    }

    static final int BROKERS = 3;
    private static final List<String> WRITTEN = List.of("assignments", "state", "segments");

    private final Random random;
    private final Rig rig;
    private final TestCluster cluster;
    private final Admin admin;
    private final List<Node> nodes;
    private final List<Kind> deck = new ArrayList<>();
    private Service guest;

    Faults(long seed, Rig rig, TestCluster cluster, List<Node> nodes) {
        random = new Random(seed);
        this.rig = rig;
        this.cluster = cluster;
        this.nodes = nodes;
        admin = rig.own(rig.kafka.admin());
    }

    /** Returns once the fault is undone. */
    Kind strike() throws Exception {
        if (deck.isEmpty()) {
            Stream.of(Kind.values()).forEach(each -> deck.addAll(Collections.nCopies(each.times, each)));
            Collections.shuffle(deck, random);
        }
        Kind kind = deck.remove(0);
        Node node = nodes.get(random.nextInt(nodes.size()));
        int broker = random.nextInt(BROKERS);
        int millis = random.nextInt(8000);
        // The moment and the length of a fault, not waits for anything.
        Thread.sleep(random.nextInt(500));
        switch (kind) {
            case KILL -> {
                node.awaitReady().kill();
                node.start();
            }
            case PAUSE -> {
                node.awaitReady().signal("STOP");
                Thread.sleep(millis);
                node.signal("CONT");
            }
            case REBALANCE -> comeOrGo();
            case BROKER_RESTART -> restart(broker, false, 0);
            case BROKER_KILL -> restart(0, true, 0);
            case LEADER_CHANGE -> lead(broker);
            case TOO_FEW_REPLICAS -> {
                String topic = rig.topic(WRITTEN.get(random.nextInt(WRITTEN.size())));
                needInSync(topic, BROKERS);
                restart(1 + broker % 2, false, millis / 2);
                awaitInSync();
                needInSync(topic, BROKERS - 1);
            }
        }
        return kind;
    }

    private void comeOrGo() {
        if (guest == null) {
            guest = rig.own(Service.start(rig.settings("service.instance=guest")));
            Rig.until(() -> !guest.api().status().partitions().isEmpty());
        } else {
            guest.close();
            guest = null;
        }
    }

    private void restart(int broker, boolean killed, int millis) throws Exception {
        awaitInSync();
        if (killed) {
            cluster.kill(broker);
        } else {
            cluster.stop(broker);
        }
        Thread.sleep(millis);
        cluster.start(broker);
        persist(() -> {
            cluster.connect(broker);
            return true;
        });
    }

    /** Makes one broker the leader of every partition, the coordinators' among them. */
    private void lead(int broker) {
        awaitInSync();
        var replicas = new NewPartitionReassignment(List.of(broker, (broker + 1) % BROKERS, (broker + 2) % BROKERS));
        persist(() -> {
            Map<TopicPartition, TopicPartitionInfo> all = partitions();
            admin.alterPartitionReassignments(
                            all.keySet().stream().collect(Collectors.toMap(id -> id, id -> Optional.of(replicas))))
                    .all()
                    .get();
            admin.electLeaders(ElectionType.PREFERRED, all.keySet())
                    .partitions()
                    .get();
            return partitions().values().stream().allMatch(each -> each.leader().id() == broker);
        });
    }

    private void needInSync(String topic, int replicas) {
        var change = new AlterConfigOp(
                new ConfigEntry("min.insync.replicas", Integer.toString(replicas)), AlterConfigOp.OpType.SET);
        persist(() -> {
            admin.incrementalAlterConfigs(Map.of(new ConfigResource(ConfigResource.Type.TOPIC, topic), List.of(change)))
                    .all()
                    .get();
            return true;
        });
    }

    /** With two of three brokers away there would be no controller. */
    private void awaitInSync() {
        persist(() -> partitions().values().stream().allMatch(each -> each.isr().size() == BROKERS));
    }

    private Map<TopicPartition, TopicPartitionInfo> partitions() throws Exception {
        Map<TopicPartition, TopicPartitionInfo> all = new HashMap<>();
        admin.describeTopics(admin.listTopics(new ListTopicsOptions().listInternal(true))
                        .names()
                        .get())
                .allTopicNames()
                .get()
                .forEach((name, topic) ->
                        topic.partitions().forEach(each -> all.put(new TopicPartition(name, each.partition()), each)));
        return all;
    }

    private static void persist(Callable<Boolean> attempt) {
        Awaitility.await()
                .atMost(TestKafka.PATIENCE)
                .pollInSameThread()
                .pollInterval(Duration.ofMillis(300))
                .ignoreExceptions()
                .until(attempt);
    }
}
