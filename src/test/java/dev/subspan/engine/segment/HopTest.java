package dev.subspan.engine.segment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.subspan.engine.channel.Member;
import dev.subspan.engine.state.DynamicsState;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class HopTest {
    private static final long POSITION = 32;

    @Test
    void aCopyKeepsItsSamplesWhileTheHopGoesOn() {
        Hop hop = hopOf(3);
        Hop copy = hop.copy();
        DynamicsState.Hop stored = hop.state(true);

        hop.add(member(3, 3), 0);
        hop.drop(1);
        hop.keep(1, member(1, -1));
        hop.drop(0);
        hop.compact();
        hop.add(member(4, 4), 0);

        assertThat(values(hop)).containsExactly(-1.0, 2.0, 3.0, 4.0);
        assertThat(values(copy)).containsExactly(0.0, 1.0, 2.0);
        assertThat(values(new Hop(stored))).containsExactly(0.0, 1.0, 2.0);
    }

    @Test
    void aStoredHopWithASamplePastItsEndIsRefused() {
        DynamicsState.Hop good = hopOf(3).state(true);
        var damaged = new DynamicsState.Hop(
                POSITION,
                good.start(),
                good.end(),
                good.statistics(),
                new int[2],
                0,
                0,
                good.kept(),
                good.distances(),
                good.costs(),
                good.brief(),
                good.broad());

        assertThatThrownBy(() -> new Hop(damaged)).hasMessage("the hop at 32 keeps a sample past its end");
    }

    private static Hop hopOf(int samples) {
        Hop hop = new Hop(POSITION);
        IntStream.range(0, samples).forEach(i -> hop.add(member(i, i), 0));
        return hop;
    }

    private static Member member(int sample, double value) {
        return new Member(POSITION + sample, new double[] {value}, Member.NO_BANDS);
    }

    private static List<Double> values(Hop hop) {
        return hop.kept().stream().map(member -> member.row()[0]).toList();
    }
}
