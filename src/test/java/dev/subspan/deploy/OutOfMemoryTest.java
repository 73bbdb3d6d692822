package dev.subspan.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import dev.subspan.kafka.TestKafka;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** With the launcher's own flags. */
class OutOfMemoryTest {

    @TempDir
    Path root;

    /** {@code replay} runs out on its workers' threads, and {@code segment} on the main one. */
    @ParameterizedTest
    @ValueSource(strings = {"segment", "replay"})
    void aCommandThatRunsOutOfMemorySaysWhatToDoAndExitsWithOne(String command) throws Exception {
        Files.createDirectory(root.resolve("cache"));
        Path launcher = Files.copy(
                Path.of("src/build/subspan"),
                Files.createDirectory(root.resolve("bin")).resolve("subspan"));
        Files.copy(
                Path.of("src/build/jvm.options"),
                Files.createDirectory(root.resolve("config")).resolve("jvm.options"));
        var rows = new StringBuilder("unit,a,b,c\n");
        for (int i = 0; i < 300_000; i++) {
            rows.append(i % 9000 + "," + i % 7 + "," + i % 11 + "," + i % 13 + "\n");
        }
        Path file = Files.writeString(root.resolve("rows.csv"), rows);
        var builder = new ProcessBuilder("sh", launcher.toString(), command, file.toString());
        if (command.equals("replay")) {
            builder.command().add("--stream-column=unit");
        }
        builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
        builder.environment()
                .put("JAVA_OPTS", "-Xmx24m -XX:TieredStopAtLevel=1 -cp " + System.getProperty("java.class.path"));

        try (Child child = Child.start(root, builder)) {
            assertThat(child.process().waitFor(TestKafka.PATIENCE.toSeconds(), TimeUnit.SECONDS))
                    .isTrue();
            assertThat(child.messages()).contains("out of memory; give Java more");
            assertThat(child.process().exitValue()).isEqualTo(1);
        }
    }
}
