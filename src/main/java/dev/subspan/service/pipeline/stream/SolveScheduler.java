package dev.subspan.service.pipeline.stream;

import dev.subspan.config.ModelSettings;
import dev.subspan.config.ServiceSettings;
import dev.subspan.config.Settings;
import dev.subspan.engine.ModelOptions;
import dev.subspan.engine.Solve;
import dev.subspan.service.solve.SolveJob;
import dev.subspan.solver.Preset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * A pipeline's full solves. Streams take turns in the order that they fell due, each with one place at most, so a busy
 * one starves no other. A snapshot is taken only when its turn has come, so a long queue takes no memory.
 */
public final class SolveScheduler {

    private static final int YOUNG_SOLVES = 5;

    private final Consumer<SolveJob> solver;
    private final long restMillis;
    private final Function<String, ModelOptions> options;
    private final int mostRunning;
    private final Set<ActiveStream> queue = new LinkedHashSet<>();
    private final Map<ActiveStream, SolveJob> running = new HashMap<>();
    private final Map<ActiveStream, Solve.Result> finished = new LinkedHashMap<>();

    public SolveScheduler(Consumer<SolveJob> solver, Settings settings) {
        this.solver = solver;
        options = settings.perStream(ModelSettings::options);
        restMillis = settings.get(ServiceSettings.SOLVER_REST).toMillis();
        // Some wait at the pool, so that its threads do not idle between two steps of the pipeline.
        mostRunning = 2 * settings.get(ServiceSettings.SOLVER_THREADS);
    }

    public void due(ActiveStream stream) {
        if (!isPending(stream)) {
            queue.add(stream);
        }
    }

    public boolean isPending(ActiveStream stream) {
        return queue.contains(stream) || running.containsKey(stream) || finished.containsKey(stream);
    }

    public int pending() {
        return queue.size() + running.size();
    }

    /** Drops a stream's solve, and its result if that comes all the same. */
    public void cancel(ActiveStream stream) {
        queue.remove(stream);
        finished.remove(stream);
        SolveJob job = running.remove(stream);
        if (job != null) {
            job.cancel();
        }
    }

    public void step(long now) {
        running.entrySet().removeIf(entry -> {
            boolean done = entry.getValue().isDone();
            Solve.Result result = entry.getValue().result();
            if (done && result != null) {
                finished.put(entry.getKey(), result);
            }
            return done;
        });
        for (Iterator<ActiveStream> next = queue.iterator(); next.hasNext() && running.size() < mostRunning; ) {
            ActiveStream stream = next.next();
            if (now < stream.restsUntil || stream.isLent() || stream.model.pendingSolve() != null) {
                continue;
            }
            next.remove();
            ModelOptions own = options.apply(stream.name);
            boolean young = stream.summary().samples() < YOUNG_SOLVES * (long) own.solveEvery();
            // Tracks come and go so fast that their model lives on its solves.
            stream.restsUntil = young || own.preset() == Preset.TRACKING ? 0 : now + restMillis;
            var job = new SolveJob(stream.name, stream.beginSolve());
            running.put(stream, job);
            solver.accept(job);
        }
    }

    public boolean hasResults() {
        return finished.keySet().stream().anyMatch(stream -> !stream.isLent());
    }

    public void takeResults(BiConsumer<ActiveStream, Solve.Result> adopter) {
        List<Map.Entry<ActiveStream, Solve.Result>> results = new ArrayList<>(finished.entrySet());
        results.removeIf(result -> result.getKey().isLent());
        finished.keySet().removeIf(stream -> !stream.isLent());
        results.forEach(result -> adopter.accept(result.getKey(), result.getValue()));
    }
}
