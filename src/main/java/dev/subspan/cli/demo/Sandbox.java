package dev.subspan.cli.demo;

import dev.subspan.config.HttpSettings;
import dev.subspan.config.KafkaSettings;
import dev.subspan.config.Setting;
import dev.subspan.config.Settings;
import dev.subspan.config.UsageException;
import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Keeps the demo out of the way of a real Subspan or Kafka on the same machine, in all that the user has not set. */
public record Sandbox(Settings settings, @Nullable Path scratch) {

    public static Sandbox around(Settings given) {
        Settings settings = freeIfBusy(given, HttpSettings.PORT);
        if (!settings.get(KafkaSettings.BOOTSTRAP).isEmpty()) {
            return new Sandbox(settings, null);
        }
        settings = freeIfBusy(settings, KafkaSettings.BROKER_PORT);
        if (settings.isSet(KafkaSettings.DATA_DIR)) {
            return new Sandbox(settings, null);
        }
        try {
            Path scratch = Files.createTempDirectory("subspan-demo");
            return new Sandbox(settings.with(KafkaSettings.DATA_DIR, scratch.toString()), scratch);
        } catch (IOException e) {
            throw UsageException.cannot("make a directory in", System.getProperty("java.io.tmpdir"), e);
        }
    }

    /** Deletes the broker's data if the sandbox made its directory. */
    public void remove() {
        if (scratch == null) {
            return;
        }
        try (Stream<Path> files = Files.walk(scratch)) {
            files.sorted(Comparator.reverseOrder()).map(Path::toFile).forEach(File::delete);
        } catch (IOException e) {
            System.err.println("subspan: cannot remove " + scratch + ": " + e.getMessage());
        }
    }

    static Settings freeIfBusy(Settings settings, Setting<Integer> port) {
        if (settings.isSet(port)) {
            return settings;
        }
        try {
            new ServerSocket(settings.get(port), 1, InetAddress.getLoopbackAddress()).close();
            return settings;
        } catch (IOException busy) {
            return settings.with(port, 0);
        }
    }
}
