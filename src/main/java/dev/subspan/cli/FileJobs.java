package dev.subspan.cli;

import dev.subspan.config.UsageException;
import dev.subspan.linalg.Backend;
import dev.subspan.solver.Progress;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/** Runs the jobs of a command that solves files whole. */
final class FileJobs {

    private FileJobs() {}

    /** Returns the exit status. */
    static int run(List<? extends FileJob> jobs) throws InterruptedException {
        loadKernelsMeanwhile();
        if (jobs.size() > 1) {
            return runAll(jobs);
        }
        try (ProgressBar bar = new ProgressBar()) {
            FileJob.Outcome outcome = jobs.get(0).run(bar, Messages::say);
            Messages.say(outcome.summary());
            outcome.details().forEach(Messages::say);
        }
        return 0;
    }

    /** Loading the native library takes about as long as reading a file does. */
    private static void loadKernelsMeanwhile() {
        Thread loader = new Thread(Backend::active, "load-kernels");
        loader.setDaemon(true);
        loader.start();
    }

    /** Solves the files side by side. One that is bad does not stop the others. */
    private static int runAll(List<? extends FileJob> jobs) throws InterruptedException {
        ExecutorService pool = Executors.newFixedThreadPool(Runtime.getRuntime().availableProcessors());
        List<FileJob.Outcome> outcomes = new ArrayList<>();
        try (ProgressBar bar = new ProgressBar()) {
            List<Future<FileJob.Outcome>> running = jobs.stream()
                    .map(job -> pool.submit(() -> job.run(Progress.NONE, Messages::say)))
                    .toList();
            for (int i = 0; i < jobs.size(); i++) {
                bar.step("file " + (i + 1) + " of " + jobs.size(), (double) i / jobs.size());
                try {
                    FileJob.Outcome outcome = running.get(i).get();
                    outcomes.add(outcome);
                    Messages.say(jobs.get(i).name() + ": " + outcome.summary());
                } catch (ExecutionException e) {
                    Messages.fail(String.valueOf(badInput(e).getMessage()));
                }
            }
        } finally {
            pool.shutdownNow();
        }
        summarise(outcomes);
        return outcomes.size() == jobs.size() ? 0 : 2;
    }

    /** The cause, if it is bad input; any other is thrown. */
    private static UsageException badInput(ExecutionException e) {
        if (e.getCause() instanceof UsageException usage) {
            return usage;
        } else if (e.getCause() instanceof Error error) {
            throw error;
        }
        throw e.getCause() instanceof RuntimeException failure ? failure : new IllegalStateException(e);
    }

    private static void summarise(List<FileJob.Outcome> outcomes) {
        List<FileJob.Outcome> scored =
                outcomes.stream().filter(FileJob.Outcome::scored).toList();
        if (scored.size() > 1) {
            Messages.say(String.format(
                    Locale.ROOT,
                    "mean of %d files: accuracy %.4f, NMI %.4f",
                    scored.size(),
                    scored.stream().mapToDouble(FileJob.Outcome::accuracy).sum() / scored.size(),
                    scored.stream().mapToDouble(FileJob.Outcome::nmi).sum() / scored.size()));
        }
    }
}
