package dev.subspan.cli;

import dev.subspan.config.Entry;
import dev.subspan.config.KafkaSettings;
import dev.subspan.config.LogSettings;
import dev.subspan.config.Settings;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of the commands that work on a deployment's topics, and on no model. */
final class DeploymentOptions {

    @Option(
            names = "--bootstrap",
            paramLabel = "HOST:PORT",
            description = "The Kafka cluster; without it, the embedded broker.")
    @Nullable
    String bootstrap;

    @Option(names = "--config", paramLabel = "FILE", description = "The service's YAML settings.")
    @Nullable
    Path config;

    @Option(names = "--set", paramLabel = "NAME=VALUE", description = "One setting, such as topics.prefix.")
    List<String> assignments = new ArrayList<>();

    /** Checks the settings, and sets up the logs by them. */
    Settings settings() {
        List<Entry> entries = new ArrayList<>();
        assignments.forEach(assignment -> entries.add(Settings.assignment(assignment)));
        if (bootstrap != null) {
            entries.add(Entry.of(KafkaSettings.BOOTSTRAP, bootstrap, "--bootstrap"));
        }
        Settings settings = Settings.load(config, System.getenv(), entries);
        Messages.use(settings.get(LogSettings.FORMAT));
        Logging.start(settings);
        return settings;
    }
}
