package dev.subspan.cli.demo;

import static org.assertj.core.api.Assertions.assertThat;

import dev.subspan.config.KafkaSettings;
import dev.subspan.config.Setting;
import dev.subspan.config.Settings;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SandboxTest {

    @Test
    void aBusyDefaultPortGivesWayToAFreeOne() throws Exception {
        Setting<Integer> port;
        try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            port = Setting.integer("http.port", taken.getLocalPort(), 0, 65_535, "");
            assertThat(Sandbox.freeIfBusy(Settings.defaults(), port).get(port)).isZero();
            Settings chosen = Settings.defaults().with(port, taken.getLocalPort());
            assertThat(Sandbox.freeIfBusy(chosen, port).get(port)).isEqualTo(taken.getLocalPort());
        }
        assertThat(Sandbox.freeIfBusy(Settings.defaults(), port).get(port)).isPositive();
    }

    @Test
    void onlyItsOwnDataIsRemoved(@TempDir Path users) throws Exception {
        Settings settings = Settings.of("http.port=0", "broker.port=0");
        Sandbox own = Sandbox.around(settings);
        Path scratch = Path.of(own.settings().get(KafkaSettings.DATA_DIR));
        Files.createDirectories(scratch.resolve("topic-0"));
        own.remove();
        assertThat(scratch).doesNotExist();

        Sandbox.around(settings.with(KafkaSettings.DATA_DIR, users.toString())).remove();
        assertThat(users).exists();
    }
}
