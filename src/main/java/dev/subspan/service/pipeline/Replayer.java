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
            StoredStream stored = partition.checkpoints.find(group.stream);
            if (stored == null) {
                continue;
            }
            batch.keepFrom(group, stored.summary().offset());
            // A stream that has seen these may still owe the answer of an instant.
            boolean mayOwe = group.isNamed() && !stored.summary().light();
            ActiveStream stream = mayOwe || !group.readings.isEmpty() ? streams.open(group.stream, partition) : null;
            if (stream != null) {
                feeder.feed(stream, partition, batch, group, modelTasks, now);
            }
        }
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
