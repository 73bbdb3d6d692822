package dev.subspan.kafka;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EmbeddedBrokerTest {

    @TempDir
    Path directory;

    @Test
    void keepsItsDataAndLetsNoSecondBrokerIn() {
        try (var broker = EmbeddedBroker.start(directory, 0, Map.of())) {
            TestKafka.at(broker.bootstrap()).send("kept", "key", List.of("one", "two"));
            assertThatThrownBy(() -> EmbeddedBroker.start(directory, 0, Map.of()))
                    .isInstanceOf(SetupException.class)
                    .hasMessageContaining("is in use");
        }
        try (var broker = EmbeddedBroker.start(directory, 0, Map.of())) {
            assertThat(TestKafka.at(broker.bootstrap()).read("kept", 2))
                    .extracting(record -> TestKafka.text(record.value()))
                    .containsExactly("one", "two");
        }
    }

    @Test
    void namesAPortThatIsTaken() throws IOException {
        try (var taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            assertThatThrownBy(() -> EmbeddedBroker.start(directory, taken.getLocalPort(), Map.of()))
                    .isInstanceOf(SetupException.class)
                    .hasMessageContaining("port " + taken.getLocalPort());
        }
    }

    @Test
    void namesADirectoryThatItCannotUse() throws IOException {
        Path file = Files.createFile(directory.resolve("file"));
        assertThatThrownBy(() -> EmbeddedBroker.start(file, 0, Map.of()))
                .isInstanceOf(SetupException.class)
                .hasMessageContaining(file.toString());
    }
}
