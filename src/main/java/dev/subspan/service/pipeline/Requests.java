package dev.subspan.service.pipeline;

import dev.subspan.codec.mapping.Mapping;
import dev.subspan.codec.state.ModelFile;
import dev.subspan.codec.text.SafeText;
import dev.subspan.engine.Answer;
import dev.subspan.engine.Detail;
import dev.subspan.engine.Event;
import dev.subspan.engine.HealthMonitor;
import dev.subspan.engine.HealthStatus;
import dev.subspan.engine.Reading;
import dev.subspan.engine.StreamModel;
import dev.subspan.engine.state.ModelState;
import dev.subspan.kafka.StoredStream;
import dev.subspan.kafka.Summary;
import dev.subspan.service.api.ApiException;
import dev.subspan.service.api.ApiException.Kind;
import dev.subspan.service.api.StreamDetail;
import dev.subspan.service.api.StreamSummary;
import dev.subspan.service.pipeline.partition.OwnedPartition;
import dev.subspan.service.pipeline.stream.ActiveStream;
import dev.subspan.service.pipeline.stream.ActiveStreams;
import dev.subspan.service.pipeline.stream.Readiness;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.IntToLongFunction;

/** What can be asked of a pipeline between two of its steps. A change is committed before its method returns. */
public final class Requests {

    private final Session session;
    private final ActiveStreams streams;
    private final IntToLongFunction lag;

    Requests(Session session, IntToLongFunction lag) {
        this.session = session;
        streams = session.streams;
        this.lag = lag;
    }

    static PipelineStatus.Census census(Session session) {
        int idle = 0;
        int stopped = 0;
        long clusters = 0;
        for (OwnedPartition home : session.partitions.restored()) {
            stopped += home.stopped.size();
            for (var stored : home.checkpoints.all().entrySet()) {
                if (!home.stopped.containsKey(stored.getKey())) {
                    ActiveStream active = session.streams.inMemory(stored.getKey());
                    clusters += (active == null ? stored.getValue().summary() : active.summary()).clusters();
                    idle += active == null ? 1 : 0;
                }
            }
        }
        return new PipelineStatus.Census(
                session.streams.all().size(),
                idle,
                stopped,
                clusters,
                session.solves.pending(),
                session.streams.residency.heapBytes());
    }

    /** Has a stream's model loaded in the background, and returns whether a request for it need wait no longer. */
    public boolean isReady(String name, int number) {
        OwnedPartition home = session.partitions.live(number);
        if (home != null && !streams.residency.isAtHome(name, number)) {
            throw new ApiException(Kind.UNAVAILABLE, "stream " + SafeText.quoted(name) + " has just moved");
        }
        // A request would finish a pending solve, and so could hear of an id before its commit.
        return home == null
                || (streams.residency.request(name, home) == Readiness.READY && !streams.residency.owesSolve(name));
    }

    public List<StreamSummary> list() {
        List<StreamSummary> list = new ArrayList<>();
        for (OwnedPartition home : session.partitions.restored()) {
            home.checkpoints.all().keySet().forEach(name -> list.add(summary(name, home)));
        }
        return list;
    }

    public StreamDetail detail(String name, int home) {
        ActiveStream stream = open(name, home);
        return new StreamDetail(
                summary(name, stream.home),
                stream.model.view(),
                stream.recorder.snapshot(),
                session.solves.isPending(stream),
                stream.model.hasBaseline(),
                stream.model.detail(),
                stream.model.health().map(HealthMonitor::status).orElse(HealthStatus.UNWATCHED));
    }

    public List<Answer> assign(String name, int home, List<Reading> readings) {
        ActiveStream stream = open(name, home);
        return stream.input.preview(readings).stream().map(stream.model::score).toList();
    }

    public Mapping mapping(String name, int home) {
        ActiveStream stream = open(name, home);
        return stream.input.mapping(stream.model.view().channels());
    }

    public void solve(String name, int home) {
        ActiveStream stream = open(name, home);
        if (stream.summary().frozen()) {
            throw new ApiException(Kind.CONFLICT, "stream " + SafeText.quoted(name) + " is frozen");
        }
        stream.restsUntil = 0;
        session.solves.due(stream);
    }

