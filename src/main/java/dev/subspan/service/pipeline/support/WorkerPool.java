package dev.subspan.service.pipeline.support;

import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.kafka.common.errors.InterruptException;
import org.jspecify.annotations.Nullable;

/** Shares a pipeline's tasks between its own thread and helpers on the cores that the pipelines leave free. */
public final class WorkerPool implements AutoCloseable {
    /** With more, the pipeline's own thread could not keep them fed. */
    private static final int MOST_HELPERS = 3;

    /** Fewer readings are not worth waking a thread for. */
    private static final int FEWEST_READINGS = 128;

    private final int helpers;
    private final ExecutorService threads;

    public WorkerPool(String name, int helpers) {
        this.helpers = helpers;
        var made = new AtomicInteger();
        threads = Executors.newFixedThreadPool(Math.max(1, helpers), task -> {
            Thread thread = new Thread(task, "subspan-models-" + name + "-" + made.getAndIncrement());
            thread.setDaemon(true);
            return thread;
        });
    }

    /** The helpers that each of so many pipelines can have. */
    public static int helpersFor(int pipelines) {
        return Math.max(0, Math.min(MOST_HELPERS, Runtime.getRuntime().availableProcessors() / pipelines - 1));
    }

    public int helpers() {
        return helpers;
    }

    /** Tasks that share nothing. Each runs once, on whichever thread comes first. */
    public static final class Work {
        private final List<? extends Runnable> tasks;
        private final AtomicInteger next = new AtomicInteger();
        private final CountDownLatch unfinished;
        private volatile @Nullable Throwable failure;

        private Work(List<? extends Runnable> tasks) {
            this.tasks = tasks;
            unfinished = new CountDownLatch(tasks.size());
        }

        /** Returns once all have run, and throws if one did. While helpers end the last, it starts on the later work. */
        public void finish(List<Work> later) {
            runAll();
            for (Work other : later) {
                boolean more = true;
                while (more && unfinished.getCount() > 0) {
                    more = other.runNext();
                }
            }
            try {
                unfinished.await();
            } catch (InterruptedException e) {
                throw new InterruptException(e);
            }
            if (failure instanceof Error error) {
                throw error;
            } else if (failure instanceof RuntimeException exception) {
                throw exception;
            }
        }

        private void runAll() {
            boolean more = true;
            while (more) {
                more = runNext();
            }
        }

        private boolean runNext() {
            int task = next.getAndIncrement();
            if (task >= tasks.size()) {
                return false;
            }
            try {
                tasks.get(task).run();
            } catch (RuntimeException | Error e) {
                failure = e;
            } finally {
                unfinished.countDown();
            }
            return true;
        }
    }

    /** The tasks, which hold so many readings in all, may run from now until their work is finished. */
    public Work start(List<? extends Runnable> tasks, int readings) {
        Work work = new Work(tasks);
        for (int i = 0; i < Math.min(Math.min(helpers, tasks.size()), readings / FEWEST_READINGS); i++) {
            threads.execute(work::runAll);
        }
        return work;
    }

    @Override
    public void close() {
        threads.shutdownNow();
    }
}
