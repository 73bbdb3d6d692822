package dev.subspan.engine.discover;

import dev.subspan.engine.describe.Embedding;
import dev.subspan.engine.describe.Jumps;
import dev.subspan.engine.describe.LevelDrift;
import dev.subspan.engine.describe.Plan;
import dev.subspan.engine.segment.Hop;
import java.util.List;
import java.util.stream.IntStream;

/** Chooses what a solve looks at, where some hops or channels would hide the regimes. */
final class ChannelSelection {

    private final Plan plan;
    private final Occasion occasion;
    private final double[] leastSpreads;
    private final boolean uncorrelated;

    /** The hops that count, and their points. */
    record View(List<Hop> hops, Embedding embedding) {}

    ChannelSelection(Plan plan, double[] leastSpreads, Occasion occasion, boolean uncorrelated) {
        this.leastSpreads = leastSpreads;
        this.plan = plan;
        this.occasion = occasion;
        this.uncorrelated = uncorrelated;
    }

    /** Leaves out the channels that were long silent, or else the hops of their silence, whose samples it then drops. */
    View on(List<Hop> hops) {
        Embedding all = embed(hops);
        List<Hop> complete = Hop.where(hops, hop -> !hop.hasSilence(plan));
        // An early solve is for the latest hops.
        boolean current = occasion.full() || !hops.get(hops.size() - 1).hasSilence(plan);
        if (current
                && complete.size() < hops.size()
                && complete.size() >= Math.max(WindowSolve.FEWEST_HOPS, hops.size() / 2)) {
            Embedding some = embed(complete);
            if (some.separatesBetterThan(all)) {
                hops.stream()
                        .filter(hop -> hop.hasSilence(plan))
                        .forEach(hop -> IntStream.range(0, Hop.LENGTH).forEach(hop::drop));
                return new View(complete, some);
            }
        }
        return new View(hops, all);
    }

    /** Where nothing else shows regimes, levels that jump may, even though they drift too. */
    private Embedding embed(List<Hop> hops) {
        Jumps jumps = new Jumps(plan, Hop.statistics(hops), leastSpreads);
        List<LevelDrift> drifts =
                LevelDrift.of(jumps, h -> h > 0 && !hops.get(h).follows(hops.get(h - 1)));
        Embedding strict = embed(jumps, drifts);
        if (strict.showsRegimes()) {
            return strict;
        }
        List<LevelDrift> spared = IntStream.range(0, drifts.size())
                .mapToObj(c -> jumps.isIn(c) ? LevelDrift.NONE : drifts.get(c))
                .toList();
        if (spared.equals(drifts)) {
            return strict;
        }
        Embedding lenient = embed(jumps, spared);
        return lenient.showsRegimes() ? lenient : strict;
    }

    private Embedding embed(Jumps jumps, List<LevelDrift> drifts) {
        return occasion.choosesWindows()
                ? Embedding.of(jumps, drifts, uncorrelated)
                : Embedding.at(occasion.scale(), jumps, drifts);
    }
}
