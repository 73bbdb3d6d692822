package dev.subspan.service.pipeline;

import dev.subspan.codec.state.ModelFile;
import dev.subspan.codec.state.ModelFileException;
import dev.subspan.engine.StreamModel;
import dev.subspan.kafka.Directory;
import dev.subspan.service.pipeline.partition.OwnedPartition;
import dev.subspan.service.pipeline.stream.ActiveStream;
import dev.subspan.service.pipeline.stream.ActiveStreams;
import dev.subspan.service.pipeline.stream.Readiness;
import dev.subspan.service.pipeline.support.Wiring;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Moves an imported stream to the partition where its first sample has come, since no import knows which producer will feed it.
 *
 * <p>The first home puts the model in the directory, deletes its checkpoints, and gives up its claim. The new home saves the
 * model, and takes it out of the directory. Each step follows from what the topics hold, so a crash between two loses nothing.
 */
final class HomeMoves {

    private static final int AT_ONCE = 16;

    private final Wiring wiring;
    private final Directory directory;
    private final Session session;
    private final ActiveStreams streams;

    HomeMoves(Wiring wiring, Session session) {
        this.wiring = wiring;
        directory = wiring.exchange().directory();
        this.session = session;
        streams = session.streams;
    }

    void step() {
        if (!directory.moving().isEmpty()) {
            handOver();
        }
        if (!directory.handedOver().isEmpty()) {
            takeOver();
        }
    }

    private void handOver() {
        Map<String, OwnedPartition> leaving = new HashMap<>();
        Map<String, byte[]> models = new HashMap<>();
        List<String> gone = new ArrayList<>();
        directory.moving().forEach((name, from) -> {
            OwnedPartition home = session.partitions.live(from);
            if (home == null ? wiring.sources().isUnread(from) : home.checkpoints.find(name) == null) {
                gone.add(name);
            } else if (home != null
                    && leaving.size() < AT_ONCE
                    && streams.residency.request(name, home) == Readiness.READY) {
                ActiveStream stream = streams.open(name, home);
                if (stream == null) {
                    directory.cancelMove(name);
                } else {
                    leaving.put(name, home);
                    models.put(name, ModelFile.encode(stream.model.state()));
                }
            }
        });
        if (!leaving.isEmpty()) {
            directory.handOver(models);
            session.settleChanges();
            leaving.forEach((name, home) -> {
                streams.forget(name);
                home.checkpoints.delete(name, session.transaction);
                home.markWritten();
            });
            session.commit();
            gone.addAll(leaving.keySet());
        }
        directory.endMoves(gone);
    }

    private void takeOver() {
        List<String> taken = new ArrayList<>();
        for (String name : directory.handedOver()) {
            Integer number = directory.home(name);
            OwnedPartition home = number == null ? null : session.partitions.live(number);
            boolean due = taken.size() < AT_ONCE && !directory.moving().containsKey(name);
            if (home != null && due && !home.stopped.containsKey(name) && enter(name, home)) {
                taken.add(name);
            }
        }
        if (!taken.isEmpty()) {
            session.commit();
            directory.forgetHandedOver(taken);
        }
    }

    /** Returns false if the stream is now stopped. Its model then stays in the directory. */
    private boolean enter(String name, OwnedPartition home) {
        byte[] file = directory.handedOver(name);
        try {
            if (file != null && home.checkpoints.find(name) == null) {
                streams.replace(name, home, StreamModel.restore(ModelFile.decode(file), streams.options(name)));
            }
            return true;
        } catch (ModelFileException | IllegalArgumentException e) {
            home.stop(name, "its imported model cannot be used here: " + e.getMessage());
            return false;
        }
    }
}
