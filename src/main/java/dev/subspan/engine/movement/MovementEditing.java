package dev.subspan.engine.movement;

import dev.subspan.engine.Editing;
import dev.subspan.engine.ModelView;
import dev.subspan.engine.Sample;
import dev.subspan.engine.Segment;
import dev.subspan.engine.Stretch;
import java.util.List;
import java.util.Map;

/** The changes to a model of movement, where the samples that are read again are positions. */
record MovementEditing(Editing regimes) implements Editing {

    @Override
    public ModelView unmergedView() {
        return regimes.unmergedView();
    }

    @Override
    public List<Segment> drainUnmergedSegments() {
        return regimes.drainUnmergedSegments();
    }

    @Override
    public Map<Integer, Integer> aliases() {
        return regimes.aliases();
    }

    @Override
    public void alias(Map<Integer, Integer> aliases) {
        regimes.alias(aliases);
    }

    @Override
    public Stretch study(long from, long to, List<Sample> again) {
        return regimes.study(from, to, derived(again));
    }

    @Override
    public int learn(long from, long to, List<Sample> again) {
        return regimes.learn(from, to, derived(again));
    }

    @Override
    public void forget(int learned, int former) {
        regimes.forget(learned, former);
    }

    private static List<Sample> derived(List<Sample> positions) {
        return positions.stream().map(new Quantities()::of).toList();
    }
}
