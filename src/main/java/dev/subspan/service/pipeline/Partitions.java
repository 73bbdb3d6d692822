package dev.subspan.service.pipeline;

import dev.subspan.kafka.Restore;
import dev.subspan.kafka.StateReader;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** The partitions that a pipeline owns. Each is restoring, then replaying, then live. */
final class Partitions {

    private final Wiring wiring;
    private final Map<Integer, Restore> restoring = new LinkedHashMap<>();
    private final Map<Integer, Partition> restored = new TreeMap<>();

    Partitions(Wiring wiring) {
        this.wiring = wiring;
    }

    void add(TopicPartition id) {
        restoring.computeIfAbsent(
                id.partition(),
                number -> new Restore(
                        wiring.admin(),
                        wiring.clients().group(),
                        wiring.topics().state(),
                        id));
    }

    void remove(int number) {
        restoring.remove(number);
        Partition partition = restored.remove(number);
        if (partition != null) {
            wiring.exchange().close(number, partition.inbox);
        }
    }

    /** Goes on restoring, and returns the partitions that are done. Only one reads, since they share the reader. */
    List<Partition> restoreSome(StateReader reader) {
        List<Partition> done = new ArrayList<>();
        boolean readerIsFree = true;
        for (var entry : List.copyOf(restoring.entrySet())) {
            Restore restore = entry.getValue();
            Restore.Result result = readerIsFree || !restore.isReading() ? restore.step(reader) : null;
            readerIsFree &= result != null || !restore.isReading();
            if (result != null) {
                int number = entry.getKey();
                var id = new TopicPartition(wiring.topics().samples().name(), number);
                var partition = new Partition(id, result, wiring.exchange().open(number));
                Loader.survey(partition);
                restoring.remove(number);
                restored.put(number, partition);
                done.add(partition);
            }
        }
        return done;
    }

    boolean isReading() {
        return restoring.values().stream().anyMatch(Restore::isReading);
    }

    boolean owns(int number) {
        return restored.containsKey(number) || restoring.containsKey(number);
    }

    Collection<Integer> restoring() {
        return restoring.keySet();
    }

    Collection<Partition> restored() {
        return restored.values();
    }

    @Nullable
    Partition restored(int number) {
        return restored.get(number);
    }

    @Nullable
    Partition live(int number) {
        Partition partition = restored.get(number);
        return partition == null || partition.isReplaying() ? null : partition;
    }
}
