package dev.subspan.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Parquet's library logs as it reads. Logging is set up once in a process, so this needs one of its own. */
class ParquetOutputTest {

    @Test
    void standardOutputHoldsTheResultsAlone() throws IOException, InterruptedException {
        Process replay = Outcome.process(
                        "256m", "replay", "src/test/resources/dev/subspan/codec/file/reports/plain.parquet")
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        List<String> lines = new String(replay.getInputStream().readAllBytes(), UTF_8)
                .lines()
                .toList();

        assertThat(replay.waitFor()).isZero();
        assertThat(lines).hasSize(401);
        assertThat(lines.get(0)).startsWith("row,cluster,status,score");
    }
}
