package dev.subspan.service.pipeline;

import dev.subspan.kafka.Directory;
import dev.subspan.service.pipeline.input.DecodedBatch;
import dev.subspan.service.pipeline.input.DecodedBatch.Group;
import dev.subspan.service.pipeline.input.StreamNames;
import dev.subspan.service.pipeline.partition.OwnedPartition;
import dev.subspan.service.pipeline.partition.OwnedPartitions;
import dev.subspan.service.pipeline.stream.ActiveStreams;
import dev.subspan.service.pipeline.stream.Readiness;
import dev.subspan.service.pipeline.stream.SharedModels;
import dev.subspan.service.pipeline.support.StreamRoom;
import dev.subspan.service.pipeline.support.Wiring;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** Gets a batch's streams ready, and says how many of its records can go to their models now. */
final class Admission {

    /** A record that names more new streams than this has the others take turns, so that they can leave memory in between. */
    private static final int MOST_CREATED = 2 * DecodedBatch.FULL_SIZE;

    private final Wiring wiring;
    private final Directory directory;
    private final OwnedPartitions partitions;
    private final ActiveStreams streams;
    private final SharedModels sharing;
    private final Feeder feeder;
    private final Rotation rotation;
    private final StreamRoom room;

    Admission(
            Wiring wiring,
            OwnedPartitions partitions,
            ActiveStreams streams,
            SharedModels sharing,
            Feeder feeder,
            Rotation rotation) {
        this.wiring = wiring;
        directory = wiring.exchange().directory();
        this.partitions = partitions;
        this.streams = streams;
        this.sharing = sharing;
        this.feeder = feeder;
        this.rotation = rotation;
        room = new StreamRoom(wiring.settings(), directory);
    }

    /** Why a stream has been given no home. */
    String whyHomeless(String stream) {
        return stream.length() > StreamNames.MAX_LENGTH
                ? "the stream's name is longer than " + StreamNames.MAX_LENGTH + " characters"
                : room.whyNot();
    }

    /** How many records come before the first that must wait: for its model, its home's restore, or a shared model. */
    int countReady(OwnedPartition partition, DecodedBatch batch, long now) {
        if (partition.isReplaying()) {
            return countReplayable(partition, batch);
        }
        claimNewStreams(partition, batch);
        int ready = batch.records.size();
        int created = 0;
        for (Group group : batch.groups()) {
            Group held = rotation.held(group.stream, partition);
            Integer home = directory.home(group.stream);
            if (held != null) {
                ready = Math.min(ready, batch.countRecordsBefore(group, held.unanswered()));
            } else if (home != null && home != partition.number()) {
                partition.noteGuest();
                ready = isGuestReady(group, partition, home, now) ? ready : Math.min(ready, group.firstRecord);
            } else if (home != null) {
                boolean isNew =
                        !streams.residency.holds(group.stream) && partition.checkpoints.find(group.stream) == null;
                boolean mustTakeTurns = (isNew && ++created > MOST_CREATED)
                        || (batch.records.get(group.firstRecord).offset()
                                        < partition
                                                .checkpoints
                                                .mark(group.stream)
                                                .until()
                                && !partition.stopped.containsKey(group.stream));
                ready = open(group, partition, mustTakeTurns) ? ready : Math.min(ready, group.firstRecord);
            }
        }
        return ready;
    }

    private int countReplayable(OwnedPartition partition, DecodedBatch batch) {
        int ready = batch.records.size();
        for (Group group : batch.groups()) {
            if (Objects.equals(directory.home(group.stream), partition.number())
                    && !streams.residency.isAtHand(group.stream)
                    && Replayer.needs(group, batch, partition, streams)
                    && !Replayer.isLight(group.stream, partition)
                    && !open(group, partition, false)) {
                int learned = batch.countBefore(group, streams.residency.learnedUntil(group.stream, partition));
                ready = Math.min(ready, batch.countRecordsBefore(group, learned < group.readings.size() ? learned : 0));
            }
        }
        return ready;
    }

    /** Returns false if the stream is still to be loaded, or to have its turn. */
    private boolean open(Group group, OwnedPartition home, boolean mustTakeTurns) {
        if (mustTakeTurns || streams.residency.isCrowdedOut(group.stream, home)) {
            rotation.await(group.stream, home);
            return false;
        } else if (streams.residency.request(group.stream, home) != Readiness.READY) {
            return false;
        } else if (home.checkpoints.find(group.stream) != null) {
            streams.open(group.stream, home);
        }
        return true;
    }

    private boolean isGuestReady(Group group, OwnedPartition from, int number, long now) {
        if (partitions.owns(number)) {
            OwnedPartition home = partitions.live(number);
            // One that is queued is read when it is opened, or a record with very many of them would wait for ever.
            return home != null && streams.residency.request(group.stream, home) != Readiness.LOADING;
        }
        return wiring.sources().isUnread(number)
                || feeder.isJoinedElsewhere(group.stream)
                || sharing.follower(group.stream, number, now).isReady(group.readings, from.number(), now);
    }

    private void claimNewStreams(OwnedPartition partition, DecodedBatch batch) {
        List<String> fresh = new ArrayList<>();
        for (Group group : batch.groups()) {
            if (directory.isProvisional(group.stream)) {
                fresh.add(group.stream);
            } else if (directory.home(group.stream) == null
                    && rotation.held(group.stream, partition) == null
                    && group.stream.length() <= StreamNames.MAX_LENGTH
                    && room.admits(group.stream, fresh.size())) {
                fresh.add(group.stream);
            }
        }
        if (!fresh.isEmpty()) {
            directory.claim(fresh, partition.number());
        }
    }
}
