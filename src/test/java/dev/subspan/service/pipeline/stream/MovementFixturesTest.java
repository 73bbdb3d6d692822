package dev.subspan.service.pipeline.stream;

import static org.assertj.core.api.Assertions.assertThat;

import dev.subspan.codec.state.Cbor;
import dev.subspan.codec.state.ModelFile;
import dev.subspan.engine.Answer;
import dev.subspan.engine.Sample;
import dev.subspan.engine.StreamModel;
import dev.subspan.engine.movement.Travellers;
import dev.subspan.engine.position.Position;
import dev.subspan.history.SegmentTimer;
import dev.subspan.history.TimedSegment;
import dev.subspan.service.history.Digest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** What the movement preset stores. The fixtures are never written again. */
class MovementFixturesTest {

    private static final Path RESOURCES = Path.of("src/test/resources/dev/subspan");

    /** It was learned from a van, with its regimes named, and ends in a jump of 130 m north from home that awaits the next fix. */
    @Test
    void aStoredModelGoesOnFromItsLatestPositions() {
        StreamModel model =
                ModelFile.read(RESOURCES.resolve("codec/state/format-3/movement.model"), Travellers.OPTIONS);
        List<Answer> answers = model.accept(IntStream.range(2, 40)
                .mapToObj(step -> {
                    Position fix = Travellers.HOME.moved(0, 130 * step);
                    long time = Travellers.START + 86_400_000 + 5000L * step;
                    return new Sample(null, time, Travellers.LAT_LON, new double[] {fix.y(), fix.x()});
                })
                .toList());
        assertThat(answers.get(0).distance()).isBetween(259.0, 261.0);
        assertThat(answers.get(37).name()).isEqualTo("motorway");
    }

    /** It holds 1,000 samples 2.5 m apart, with regime 1 from the 300th. */
    @Test
    void storedTimesKeepTheirDistances() throws IOException {
        byte[] bytes = Files.readAllBytes(RESOURCES.resolve("service/pipeline/stream/times-1-distances.bin"));
        var timer = new SegmentTimer(StoredTimes.decode(bytes).timer(), new SegmentTimer.Options(0, Travellers.START));
        assertThat(timer.tail().segments()).map(TimedSegment::distance).containsExactly(1750.0);
    }

    @Test
    void aStoredDigestKeepsItsDistance() throws IOException {
        byte[] bytes = Files.readAllBytes(RESOURCES.resolve("service/history/format-2-distance.digest"));
        assertThat(Cbor.decode(bytes, 1, Digest.class).tail().parts())
                .containsExactly(new Digest.Part(3, 200, 116, 500, 61_000, 1234.5));
    }
}
