package dev.subspan.engine.channel;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class PackedMembersTest {
    private static final long ORIGIN = -7;

    static IntStream seeds() {
        return IntStream.range(0, 30);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void runsGiveBackAnyMembersInTheirOrder(int seed) {
        Random random = new Random(seed);
        List<Member> members = new ArrayList<>();
        long position = ORIGIN;
        for (int i = 0; i < 200; i++) {
            position += random.nextInt(4) > 0 ? 1 : random.nextInt(-40, 40);
            members.add(member(position, seed));
        }

        List<PackedMembers> runs = PackedMembers.runs(members);

        assertSame(runs.stream().flatMap(run -> run.members().stream()).toList(), members);
        assertThat(runs.get(runs.size() - 1).lastPosition()).isEqualTo(position);
        assertThat(runs).hasSizeLessThan(members.size() / 2);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void someOfThemAreStoredAsAListOfThoseWouldBe(int seed) {
        Random random = new Random(seed);
        int slots = random.nextInt();
        int some = slots & random.nextInt();

        PackedMembers left = PackedMembers.of(ORIGIN, members(slots, seed)).only(some);

        assertSame(left.members(), members(some, seed));
        assertThat(left.state()).usingRecursiveComparison().isEqualTo(Member.state(members(some, seed), ORIGIN));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void aMemberThatIsPutBackLeavesTheOriginalAsItWas(int seed) {
        Random random = new Random(seed);
        int slot = random.nextInt(Integer.SIZE);
        int slots = random.nextInt() & ~(1 << slot);
        PackedMembers original = PackedMembers.of(ORIGIN, members(slots, seed));
        Member late = member(ORIGIN + slot, seed);

        PackedMembers more = original.withRoom(ORIGIN, 1 << slot, late);
        more.put(late);

        assertSame(more.members(), members(slots | 1 << slot, seed));
        assertSame(original.members(), members(slots, seed));
    }

    private static List<Member> members(int slots, int seed) {
        return IntStream.range(0, Integer.SIZE)
                .filter(slot -> (slots >> slot & 1) != 0)
                .mapToObj(slot -> member(ORIGIN + slot, seed))
                .toList();
    }

    /** The seed sets the number of channels and of lags, and the position the values. */
    private static Member member(long position, int seed) {
        Random random = new Random(position);
        double[] row = random.doubles(1 + seed % 5).toArray();
        float[] bands = new float[row.length * (seed % 3)];
        for (int i = 0; i < bands.length; i++) {
            bands[i] = random.nextFloat();
        }
        return new Member(position, row, bands);
    }

    private static void assertSame(List<Member> actual, List<Member> expected) {
        assertThat(actual).usingRecursiveFieldByFieldElementComparator().containsExactlyElementsOf(expected);
    }
}
