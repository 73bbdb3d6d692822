package dev.subspan.service.pipeline.partition;

import dev.subspan.kafka.Directory;
import dev.subspan.kafka.Restore;
import dev.subspan.kafka.StateReader;
import dev.subspan.service.pipeline.support.Wiring;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** The partitions that a pipeline owns. Each is restoring, then replaying, then live. */
public final class OwnedPartitions {

    private final Wiring wiring;
    private final Map<Integer, Restore> restoring = new LinkedHashMap<>();
    private final Map<Integer, OwnedPartition> restored = new TreeMap<>();

    public OwnedPartitions(Wiring wiring) {
        this.wiring = wiring;
    }

    public void add(TopicPartition id) {
        restoring.computeIfAbsent(
                wiring.sources().number(id),
                number -> new Restore(wiring.admin(), wiring.clients().group(), wiring.live(), id, number));
    }

    public void remove(int number) {
        restoring.remove(number);
        OwnedPartition partition = restored.remove(number);
        if (partition != null) {
            wiring.exchange().close(number, partition.inbox);
        }
    }

    /** Goes on restoring, and returns the partitions that are done. Only one reads, since they share the reader. */
    public List<OwnedPartition> restoreSome(StateReader reader) {
        List<OwnedPartition> done = new ArrayList<>();
        boolean readerIsFree = true;
        for (var entry : List.copyOf(restoring.entrySet())) {
            Restore restore = entry.getValue();
            Restore.Result result = readerIsFree || !restore.isReading() ? restore.step(reader) : null;
            readerIsFree &= result != null || !restore.isReading();
            if (result != null) {
                int number = entry.getKey();

                var partition = new OwnedPartition(
                        restore.partition(), number, result, wiring.exchange().open(number));

                restoring.remove(number);
                restored.put(number, partition);
                enterHomeless(partition);
                done.add(partition);
            }
        }
        return done;
    }

    /** A directory that has lost records learns of a stream again from its checkpoints. */
    private void enterHomeless(OwnedPartition partition) {
        Directory directory = wiring.exchange().directory();
        List<String> homeless = partition.checkpoints.all().keySet().stream()
                .filter(name -> directory.home(name) == null)
                .toList();
        if (!homeless.isEmpty()) {
            directory.claim(homeless, partition.number());
        }
    }

    public boolean isReading() {
        return restoring.values().stream().anyMatch(Restore::isReading);
    }

    public boolean owns(int number) {
        return restored.containsKey(number) || restoring.containsKey(number);
    }

    public Collection<Integer> restoring() {
        return restoring.keySet();
    }

    public Collection<OwnedPartition> restored() {
        return restored.values();
    }

    @Nullable
    public OwnedPartition restored(int number) {
        return restored.get(number);
    }

    @Nullable
    public OwnedPartition live(int number) {
        OwnedPartition partition = restored.get(number);
        return partition == null || partition.isReplaying() ? null : partition;
    }
}
