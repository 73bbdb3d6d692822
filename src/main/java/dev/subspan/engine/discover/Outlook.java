package dev.subspan.engine.discover;

import dev.subspan.engine.describe.Creep;
import dev.subspan.engine.describe.Embedding;
import dev.subspan.engine.describe.Jumps;
import dev.subspan.engine.describe.Plan;
import dev.subspan.engine.segment.Hop;
import java.util.List;
import java.util.stream.IntStream;

/** Chooses what a solve looks at, where some hops or channels would hide the regimes. */
final class Outlook {

    private final Plan plan;
    private final Occasion occasion;
    private final double[] leastSpreads;
    private final boolean white;

    /** The hops that count, and their points. */
    record View(List<Hop> hops, Embedding embedding) {}

    Outlook(Plan plan, double[] leastSpreads, Occasion occasion, boolean white) {
        this.leastSpreads = leastSpreads;
        this.plan = plan;
        this.occasion = occasion;
        this.white = white;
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
            if (some.isClearerThan(all)) {
                hops.stream()
                        .filter(hop -> hop.hasSilence(plan))
                        .forEach(hop -> IntStream.range(0, Hop.LENGTH).forEach(hop::drop));
                return new View(complete, some);
            }
        }
        return new View(hops, all);
    }

    /** Where nothing else shows regimes, levels that jump may, even though they creep too. */
    private Embedding embed(List<Hop> hops) {
        Jumps jumps = new Jumps(plan, Hop.statistics(hops), leastSpreads);
        List<Creep> creeps = Creep.of(jumps, h -> h > 0 && !hops.get(h).follows(hops.get(h - 1)));
        Embedding strict = embed(jumps, creeps);
        if (strict.isClear()) {
            return strict;
        }
        List<Creep> spared = IntStream.range(0, creeps.size())
                .mapToObj(c -> jumps.isIn(c) ? Creep.NONE : creeps.get(c))
                .toList();
        if (spared.equals(creeps)) {
            return strict;
        }
        Embedding lenient = embed(jumps, spared);
        return lenient.isClear() ? lenient : strict;
    }

    private Embedding embed(Jumps jumps, List<Creep> creeps) {
        return occasion.choosesWindows()
                ? Embedding.of(jumps, creeps, white)
                : Embedding.at(occasion.scale(), jumps, creeps);
    }
}
