package dev.subspan.cli;

import dev.subspan.config.ModelSettings;
import dev.subspan.config.Settings;
import dev.subspan.config.UsageException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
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
        if (shared.detail != null || shared.shortest != null) {
            throw new UsageException(
                    "--detail and --shortest are for rows in time order: use segment, or give cluster a --k");
        }
        Settings settings = fileOptions
                .addTo(shared)
                .flag("--method", ModelSettings.METHOD, method)
                .settingsWithoutLogs();
        List<ClusterJob> jobs = outputs.plan(files).stream()
                .map(plan -> new ClusterJob(plan, settings))
                .toList();
        return FileJobs.run(jobs);
    }
}
