package dev.subspan.kafka.backup;

import static dev.subspan.kafka.TestKafka.bytes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.subspan.config.UsageException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BackupFileTest {

    private static final Path FORMAT_1 = Path.of("src/test/resources/dev/subspan/kafka/backup/format-1.backup");
    private static final BackupFile.Head HEAD =
            new BackupFile.Head(1, 1_797_850_000_000L, "subspan", 6, Map.of(Part.STATE, 4, Part.EDITS, 1));
    private static final List<BackupFile.Row> ROWS = List.of(
            new BackupFile.Row(Part.STATE, 3, 11, bytes("3/0/0/pump"), new byte[] {0, -1, 2}),
            new BackupFile.Row(Part.DIRECTORY, 0, 12, bytes("home/3/a"), bytes("pump")),
            new BackupFile.Row(Part.EDITS, 0, 13, bytes("edit/1/pump"), null),
            new BackupFile.Row(Part.SEGMENTS, 1, 14, bytes("pump"), bytes("{}")),
            new BackupFile.Row(Part.DIGESTS, 2, 15, bytes("pump"), new byte[0]),
            new BackupFile.Row(Part.EVENTS, 0, 16, null, bytes("{}")));

    @TempDir
    Path directory;

    @Test
    void aFileOfFormatOneOpensAndSoDoesANewOne() throws IOException {
        for (Path file : List.of(FORMAT_1, write(HEAD))) {
            List<BackupFile.Row> rows = new ArrayList<>();
            assertThat(BackupFile.read(file, rows::add)).isEqualTo(HEAD);
            assertThat(rows).usingRecursiveComparison().isEqualTo(ROWS);
        }
    }

    @Test
    void aFileThatIsCutShortAnywhereOrHasAChangedByteIsRefused() throws IOException {
        byte[] whole = Files.readAllBytes(FORMAT_1);
        for (int length = 0; length < whole.length; length++) {
            assertRefused(Files.write(directory.resolve("cut"), Arrays.copyOf(whole, length)), "cut short");
        }
        // Gzip's first ten bytes hold nothing that counts.
        for (int at = 10; at < whole.length; at++) {
            byte[] changed = whole.clone();
            changed[at] ^= 0x55;
            assertRefused(Files.write(directory.resolve("changed"), changed), "damaged");
        }
    }

    @Test
    void aLaterFormatOrAnotherFileIsNamedAsSuch() throws IOException {
        assertRefused(write(new BackupFile.Head(2, 0, "subspan", 1, Map.of())), "format 2, from a later release");
        assertRefused(Path.of("pom.xml"), "not a Subspan backup");
        assertRefused(directory.resolve("absent"), "cannot read");
    }

    private static void assertRefused(Path file, String why) {
        assertThatThrownBy(() -> BackupFile.read(file, row -> {}))
                .isInstanceOf(UsageException.class)
                .hasMessageContaining(why);
    }

    private Path write(BackupFile.Head head) throws IOException {
        Path file = directory.resolve("new");
        try (var out = BackupFile.writer(Files.newOutputStream(file))) {
            out.write(head).writeAll(ROWS);
        }
        return file;
    }
}
