package dev.subspan.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** A process that a test has started, with its two outputs in files. */
record Child(Process process, Path out, Path err) implements AutoCloseable {

    static Child start(Path directory, ProcessBuilder command) throws IOException {
        Path out = Files.createTempFile(directory, "child", ".out");
        Path err = Files.createTempFile(directory, "child", ".err");
        return new Child(
                command.redirectOutput(out.toFile()).redirectError(err.toFile()).start(), out, err);
    }

    /** The program, with that directory for its temporary files. */
    static ProcessBuilder subspan(Path temporary, List<String> arguments) {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-Djava.io.tmpdir=" + temporary,
                "-cp",
                System.getProperty("java.class.path"),
                "dev.subspan.cli.Main"));
        command.addAll(arguments);
        return new ProcessBuilder(command);
    }

    String output() throws IOException {
        return Files.readString(out);
    }

    String messages() throws IOException {
        return Files.readString(err);
    }

    /** Sends SIGTERM, and returns the exit status. */
    int terminate(long patienceSeconds) throws InterruptedException {
        process.destroy();
        assertThat(process.waitFor(patienceSeconds, TimeUnit.SECONDS))
                .as("it has stopped")
                .isTrue();
        return process.exitValue();
    }

    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }
}
