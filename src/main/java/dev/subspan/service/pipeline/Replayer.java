package dev.subspan.service.pipeline;

import dev.subspan.engine.Reading;
import dev.subspan.kafka.Directory;
import dev.subspan.kafka.StoredStream;
import dev.subspan.service.pipeline.input.DecodedBatch;
import dev.subspan.service.pipeline.partition.OwnedPartition;
import dev.subspan.service.pipeline.stream.ActiveStream;
import dev.subspan.service.pipeline.stream.ActiveStreams;
import dev.subspan.service.pipeline.stream.Rebuild;
import dev.subspan.service.pipeline.support.WorkerPool;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** Teaches each stream at home in a partition the readings that have their answers, but are not in its checkpoint. */
final class Replayer {
    private final Directory directory;
    private final ActiveStreams streams;
    private final Feeder feeder;
    private final WorkerPool workers;

    Replayer(Directory directory, ActiveStreams streams, Feeder feeder, WorkerPool workers) {
        this.directory = directory;
        this.streams = streams;
        this.feeder = feeder;
        this.workers = workers;
    }

    void feed(OwnedPartition partition, DecodedBatch batch, List<Feeder.ModelTask> modelTasks, long now) {
        List<DecodedBatch.Group> atHome = batch.groups().stream()
                .filter(group -> Objects.equals(directory.home(group.stream), partition.number()))
                .toList();
        rebuild(partition, batch, atHome);
        for (DecodedBatch.Group group : atHome) {
            boolean needed = needs(group, batch, partition, streams);
            batch.keepFrom(group, streams.residency.learnedUntil(group.stream, partition));
            ActiveStream stream = needed ? streams.open(group.stream, partition) : null;
            if (stream != null) {
                feeder.feed(stream, partition, batch, group, modelTasks, now);
            }
        }
    }

    /** Whether a group has readings to teach, or its stream may still owe the answer of an instant and has room. */
    static boolean needs(DecodedBatch.Group group, DecodedBatch batch, OwnedPartition home, ActiveStreams streams) {
        long learned = streams.residency.learnedUntil(group.stream, home);
        StoredStream stored = home.checkpoints.find(group.stream);
        return stored != null
                && (batch.recordOf(group, group.readings.size() - 1).offset() >= learned
                        || (group.isNamed()
                                && !stored.summary().light()
                                && !streams.residency.isCrowdedOut(group.stream, home)));
    }

    /** Such a stream is made again from its records as they pass, and not loaded. */
    static boolean isLight(String stream, OwnedPartition home) {
        StoredStream stored = home.checkpoints.find(stream);
        return stored != null && stored.summary().light();
    }

    /** Gives the readings before a light checkpoint to the model that is made again from them. */
    private void rebuild(OwnedPartition partition, DecodedBatch batch, List<DecodedBatch.Group> groups) {
        List<Rebuild> rebuilds = new ArrayList<>();
        List<Runnable> tasks = new ArrayList<>();
        for (DecodedBatch.Group group : groups) {
            Rebuild rebuild = streams.rebuild(group.stream, partition);
            if (rebuild != null) {
                List<Reading> readings = batch.readings(group, rebuild.from(), rebuild.to());
                rebuilds.add(rebuild);
                tasks.add(() -> rebuild.feed(readings));
            }
        }
        workers.start(tasks, batch.order.size()).finish(List.of());
        rebuilds.forEach(streams::openIfComplete);
    }
}
