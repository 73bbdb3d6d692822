package dev.subspan.codec.instant;

import static org.assertj.core.api.Assertions.assertThat;

import dev.subspan.codec.state.Cbor;
import dev.subspan.engine.Sample;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A joiner that is stored and restored after any reading goes on as if it had not been. */
class StoredStateTest {

    private final Random random = new Random(1);

    @ParameterizedTest
    @ValueSource(ints = {0, 1500})
    void halfJoinedInstantsSurvive(int patience) throws IOException {
        Pace pace = new Pace(500, Double.NaN, patience, 3000);
        Joiner steady = new Joiner(pace, List.of(), 10);
        Joiner restored = new Joiner(pace, List.of(), 10);
        List<String> expected = new ArrayList<>();
        List<String> found = new ArrayList<>();
        for (int i = 0; i < 600; i++) {
            TagValue tick =
                    new TagValue(2e12 + 1000.0 * (i / 3 - random.nextInt(8) / 7), "c" + random.nextInt(4), i, null, i);
            steady.add(tick, joined -> expected.add(show(joined)));
            restored.add(tick, joined -> found.add(show(joined)));
            restored = new Joiner(Cbor.decode(Cbor.encode(restored.state()), 0, Joiner.State.class), 10);
        }
        assertThat(found).hasSizeGreaterThan(190).isEqualTo(expected);
    }

    @Test
    void aLateReadingGetsNoAnswerAndCountsFromTheNextInstant() {
        Joiner joiner = new Joiner(new Pace(500, Double.NaN, 0, Double.POSITIVE_INFINITY), List.of("a", "b"), 10);
        List<double[]> found = new ArrayList<>();
        Consumer<Joiner.Joined> out = joined -> found.add(joined.sample().values());
        joiner.add(new TagValue(0, "a", 1, null, 0), out);
        joiner.add(new TagValue(1000, "a", 2, null, 0), out);
        joiner.add(new TagValue(0, "b", 7, null, 0), out);
        joiner.add(new TagValue(0, "a", 9, null, 0), out);
        joiner.finish(out);
        assertThat(found).containsExactly(new double[] {1, Double.NaN}, new double[] {2, 7});
        assertThat(joiner.late()).isEqualTo(2);
    }

    private static String show(Joiner.Joined joined) {
        Sample sample = joined.sample();
        return sample.timestamp() + " " + sample.channels() + Arrays.toString(sample.values())
                + joined.last().place();
    }
}
