package dev.subspan.cli;

import dev.subspan.config.KafkaSettings;
import dev.subspan.config.Settings;
import dev.subspan.kafka.Clients;
import dev.subspan.kafka.EmbeddedBroker;
import dev.subspan.kafka.backup.Contents;
import dev.subspan.kafka.backup.Restorer;
import java.nio.file.Path;
import java.time.temporal.ChronoUnit;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Puts a deployment back as a backup has it. */
@Command(
        name = "restore",
        description = "Writes a backup to a cluster, while no instance runs. The service then goes on from there.",
        footerHeading = "%nExamples:%n",
        footer = {
            "  subspan restore monday.backup --bootstrap new-kafka:9092",
            "  subspan restore monday.backup --config subspan.yaml --replace"
        })
final class RestoreCommand implements Runnable {

    @Parameters(paramLabel = "FILE", description = "What `subspan backup` wrote.")
    Path file = Path.of("");

    @Mixin
    DeploymentOptions options = new DeploymentOptions();

    @Option(names = "--data-dir", paramLabel = "DIR", description = "Where the embedded broker keeps its data.")
    @Nullable
    Path dataDir;

    @Option(names = "--replace", description = "Deletes the models, edits and history that the cluster has now.")
    boolean replace;

    @Override
    public void run() {
        Settings settings = options.settings();
        var restorer = new Restorer(file);
        String given = settings.get(KafkaSettings.BOOTSTRAP);
        if (!given.isEmpty()) {
            restore(restorer, settings, given);
            return;
        }
        Path data = dataDir == null ? Path.of(settings.get(KafkaSettings.DATA_DIR)) : dataDir;
        try (EmbeddedBroker broker = EmbeddedBroker.start(data, 0, Map.of())) {
            restore(restorer, settings, broker.bootstrap());
        }
    }

    private void restore(Restorer restorer, Settings settings, String broker) {
        Contents restored = restorer.restore(settings, new Clients(settings, broker), replace);
        Messages.say("restored " + Messages.count(restored.records(), "record") + " from the backup of "
                + restored.time().truncatedTo(ChronoUnit.SECONDS) + "; start the service now");
    }
}
