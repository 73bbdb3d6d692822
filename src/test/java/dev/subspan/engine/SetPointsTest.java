package dev.subspan.engine;

import static dev.subspan.engine.Run.DEFAULTS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.subspan.SharedData.Labelled;
import dev.subspan.score.Scores;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A machine that steps between set points, with what plants add to that. */
class SetPointsTest {
    static Stream<Named<Labelled>> machines() {
        Random random = new Random(1);
        Labelled plain = Signals.steps(1, 6000, 500, 4);
        return Stream.of(
                Named.of("brief, in one channel", Signals.steps(2, 3000, 150, 1)),
                Named.of("brief, in eight", Signals.steps(3, 3000, 150, 8)),
                Named.of(
                        "with spikes",
                        Streams.changed(
                                plain, (i, c, v) -> v + (random.nextInt(100) == 0 ? 100 * random.nextGaussian() : 0))),
                Named.of(
                        "with an outage of each channel",
                        Streams.changed(plain, (i, c, v) -> i / 400 == 4 + 2 * c ? Double.NaN : v)),
                Named.of(
                        "over a daily cycle",
                        Streams.changed(plain, (i, c, v) -> v + 3 * Math.sin(2 * Math.PI * i / 1440 + c))));
    }

    @ParameterizedTest
    @MethodSource("machines")
    void aRecordingIsCutAtItsSetPoints(Labelled stream) {
        Recording recording = Recording.segment(Signals.timed(stream), DEFAULTS);
        int[] found = recording.answers().stream().mapToInt(Answer::cluster).toArray();

        assertThat(Scores.accuracy(stream.labels(), found)).isGreaterThan(0.95);
        boolean spiky =
                Arrays.stream(stream.rows()).flatMapToDouble(Arrays::stream).anyMatch(value -> Math.abs(value) > 150);
        assertThat(recording.model().view().clusters()).hasSizeBetween(3, spiky ? 4 : 3);
    }

    @ParameterizedTest
    @MethodSource("machines")
    void aLiveStreamIsRightOnceEachHasCome(Labelled stream) {
        assertThat(Run.of(stream).from(1500).accuracy()).isGreaterThan(0.9);
    }
}
