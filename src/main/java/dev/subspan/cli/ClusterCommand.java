package dev.subspan.cli;

import dev.subspan.config.ModelSettings;
import dev.subspan.config.Settings;
import dev.subspan.config.UsageException;
import dev.subspan.linalg.Backend;
import dev.subspan.solver.Progress;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Solves each file whole. */
@Command(
        name = "cluster",
        description = {
            "Solves each file whole.",
            "Prints row,cluster,status,score for each row. A large file is solved on a sample and the rest assigned."
        },
        footerHeading = "%nExamples:%n",
        footer = {
            "  subspan cluster pump.csv > regimes.csv",
            "  subspan cluster faces.csv.gz --preset images --k 10 --label-column person",
            "  subspan cluster gappy.csv --method ilrr --cleaned filled.csv --report gappy.html",
            "  subspan cluster tracks/*.csv --preset tracking --output-dir motions"
        })
final class ClusterCommand implements Callable<Integer> {

    @Parameters(paramLabel = "FILE", arity = "1..*", description = FileOptions.KINDS)
    List<String> files = new ArrayList<>();

    @Option(
            names = "--method",
            paramLabel = "NAME",
            description =
                    "auto (the default), lrr, lrs, orlrs, ilrr, latrslrr, or a baseline: kmeans, sim, rpca, ssc, lrsc, knn.")
    @Nullable
    String method;

    @Mixin
    SharedOptions shared = new SharedOptions();

    @Mixin
    FileOptions fileOptions = new FileOptions();

    @Mixin
    ClusterOutputs outputs = new ClusterOutputs();

    @Override
    public Integer call() throws InterruptedException {
        Settings settings = fileOptions
                .addTo(shared)
                .flag("--method", ModelSettings.METHOD, method)
                .settingsWithoutLogs();
        List<ClusterJob> jobs = outputs.plan(files).stream()
                .map(plan -> new ClusterJob(plan, settings))
                .toList();
        loadKernelsMeanwhile();
        if (jobs.size() > 1) {
            return runAll(jobs);
        }
        try (ProgressBar bar = new ProgressBar()) {
            Messages.say(jobs.get(0).run(bar, Messages::say).summary());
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
    private static int runAll(List<ClusterJob> jobs) throws InterruptedException {
        ExecutorService pool = Executors.newFixedThreadPool(Runtime.getRuntime().availableProcessors());
        List<ClusterJob.Outcome> outcomes = new ArrayList<>();
        try (ProgressBar bar = new ProgressBar()) {
            List<Future<ClusterJob.Outcome>> running = jobs.stream()
                    .map(job -> pool.submit(() -> job.run(Progress.NONE, Messages::say)))
                    .toList();
            for (int i = 0; i < jobs.size(); i++) {
                bar.step("file " + (i + 1) + " of " + jobs.size(), (double) i / jobs.size());
                try {
                    ClusterJob.Outcome outcome = running.get(i).get();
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

    private static void summarise(List<ClusterJob.Outcome> outcomes) {
        List<ClusterJob.Outcome> scored =
                outcomes.stream().filter(ClusterJob.Outcome::scored).toList();
        if (scored.size() > 1) {
            Messages.say(String.format(
                    Locale.ROOT,
                    "mean of %d files: accuracy %.4f, NMI %.4f",
                    scored.size(),
                    scored.stream().mapToDouble(ClusterJob.Outcome::accuracy).sum() / scored.size(),
                    scored.stream().mapToDouble(ClusterJob.Outcome::nmi).sum() / scored.size()));
        }
    }
}
