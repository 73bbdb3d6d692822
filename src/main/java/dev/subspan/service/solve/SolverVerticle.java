package dev.subspan.service.solve;

import dev.subspan.codec.text.SafeText;
import dev.subspan.config.ServiceSettings;
import dev.subspan.config.Settings;
import dev.subspan.engine.Solve;
import dev.subspan.service.metrics.Metrics;
import dev.subspan.solver.Progress;
import io.vertx.core.Future;
import io.vertx.core.VerticleBase;
import io.vertx.core.WorkerExecutor;
import java.time.Duration;
import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeUnit;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs solves in the order that they come, on a pool of its own. The pipelines bound how many wait. */
public final class SolverVerticle extends VerticleBase {

    private static final Logger LOG = LoggerFactory.getLogger(SolverVerticle.class);

    private final int threads;
    private final Duration deadline;
    private final Metrics metrics;
    private final UnaryOperator<Solve> wrapper;
    private volatile boolean stopped;

    /** The wrapper gets each solve before it runs, so that tests can make one slow or fail. */
    public SolverVerticle(Settings settings, Metrics metrics, UnaryOperator<Solve> wrapper) {
        threads = settings.get(ServiceSettings.SOLVER_THREADS);
        deadline = settings.get(ServiceSettings.SOLVER_DEADLINE);
        this.metrics = metrics;
        this.wrapper = wrapper;
    }

    @Override
    public Future<?> start() {
        WorkerExecutor pool = vertx.createSharedWorkerExecutor("subspan-solver", threads, 2, TimeUnit.DAYS);
        return vertx.eventBus()
                .<SolveJob>localConsumer(SolveJob.ADDRESS, message -> {
                    SolveJob job = message.body();
                    pool.executeBlocking(() -> run(job), false).onComplete(outcome -> job.finish(outcome.result()));
                })
                .completion();
    }

    @Override
    public Future<?> stop() {
        stopped = true;
        return Future.succeededFuture();
    }

    private Solve.@Nullable Result run(SolveJob job) {
        long began = System.nanoTime();
        Progress watch = (stage, done) -> {
            if (stopped || job.isCancelled() || System.nanoTime() - began > deadline.toNanos()) {
                throw new CancellationException();
            }
        };
        String stream = SafeText.quoted(job.stream());
        try {
            watch.step("start", 0);
            Solve.Result result = wrapper.apply(job.solve()).run(watch);
            metrics.solved(result.summary(), Duration.ofNanos(System.nanoTime() - began));
            return result;
        } catch (CancellationException e) {
            if (!stopped && !job.isCancelled()) {
                metrics.solveFailed(Metrics.Failure.DEADLINE);
                LOG.warn("a solve of stream {} passed solver.deadline; its model stays as it was", stream);
            }
        } catch (RuntimeException | OutOfMemoryError e) {
            metrics.solveFailed(Metrics.Failure.ERROR);
            LOG.warn("a solve of stream {} failed; its model stays as it was", stream, e);
        }
        return null;
    }
}
