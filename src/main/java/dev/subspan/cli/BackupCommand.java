package dev.subspan.cli;

import dev.subspan.config.KafkaSettings;
import dev.subspan.config.Settings;
import dev.subspan.kafka.Clients;
import dev.subspan.kafka.backup.Backup;
import dev.subspan.kafka.backup.Contents;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** Saves a deployment to a file. */
@Command(
        name = "backup",
        description = "Saves every stream's model, edits, baselines and history to a file, while the service runs.",
        footerHeading = "%nExamples:%n",
        footer = {"  subspan backup monday.backup", "  subspan backup monday.backup --config subspan.yaml"})
final class BackupCommand implements Runnable {

    @Parameters(paramLabel = "FILE", description = "It is replaced only by a whole backup.")
    Path file = Path.of("");

    @Mixin
    DeploymentOptions options = new DeploymentOptions();

    @Override
    public void run() {
        Settings settings = options.settings();
        String given = settings.get(KafkaSettings.BOOTSTRAP);
        String broker = given.isEmpty() ? "127.0.0.1:" + settings.get(KafkaSettings.BROKER_PORT) : given;
        Contents saved = Backup.write(settings, new Clients(settings, broker), file);
        Messages.say("saved " + Messages.count(saved.records(), "record") + " to " + file);
    }
}