    public EditRequests edits(String name, int home) {
        return new EditRequests(this, session, name, home);
    }

    public byte[] export(String name, int home) {
        return ModelFile.encode(open(name, home).model.state());
    }

    public void importModel(String name, int home, ModelState state, boolean replace) {
        OwnedPartition partition = live(home);
        StoredStream stored = partition.checkpoints.find(name);
        if (!replace && (partition.stopped.containsKey(name) || (stored != null && stored.nextId() > 0))) {
            throw new ApiException(
                    Kind.CONFLICT,
                    "stream " + SafeText.quoted(name) + " has had regimes, whose ids would change their meaning;"
                            + " ask to replace it if that is meant");
        }
        StreamModel model = restore(name, state);
        ActiveStream old = stored == null ? null : streams.open(name, partition);
        session.sharing.withdraw(name);
        edits(name, home)
                .newGeneration(
                        old,
                        () -> streams.replace(name, partition, model)
                                .announceAll(Event.Type.BORN, "imported from a model file", session.outputs));
    }

    public void freeze(String name, int home, boolean frozen) {
        ActiveStream stream = open(name, home);
        session.solves.cancel(stream);
        stream.model.freeze(frozen);
        commit(stream);
    }

    public void detail(String name, int home, Detail detail) {
        ActiveStream stream = open(name, home);
        if (stream.model.detail() != detail) {
            attempt(() -> stream.model.detail(detail));
            session.solves.cancel(stream);
            commit(stream);
            if (stream.model.readingsUntilSolve() == 0) {
                solve(name, home);
            }
        }
    }

    public void reset(String name, int home) {
        OwnedPartition partition = live(home);
        ActiveStream stream = streams.open(name, partition);
        edits(name, home).newGeneration(stream, () -> {
            if (stream == null) {
                streams.replace(name, partition, StreamModel.create(streams.options(name)));
            } else {
                session.solves.cancel(stream);
                stream.model.reset();
                changed(stream);
            }
        });
    }

    public void delete(String name, int home) {
        OwnedPartition partition = live(home);
        edits(name, home).delete(() -> session.delete(name, partition));
    }

    static void attempt(Runnable change) {
        try {
            change.run();
        } catch (IllegalArgumentException e) {
            throw new ApiException(Kind.CONFLICT, String.valueOf(e.getMessage()));
        }
    }

    private StreamModel restore(String name, ModelState state) {
        try {
            StreamModel model = StreamModel.restore(state, streams.options(name));
            // A model that cannot be saved would fail every commit.
            model.view();
            model.state();
            return model;
        } catch (IllegalArgumentException e) {
            throw new ApiException(Kind.BAD_REQUEST, "the settings contradict the model: " + e.getMessage());
        } catch (RuntimeException e) {
            throw new ApiException(Kind.BAD_REQUEST, "the model file is damaged: its parts do not fit together");
        }
    }

    public void commit(ActiveStream stream) {
        changed(stream);
        session.commit();
    }

    void changed(ActiveStream stream) {
        stream.digester.changed();
        streams.changed(stream);
    }

    private OwnedPartition live(int number) {
        OwnedPartition home = session.partitions.live(number);
        if (home == null) {
            throw new ApiException(Kind.UNAVAILABLE, "partition " + number + " is being restored, or has just moved");
        }
        return home;
    }

    public ActiveStream open(String name, int number) {
        OwnedPartition home = live(number);
        ActiveStream stream = streams.open(name, home);
        if (stream == null) {
            throw new ApiException(Kind.CONFLICT, Objects.requireNonNull(home.stopped.get(name)));
        }
        return stream;
    }

    private StreamSummary summary(String name, OwnedPartition home) {
        String problem = home.stopped.get(name);
        Summary summary = streams.residency.summary(name, home);
        StreamSummary.State resting = problem == null ? StreamSummary.State.IDLE : StreamSummary.State.STOPPED;
        return new StreamSummary(
                name,
                streams.residency.holds(name) ? StreamSummary.State.ACTIVE : resting,
                home.number(),
                null,
                summary.samples(),
                summary.clusters(),
                summary.frozen(),
                lag.applyAsLong(home.number()),
                problem);
    }
}
