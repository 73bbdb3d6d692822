package dev.subspan.service.pipeline.stream;

import dev.subspan.engine.PendingSolve;
import dev.subspan.service.pipeline.partition.OwnedPartition;
import dev.subspan.service.pipeline.support.Clock;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * Runs the early solves that fall due at a stream's latest sample, while its answers are committed. A next sample that
 * comes first runs the solve itself, or waits for it, so the answers are those of a replay.
 */
public final class EarlySolves {
    /** A solve that has run for less is waited for, since that is quicker than to put its partition off. */
    private static final int BRIEF_MILLIS = 10;

    private record Running(ActiveStream stream, long since) {}

    private final Executor thread;

    /** The streams whose solves have yet to be finished and announced. */
    private final Set<ActiveStream> owing = new LinkedHashSet<>();

    private volatile @Nullable Running running;

    /** The executor runs one task at a time. */
    public EarlySolves(Executor thread) {
        this.thread = thread;
    }

    /** After a stream's samples have been announced: starts the solve that they left, if any. */
    void start(ActiveStream stream) {
        PendingSolve solve = stream.model.pendingSolve();
        if (solve == null) {
            owing.remove(stream);
            return;
        }
        owing.add(stream);
        thread.execute(() -> {
            running = new Running(stream, Clock.now());
            solve.run();
            running = null;
        });
    }

    /** Whether its next sample would hold up the pipeline. */
    boolean isBusy(ActiveStream stream) {
        Running current = running;
        return current != null && current.stream == stream && Clock.now() - current.since >= BRIEF_MILLIS;
    }

    /** The streams whose solves can be finished without a wait, and those whose partitions are closing. */
    List<ActiveStream> toFinish(Collection<OwnedPartition> closing) {
        return owing.stream()
                .filter(stream -> {
                    PendingSolve solve = stream.model.pendingSolve();
                    return solve == null || solve.isDone() || closing.contains(stream.home);
                })
                .toList();
    }

    boolean has(ActiveStream stream) {
        return owing.contains(stream);
    }

    /** Returns whether the stream had one. */
    boolean take(ActiveStream stream) {
        return owing.remove(stream);
    }
}
