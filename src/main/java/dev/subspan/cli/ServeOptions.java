package dev.subspan.cli;

import dev.subspan.config.HttpSettings;
import dev.subspan.config.KafkaSettings;
import dev.subspan.config.Settings;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of the commands that run the service. */
final class ServeOptions {

    @Option(
            names = "--bootstrap",
            paramLabel = "HOST:PORT",
            description = "A Kafka cluster. Without it, an embedded broker runs on loopback.")
    @Nullable
    String bootstrap;

    @Option(names = "--kafka-port", paramLabel = "PORT", description = "The embedded broker's port; 9092 by default.")
    @Nullable
    String kafkaPort;

    @Option(names = "--data-dir", paramLabel = "DIR", description = "Where the embedded broker keeps its data.")
    @Nullable
    String dataDir;

    @Option(
            names = "--http-port",
            paramLabel = "PORT",
            description = "The port of the dashboard, the API and the metrics; 8080 by default.")
    @Nullable
    String httpPort;

    Settings settings(SharedOptions shared) {
        return shared.flag("--bootstrap", KafkaSettings.BOOTSTRAP, bootstrap)
                .flag("--kafka-port", KafkaSettings.BROKER_PORT, kafkaPort)
                .flag("--data-dir", KafkaSettings.DATA_DIR, dataDir)
                .flag("--http-port", HttpSettings.PORT, httpPort)
                .settings();
    }
}
