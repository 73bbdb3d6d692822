package dev.subspan.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.subspan.linalg.BothBackends;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Every method, under every preset of a solve, gives finite answers on input that has too little in it. */
@Timeout(300)
class DegenerateInputTest extends BothBackends {

    private static final EnumSet<Preset> OF_OBJECTS = EnumSet.of(Preset.MOVEMENT, Preset.GROUPS);

    private final Random random = new Random(1);
    private final double[][] noise = table(24, 6, (row, channel) -> random.nextGaussian());

    @ParameterizedTest
    @EnumSource
    void whole(Method method) {
        Map<String, double[][]> inputs = new LinkedHashMap<>();
        inputs.put("one value", new double[][] {{3}});
        inputs.put("one row", new double[][] {{1, 2, 3, 4}});
        inputs.put("fewer rows than clusters", Arrays.copyOf(noise, 2));
        inputs.put("one channel", table(24, 1, (row, channel) -> noise[row][0]));
        inputs.put("more channels than rows", table(5, 160, (row, channel) -> random.nextGaussian()));
        inputs.put("zeros", table(24, 6, (row, channel) -> 0));
        inputs.put("one row repeated", table(24, 6, (row, channel) -> 0.1 * channel));
        inputs.put("two rows repeated", table(24, 6, (row, channel) -> noise[row % 2][channel]));
        inputs.put("some zero rows", table(24, 6, (row, channel) -> row % 2 * noise[row][channel]));
        inputs.put(
                "constant and copied channels",
                table(24, 6, (row, channel) -> channel < 2 ? 7 : noise[row][channel / 2]));
        inputs.put("x beside -x", table(24, 6, (row, channel) -> (row % 2 * 2 - 1) * noise[row / 2][channel]));
        inputs.put("near 1e9", table(24, 6, (row, channel) -> 1e9 + 1e-3 * noise[row][channel]));
        inputs.put("huge", table(24, 6, (row, channel) -> 1e300 * noise[row][channel]));
        inputs.put("tiny", table(24, 6, (row, channel) -> 1e-300 * noise[row][channel]));
        inputs.put("one huge value", table(24, 6, (row, channel) -> row + channel == 0 ? 1e300 : noise[row][channel]));
        inputs.forEach((name, rows) -> check(name, rows, method));
    }

    @ParameterizedTest
    @EnumSource(names = {"AUTO", "ILRR"})
    void withGaps(Method method) {
        check("nothing seen", table(12, 4, (row, channel) -> Double.NaN), method);
        check(
                "an empty row and channel",
                table(24, 6, (row, channel) -> row * channel == 0 ? Double.NaN : noise[row][channel]),
                method);
        check(
                "one value a row",
                table(24, 6, (row, channel) -> row % 6 == channel ? noise[row][channel] : Double.NaN),
                method);
        check("wide", table(6, 160, (row, channel) -> row == channel % 7 ? Double.NaN : random.nextGaussian()), method);
    }

    @Test
    void presetsThatNeedTimesAreRefused() {
        for (Preset preset : OF_OBJECTS) {
            assertThatThrownBy(() -> Solver.solve(noise, SolverOptions.defaults(preset)))
                    .isInstanceOf(IllegalArgumentException.class)
                    .hasMessageContaining("use replay");
        }
    }

    private static void check(String name, double[][] rows, Method method) {
        for (Preset preset : EnumSet.complementOf(OF_OBJECTS)) {
            for (int k : List.of(0, 3)) {
                String what = name + ", " + preset + ", k " + k;
                try {
                    assertSound(
                            Solver.solve(
                                    rows,
                                    SolverOptions.defaults(preset)
                                            .withMethod(method)
                                            .withK(k)),
                            rows.length,
                            k,
                            what);
                } catch (RuntimeException e) {
                    throw new AssertionError(what, e);
                }
            }
        }
    }

    private static void assertSound(Solution solution, int rows, int k, String what) {
        assertThat(solution.clusters()).as(what).isBetween(1, k == 0 ? rows : k);
        assertThat(IntStream.of(solution.labels()).distinct().sorted().toArray())
                .as(what)
                .isEqualTo(IntStream.range(0, solution.clusters()).toArray());
        Stream<double[]> numbers = Stream.of(
                        Stream.of(solution.scores(), solution.errors()),
                        Stream.of(solution.cleaned()),
                        solution.subspaces().stream().map(Subspace::mean),
                        solution.subspaces().stream().flatMap(subspace -> Stream.of(subspace.basis())),
                        solution.affinity().stream().flatMap(affinity -> Stream.of(affinity.weights())))
                .flatMap(arrays -> arrays);
        assertThat(numbers.flatMapToDouble(Arrays::stream)
                        .filter(value -> !Double.isFinite(value))
                        .toArray())
                .as(what)
                .isEmpty();
    }

    private static double[][] table(int rows, int channels, ToDoubleBiFunction<Integer, Integer> value) {
        return IntStream.range(0, rows)
                .mapToObj(row -> IntStream.range(0, channels)
                        .mapToDouble(channel -> value.applyAsDouble(row, channel))
                        .toArray())
                .toArray(double[][]::new);
    }
}
