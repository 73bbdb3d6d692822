package dev.subspan.engine.segment;

import dev.subspan.engine.assign.Assigner;
import dev.subspan.engine.channel.ChannelScales;
import dev.subspan.engine.channel.Member;
import dev.subspan.engine.regime.Roster;
import java.util.List;
import java.util.stream.IntStream;

/** Tells a sensor that was stuck from the start and now works, which is no change in the machine, from a new regime. */
public final class StuckChannels {
    /** Until then a channel may be constant because the machine has not started. */
    private static final int FEWEST_SAMPLES = 256;

    private StuckChannels() {}

    /** The channels that have had one value until now and vary all through the hop, while the others go on as in a known regime. */
    public static int[] woken(Hop hop, Roster roster, Assigner assigner) {
        ChannelScales scales = roster.units().place();
        if (!hop.isAstray() || hop.position() < FEWEST_SAMPLES) {
            return new int[0];
        }
        List<Member> samples = hop.kept();
        // A channel that reads zero in the only regime so far is more likely of a part that was off.
        int[] woken = IntStream.range(0, scales.width())
                .filter(c -> scales.isConstant(c)
                        && (scales.centre()[c] != 0 || roster.regimes().size() > 1))
                .filter(c -> 2
                                * samples.stream()
                                        .mapToDouble(sample -> sample.row()[c])
                                        .distinct()
                                        .count()
                        > samples.size())
                .toArray();
        if (woken.length == 0 || IntStream.range(0, scales.width()).allMatch(scales::isConstant)) {
            return new int[0];
        }
        long fitting = samples.stream()
                .filter(sample -> {
                    double[] row = sample.row().clone();
                    IntStream.of(woken).forEach(c -> row[c] = scales.centre()[c]);
                    return assigner.alone(row).score() <= 1;
                })
                .count();
        return 2 * fitting > samples.size() ? woken : new int[0];
    }
}
