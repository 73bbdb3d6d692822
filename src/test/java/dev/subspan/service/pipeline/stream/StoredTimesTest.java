package dev.subspan.service.pipeline.stream;

import static org.assertj.core.api.Assertions.assertThat;

import dev.subspan.engine.Segment;
import dev.subspan.history.SegmentTimer;
import dev.subspan.history.TimedSegment;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class StoredTimesTest {

    private static final long T = 1_760_000_000_000L;

    /** It holds 1,000 samples a second apart, with an hour's silence before the 700th and regime 1 from the 900th. */
    private static final Path FIXTURE = Path.of("src/test/resources/dev/subspan/service/pipeline/stream/times-1.bin");

    @Test
    void aStoredRecordOfFormatOneGoesOnWhereItWas() throws IOException {
        byte[] bytes = Files.readAllBytes(FIXTURE);
        assertThat(StoredTimes.dueAt(bytes)).isEqualTo(T + 60_005);
        var timer = new SegmentTimer(StoredTimes.decode(bytes).timer(), new SegmentTimer.Options(0, T));
        List<TimedSegment> tail = timer.tail().segments();
        assertThat(tail).map(TimedSegment::segment).map(Segment::cluster).containsExactly(0, 0, 1);
        assertThat(tail).map(each -> (each.until() - T) / 1000).containsExactly(700L, 4500L, 4600L);
        assertThat(StoredTimes.decode(Arrays.copyOf(bytes, 40))).isNull();
    }
}
