package dev.subspan.engine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.subspan.SharedData.Labelled;
import dev.subspan.engine.Answer.Status;
import dev.subspan.engine.channel.WarmUp;
import dev.subspan.solver.Method;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class BadInputTest {

    private final StreamModel model = StreamModel.create(Run.DEFAULTS);

    static Stream<Named<Labelled>> degenerateStreamsGetFiniteAnswers() {
        Labelled plain = new Regimes(1, 6, 2, 2).inTurn(1300, 200);
        double[][] rows = plain.rows();
        return Stream.of(
                Named.of("zeros", Streams.changed(plain, (i, c, v) -> 0)),
                Named.of("one row", Streams.changed(plain, (i, c, v) -> rows[0][c])),
                Named.of("three rows", Streams.changed(plain, (i, c, v) -> rows[i % 3][c])),
                Named.of("x beside -x", Streams.changed(plain, (i, c, v) -> rows[0][c] * (i % 2 * 2 - 1))),
                Named.of("constant channels", Streams.changed(plain, (i, c, v) -> c < 3 ? 7 : v)),
                Named.of("copied channels", Streams.changed(plain, (i, c, v) -> rows[i][c % 2])),
                Named.of("zeros, then life", Streams.changed(plain, (i, c, v) -> i < 300 ? 0 : v)),
                Named.of("steps", Streams.changed(plain, (i, c, v) -> i / 200 % 3 * c)),
                Named.of("huge", Streams.changed(plain, (i, c, v) -> v * 1e148)),
                Named.of("tiny", Streams.changed(plain, (i, c, v) -> v * 1e-300)),
                Named.of("tiny, then huge", Streams.changed(plain, (i, c, v) -> v * (i < 500 ? 1e-140 : 1e140))),
                Named.of("growing", Streams.changed(plain, (i, c, v) -> v * Math.exp(i / 5.0))),
                Named.of("one value a row", Streams.changed(plain, (i, c, v) -> c == i % 6 ? v : Double.NaN)),
                Named.of("one channel", new Regimes(1, 1, 1, 0).withOffsets(9).inTurn(1300, 200)));
    }

    @ParameterizedTest
    @MethodSource
    void degenerateStreamsGetFiniteAnswers(Labelled stream) {
        for (ModelOptions options : List.of(
                Run.DEFAULTS,
                Run.DEFAULTS.withK(40).withHalfLife(1).withWindow(1).withSolveEvery(300),
                Run.DEFAULTS.withK(1).withMethod(Method.LRS).withSolveEvery(400))) {
            Run run = Run.of(stream, options).from(WarmUp.LENGTH);

            assertThat(run.answers()).allMatch(answer -> answer.cluster() >= 0 && Double.isFinite(answer.score()));
        }
    }

    @Test
    void aBadFirstRecordDoesNotFixTheWidth() {
        model.accept(List.of(Sample.of(1, 2)));

        List<Answer> answers = model.accept(Run.samples(Regimes.five(1).inTurn(100, 100)));

        assertThat(answers).extracting(Answer::status).doesNotContain(Status.REJECTED);
        assertThat(model.view().channels()).hasSize(40);
    }

    @Test
    void aBadSampleIsRejectedWithItsReasonAndTheStreamGoesOn() {
        List<Sample> good = Run.samples(new Regimes(1, 3, 1).interleaved(101));
        model.accept(good.subList(0, 100));

        List<Answer> answers = model.accept(List.of(
                Sample.of(1, 2),
                Sample.of(1, Double.POSITIVE_INFINITY, 3),
                Sample.of(Double.NaN, Double.NaN, Double.NaN),
                new TrackPoint(null, null, 0, "a", 1, 2),
                good.get(100)));

        assertThat(answers.get(0).reason()).isEqualTo("wrong width: 2 values, but the stream has 3 channels");
        assertThat(answers.get(1).reason()).isEqualTo("channel 1 is infinite");
        assertThat(answers.get(2).reason()).contains("every channel is missing");
        assertThat(answers.get(3).reason()).contains("tracking preset");
        assertThat(answers.get(4).status()).isEqualTo(Status.ASSIGNED);
        assertThat(model.view().samples()).isEqualTo(101);
    }

    @Test
    void namedChannelsMayComeInAnyOrderAndALateFieldIsListed() {
        double[][] rows = new Regimes(1, 3, 1).interleaved(200).rows();
        for (double[] row : rows) {
            model.accept(List.of(new Sample(null, null, List.of("a", "b", "c"), row)));
        }
        double[] row = rows[0];
        Sample reordered =
                new Sample(null, null, List.of("c", "new", "a", "b"), new double[] {row[2], 9, row[0], row[1]});

        assertThat(model.score(reordered)).isEqualTo(model.score(Sample.of(row)));
        model.accept(List.of(reordered));
        assertThat(model.view().ignoredChannels()).containsExactly("new");
    }
}
