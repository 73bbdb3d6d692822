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
        KILL(2, "An instance killed"),
        PAUSE(4, "An instance paused"),
        FENCE(4, "An instance's producer fenced"),
        REBALANCE(6, "An instance added or removed"),
        BROKER_RESTART(1, "A broker restarted"),
        BROKER_KILL(1, "A broker killed"),
        LEADER_CHANGE(3, "Leaders moved"),
        TOO_FEW_REPLICAS(1, "Too few replicas in sync"),
        EDIT(10, "An edit, or its undoing"),
        GAP(8, "A stream silent");

        /** In a round of forty. Those that start a process are slow, and so fewer. */
        final int times;

        final String words;

        Kind(int times, String words) {
            this.words = words;
            this.times = times;
        }

        /** These go on by themselves, so that they meet the faults that follow. */
        boolean overlaps() {
            return this == EDIT || this == GAP;
        }
    }

    static final int BROKERS = 3;
    static final int STREAMS = 4;

    /** A shorter one makes faults quicker, but on a busy machine puts healthy instances out of the group. */
    static final int SESSION_MILLIS = Integer.getInteger("soak.session", 6000);

    private static final List<String> WRITTEN = List.of("assignments", "state", "segments", "edits");

    private final Random random;
    private final Rig rig;
    private final TestCluster cluster;
    private final Admin admin;
    private final List<Node> nodes;
    private final Edits edits;
    private final Gaps gaps;
    private final List<Kind> deck = new ArrayList<>();
    private Service guest;

    Faults(long seed, Rig rig, TestCluster cluster, List<Node> nodes, Edits edits, Gaps gaps) {
        this.edits = edits;
        this.gaps = gaps;
        random = new Random(seed);
        this.rig = rig;
        this.cluster = cluster;
        this.nodes = nodes;
        admin = rig.own(rig.kafka.admin());
    }

    static String instance(int node) {
        return "node" + node;
    }

    /** Returns once the fault is undone, or has begun if it is one that overlaps. */
    Kind strike() throws Exception {
        if (deck.isEmpty()) {
            Stream.of(Kind.values()).forEach(each -> deck.addAll(Collections.nCopies(each.times, each)));
            Collections.shuffle(deck, random);
        }
        Kind kind = deck.remove(0);
        int number = random.nextInt(nodes.size());
        Node node = nodes.get(number);
        int stream = random.nextInt(STREAMS);
        int broker = random.nextInt(BROKERS);
        int millis = random.nextInt(SESSION_MILLIS * 3 / 2);
        int moment = random.nextInt(300);
        // The moment and the length of a fault, not waits for anything.
        Thread.sleep(kind.overlaps() ? 0 : moment);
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
            case FENCE ->
                persist(() -> {
                    admin.fenceProducers(List.of(rig.prefix + "-" + instance(number) + "-0"))
                            .all()
                            .get();
                    return true;
                });
            case EDIT -> edits.begin(moment);
            case GAP -> gaps.silence(stream, millis);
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
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(100))
                .ignoreExceptions()
                .until(attempt);
    }
}
