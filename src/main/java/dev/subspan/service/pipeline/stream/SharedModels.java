package dev.subspan.service.pipeline.stream;

import dev.subspan.codec.state.ModelFile;
import dev.subspan.config.ModelSettings;
import dev.subspan.engine.ModelOptions;
import dev.subspan.service.pipeline.partition.OwnedPartition;
import dev.subspan.service.pipeline.support.Clock;
import dev.subspan.service.pipeline.support.Wiring;
import dev.subspan.service.share.Exchange;
import dev.subspan.service.share.Follower;
import dev.subspan.service.share.Publication;
import dev.subspan.service.share.Run;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** A pipeline's part in shared models: it follows those that others keep, and publishes those that others follow. */
public final class SharedModels {

    /** Plain learning is published soon if there is much of it, and otherwise late: a model can be a megabyte. */
    private static final int MANY_READINGS = 500;

    private static final int SOON_MILLIS = 500;
    private static final int LATE_MILLIS = 10_000;
    private static final int FOLLOWER_IDLE_MILLIS = 60_000;

    /** A publication that is owed. */
    private static final class Owed {
        final OwnedPartition home;
        final List<Long> tickets = new ArrayList<>();
        final long since = Clock.now();
        long due = Long.MAX_VALUE;
        int readings;
        boolean changed;

        Owed(OwnedPartition home) {
            this.home = home;
        }
    }

    private final Exchange exchange;
    private final Function<String, ModelOptions> options;
    private final Map<String, Follower> followers = new HashMap<>();
    private final Map<String, Owed> owed = new HashMap<>();

    public SharedModels(Wiring wiring) {
        exchange = wiring.exchange();
        options = wiring.settings().perStream(ModelSettings::options);
    }

    public Follower follower(String stream, int home, long now) {
        return followers.compute(
                stream,
                (name, old) -> old == null || old.isStale()
                        ? new Follower(name, home, exchange, options.apply(name), now)
                        : old);
    }

    /** A change to ids or names reaches the followers with the next step. */
    public void changed(String stream, OwnedPartition home) {
        if (exchange.directory().model(stream) != null) {
            owe(stream, home, 0).changed = true;
        }
    }

    public void received(Run run, int readings, OwnedPartition home, long now) {
        Owed publication = owe(run.stream(), home, run.ticket() == 0 ? now + LATE_MILLIS : 0);
        publication.readings += readings;
        if (publication.readings >= MANY_READINGS) {
            owe(run.stream(), home, publication.since + SOON_MILLIS);
        }
        if (run.ticket() != 0) {
            publication.tickets.add(run.ticket());
        }
    }

    public boolean owes(long now) {
        return owed.values().stream().anyMatch(publication -> now >= publication.due);
    }

    /** While it {@link #owes}, no change to ids may be uncommitted, lest followers use an id that a crash could undo. */
    public void step(ActiveStreams streams, long now) {
        followers.values().removeIf(follower -> {
            follower.flush(now);
            return now - follower.usedAt() > FOLLOWER_IDLE_MILLIS;
        });
        owed.entrySet().removeIf(entry -> {
            boolean due = now >= entry.getValue().due
                    && streams.residency.request(entry.getKey(), entry.getValue().home) == Readiness.READY;
            if (due) {
                exchange.publish(entry.getKey(), publication(entry.getKey(), entry.getValue(), streams));
            }
            return due;
        });
    }

    /** Before a request is answered, once its changes are committed: the followers must have them even if this process dies. */
    public void publishChanges(ActiveStreams streams) {
        owed.entrySet().removeIf(entry -> {
            boolean due = entry.getValue().changed && !streams.residency.isLent(entry.getKey());
            if (due) {
                exchange.publishNow(entry.getKey(), publication(entry.getKey(), entry.getValue(), streams));
            }
            return due;
        });
    }

    /** Before a stream's ids change their meaning: its followers wait for the next publication, whoever makes it. */
    public void withdraw(String stream) {
        if (exchange.directory().model(stream) != null) {
            exchange.publishNow(stream, Publication.WITHDRAWN);
        }
    }

    /** Of the copies that it follows. */
    public long heapBytes() {
        return followers.values().stream().mapToLong(Follower::heapBytes).sum();
    }

    public void drop(String stream) {
        owed.remove(stream);
    }

    public void dropAll(OwnedPartition home) {
        owed.values().removeIf(publication -> publication.home == home);
    }

    private Owed owe(String stream, OwnedPartition home, long due) {
        Owed publication = owed.computeIfAbsent(stream, name -> new Owed(home));
        publication.due = Math.min(publication.due, due);
        return publication;
    }

    private Publication publication(String name, Owed publication, ActiveStreams streams) {
        ActiveStream stream = streams.open(name, publication.home);
        byte[] model = stream == null ? new byte[0] : ModelFile.encode(stream.model.stateWithoutSamples());
        return new Publication(publication.tickets, model, publication.home.stopped.get(name));
    }
}
