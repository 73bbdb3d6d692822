package dev.subspan.history;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.api.Test;

class CyclesTest {

    private static final List<String> NAMES = List.of("fill", "heat", "hold", "drain", "stir");
    private static final int[] MINUTES = {10, 30, 60, 15, 20};

    private final List<Interval> visits = new ArrayList<>();
    private long time;

    @Property(tries = 200, seed = "24", shrinking = ShrinkingMode.OFF)
    void ofAHundredBatchesTheLongOneAndTheOneThatSkipsAPhaseAreTheMostUnusual(@ForAll long seed) {
        visits.clear();
        Random random = new Random(seed);
        int slow = 1 + random.nextInt(49);
        int hasty = 50 + random.nextInt(49);
        int doubled = random.nextInt(4);
        int skipped = 1 + random.nextInt(3);
        for (int batch = 0; batch < 100; batch++) {
            for (int phase = 0; phase < 4; phase++) {
                double factor = (0.9 + 0.2 * random.nextDouble()) * (batch == slow && phase == doubled ? 2 : 1);
                if (batch != hasty || phase != skipped) {
                    add(phase, factor);
                }
                if (phase == 2 && random.nextInt(20) == 0) {
                    add(4, 0.02);
                }
            }
        }
        List<Cycle> cycles = cycles(null).cycles();
        assertThat(cycles).hasSize(100);
        assertThat(IntStream.range(0, 100)
                        .boxed()
                        .sorted(Comparator.comparingDouble(i -> -cycles.get(i).unusual()))
                        .limit(2))
                .containsExactlyInAnyOrder(slow, hasty);
        assertThat(cycles.get(slow).why()).startsWith(NAMES.get(doubled) + " was longer than usual");
        assertThat(cycles.get(hasty).why()).startsWith(NAMES.get(skipped) + " was skipped");
        assertThat(cycles)
                .filteredOn(cycle -> cycle.phases().size() == 4 && cycle.unusual() > 1)
                .hasSizeLessThan(3);
    }

    @Test
    void itSaysHowACycleDiffersAndDoesNotBlameTheLastForWhatIsStillToCome() {
        repeat(12, 0, 1, 2, 3);
        repeat(1, 0, 2, 1, 3);
        repeat(1, 0, 1, 4, 2, 3);
        repeat(1, 0, 1, 2, 1, 3);
        add(0, 1);
        add(1, 0.1);
        List<Cycle> cycles = cycles("fill").cycles();
        assertThat(cycles.subList(11, 16))
                .map(Cycle::why)
                .containsExactly(
                        null,
                        "the order was fill > hold > heat > drain, usually fill > heat > hold > drain",
                        "stir came for 20 min, and usually does not",
                        "heat came 2 times, usually once; heat was longer than usual: 60 min against 30 min",
                        null);
        assertThat(cycles.get(15).complete()).isFalse();
    }

    @Test
    void neitherANightWithoutDataNorALastRestStartsACycle() {
        repeat(4, 0, 1, 2, 3);
        add(0, 0.5);
        time += 36_000_000;
        add(0, 0.5);
        repeat(1, 1, 2, 3);
        repeat(4, 0, 1, 2, 3);
        add(0, 1);
        Cycles found = cycles(null);
        assertThat(found.cycles()).hasSize(9).allMatch(cycle -> cycle.unusual() <= 1);
        assertThat(found.cycles().get(4).noDataMillis()).isEqualTo(36_000_000);
    }

    @Test
    void aRegimeThatComesTwiceInABatchOrOnlyNowAndThenDoesNotStartIt() {
        repeat(3, 0, 1, 0, 2, 4);
        repeat(9, 0, 1, 0, 2);
        assertThat(cycles(null).startName()).isEqualTo("heat");
    }

    @Test
    void aRangeWithOneBatchIsJudgedByItsNeighbours() {
        repeat(10, 0, 1, 2, 3);
        long from = time;
        repeat(1, 0, 2, 3);
        repeat(3, 0, 1, 2, 3);
        assertThat(Cycles.of(Intervals.of(visits), null, true, from, from + 1).cycles())
                .singleElement()
                .extracting(Cycle::why)
                .isEqualTo("heat was skipped");
    }

    @Test
    void noCyclesAndAnUnknownRegimeAreExplained() {
        repeat(1, 0, 1);
        assertThat(cycles(null).note()).startsWith("no regime comes twice");
        assertThatThrownBy(() -> cycles("7")).hasMessage("the history has no regime '7'; it has 0 'fill', 1 'heat'");
    }

    private Cycles cycles(String start) {
        return Cycles.of(Intervals.of(visits), start, true);
    }

    private void repeat(int times, int... phases) {
        for (int i = 0; i < times; i++) {
            IntStream.of(phases).forEach(phase -> add(phase, 1));
        }
    }

    private void add(int phase, double factor) {
        long millis = Math.round(60_000 * MINUTES[phase] * factor);
        visits.add(new Interval(time, time + millis, phase, NAMES.get(phase), 0, millis / 1000));
        time += millis;
    }
}
