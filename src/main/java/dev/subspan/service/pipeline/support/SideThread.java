package dev.subspan.service.pipeline.support;

import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** A thread beside a pipeline's, for work that touches no model. It starts with its first task. */
public final class SideThread implements Executor, AutoCloseable {

    private final ExecutorService thread;
    private final boolean hasCore;

    public SideThread(String name, int pipelines) {
        hasCore = Runtime.getRuntime().availableProcessors() > pipelines;
        thread = Executors.newSingleThreadExecutor(task -> {
            Thread made = new Thread(task, "subspan-" + name);
            made.setDaemon(true);
            return made;
        });
    }

    /** Whether the pipelines leave a core free. If not, tasks run on the caller's thread. */
    public boolean hasCore() {
        return hasCore;
    }

    @Override
    public void execute(Runnable task) {
        if (hasCore) {
            thread.execute(task);
        } else {
            task.run();
        }
    }

    @Override
    public void close() {
        thread.shutdownNow();
    }
}
