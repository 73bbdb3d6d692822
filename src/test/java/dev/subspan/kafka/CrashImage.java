package dev.subspan.kafka;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;

/** A running broker's files as a {@code kill -9} would leave them, now or a few writes ago. */
record CrashImage(Path directory) {

    private static final int LENGTH_AT = 8;
    private static final int ATTRIBUTES_AT = 21;
    private static final int CONTROL = 0x20;

    static CrashImage copy(Path running, Path to) throws IOException {
        try (Stream<Path> files = Files.walk(running)) {
            for (Path file : files.toList()) {
                // Indexes are rebuilt after a crash, and these files are in the middle of being replaced.
                if (!file.toString().matches(".*\\.(index|timeindex|tmp)")) {
                    Files.copy(file, to.resolve(running.relativize(file)));
                }
            }
        }
        return new CrashImage(to);
    }

    /** Takes back the coordinator's last entry, so that the last transaction is decided but not complete. */
    void undoCompletion() throws IOException {
        cutAtLast("__transaction_state", 0);
    }

    /** Takes back the last transaction's marker in the topic's first partition. */
    void undoMarker(String topic) throws IOException {
        cutAtLast(topic, CONTROL);
    }

    private void cutAtLast(String topic, int attributes) throws IOException {
        Path segment = directory.resolve("kafka").resolve(topic + "-0").resolve("0".repeat(20) + ".log");
        ByteBuffer log = ByteBuffer.wrap(Files.readAllBytes(segment));
        int last = -1;
        for (int at = 0; at < log.limit(); at += LENGTH_AT + Integer.BYTES + log.getInt(at + LENGTH_AT)) {
            if ((log.getShort(at + ATTRIBUTES_AT) & attributes) == attributes) {
                last = at;
            }
        }
        Files.write(segment, Arrays.copyOf(log.array(), last));
    }
}
