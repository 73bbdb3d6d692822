package dev.subspan.cli;

import dev.subspan.config.Entry;
import dev.subspan.config.InputSettings;
import dev.subspan.config.LogSettings;
import dev.subspan.config.ModelSettings;
import dev.subspan.config.Setting;
import dev.subspan.config.Settings;
import dev.subspan.config.UsageException;
import dev.subspan.linalg.Backend;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Option;

/** The options of every command. Each flag is a short way to give one setting. */
final class SharedOptions {

    @Option(names = "--config", paramLabel = "FILE", description = "YAML settings.")
    @Nullable
    Path config;

    @Option(
            names = "--set",
            paramLabel = "NAME=VALUE",
            description = "One setting. Flags beat SUBSPAN_* variables, which beat the file.")
    List<String> assignments = new ArrayList<>();

    @Option(
            names = "--preset",
            paramLabel = "KIND",
            description = "sensors (the default), tracking, images, genes, movement or groups.")
    @Nullable
    String preset;

    @Option(names = "--k", paramLabel = "N", description = "The number of clusters; found from the data when left out.")
    @Nullable
    String k;

    @Option(
            names = "--detail",
            paramLabel = "LEVEL",
            description = "coarse, normal (the default) or fine regimes in a stream.")
    @Nullable
    String detail;

    @Option(
            names = "--shortest",
            paramLabel = "N|TIME",
            description = "The shortest visit that counts as a regime, in samples or as a time such as 5m.")
    @Nullable
    String shortest;

    @Option(names = "--seed", paramLabel = "N", description = "The random seed; fixed by default.")
    @Nullable
    String seed;

    @Option(
            names = "--label-column",
            paramLabel = "C",
            description = "The true classes: kept from the solver, and used to print accuracy and NMI.")
    @Nullable
    String label;

    @Option(names = "--ignore-columns", paramLabel = "A,B", description = "Columns that are not features.")
    @Nullable
    List<String> ignored;

    @Option(names = "--columns", paramLabel = "A,B", description = "The only columns that are features.")
    @Nullable
    List<String> included;

    private final List<Entry> flags = new ArrayList<>();

    /** Lets a command's own flag give a setting, unless its value is null. */
    SharedOptions flag(String flag, Setting<?> setting, @Nullable Object value) {
        if (value != null) {
            flags.add(Entry.of(setting, value, flag));
        }
        return this;
    }

    /** Checks the settings, and sets up the logs and the matrix library by them. */
    Settings settings() {
        Settings settings = settingsWithoutLogs();
        Logging.start(settings);
        Backend.warnWith(message -> LoggerFactory.getLogger(Backend.class).warn("{}", message));
        return settings;
    }

    /** For commands that use neither Kafka nor Vert.x, which start sooner without a logger. */
    Settings settingsWithoutLogs() {
        flag("--preset", ModelSettings.PRESET, preset)
                .flag("--k", ModelSettings.K, k)
                .flag("--detail", ModelSettings.DETAIL, detail)
                .flag("--shortest", ModelSettings.SHORTEST, shortest)
                .flag("--seed", ModelSettings.SEED, seed)
                .flag("--label-column", InputSettings.LABEL_FIELD, label)
                .flag("--ignore-columns", InputSettings.EXCLUDE, ignored)
                .flag("--columns", InputSettings.INCLUDE, included);
        List<Entry> entries = new ArrayList<>();
        assignments.forEach(assignment -> entries.add(Settings.assignment(assignment)));
        entries.addAll(flags);
        Settings settings = Settings.load(config, System.getenv(), entries);
        Messages.use(settings.get(LogSettings.FORMAT));
        Backend.warnWith(Messages::say);
        if (settings.isSet(ModelSettings.BACKEND)) {
            try {
                settings.get(ModelSettings.BACKEND).use();
            } catch (IllegalStateException e) {
                throw new UsageException("linalg.backend: " + e.getMessage(), e);
            }
        }
        return settings;
    }
}
