package dev.subspan.service.pipeline.stream;

import dev.subspan.engine.ModelOptions;
import dev.subspan.kafka.StoredStream;
import dev.subspan.service.api.Status;
import dev.subspan.service.pipeline.partition.OwnedPartition;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;

/**
 * Finds the stored streams that today's settings would stop, as soon as their partition is restored, and not only when their
 * next sample comes. A checkpoint is large, so it loads only those that may be contradicted.
 */
public final class SettingsCheck {
    private static final int MOST_LISTED = 100;

    private record Suspect(String name, OwnedPartition home, StoredStream stored) {}

    private final CheckpointLoader loader;
    private final Function<String, ModelOptions> options;
    private final Deque<Suspect> waiting = new ArrayDeque<>();

    /** Options that have been seen to suit a stream's kind of readings. */
    private final Set<ModelOptions> suited = new HashSet<>();

    SettingsCheck(CheckpointLoader loader, Function<String, ModelOptions> options) {
        this.loader = loader;
        this.options = options;
    }

    /** The first of the streams that are stopped for their settings. */
    public static List<Status.Conflict> conflicts(Collection<OwnedPartition> partitions) {
        return partitions.stream()
                .flatMap(home -> home.stopped.entrySet().stream())
                .filter(stopped -> stopped.getValue().contains(CheckpointLoader.CONTRADICTED))
                .limit(MOST_LISTED)
                .map(stopped -> new Status.Conflict(stopped.getKey(), stopped.getValue()))
                .toList();
    }

    void add(OwnedPartition home) {
        home.checkpoints.all().forEach((name, stored) -> waiting.add(new Suspect(name, home, stored)));
    }

    /** Loads at most one checkpoint, so that the samples are not held up. A stream that is contradicted is stopped. */
    void step(Predicate<OwnedPartition> owned, Predicate<String> loaded) {
        while (!waiting.isEmpty()) {
            Suspect next = waiting.remove();
            ModelOptions own = options.apply(next.name());
            boolean doubtful =
                    !suited.contains(own) || (own.k() > 0 && next.stored().nextId() > own.k());
            if (doubtful
                    && owned.test(next.home())
                    && !loaded.test(next.name())
                    && !next.home().stopped.containsKey(next.name())) {
                if (loader.fitsSettings(next.name(), next.home(), next.stored())) {
                    suited.add(own);
                }
                return;
            }
        }
    }
}
