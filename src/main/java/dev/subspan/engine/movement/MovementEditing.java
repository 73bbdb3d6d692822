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

    /**
     * Speed wanders within any way of moving, so each stretch differs from the rest of its regime. One whose means are within this
     * ratio and this difference of the regime's needs so many times the usual contrast to be a regime of its own.
     */
    private static final double SAME_SPEED = 1.33;

    private static final double SAME_STRAIGHTNESS = 0.15;
    private static final double DISCOUNT = 4;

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
        List<Sample> quantities = derived(again);
        Stretch stretch = regimes.study(from, to, quantities);
        List<Sample> own = quantities.stream()
                .filter(each -> each.timestamp() != null && each.timestamp() >= from && each.timestamp() <= to)
                .toList();
        boolean usual = regimes.unmergedView().clusters().stream()
                .anyMatch(regime -> regime.id() == stretch.regime()
                        && Math.abs(Math.log(mean(own, 0) / regime.mean()[0])) < Math.log(SAME_SPEED)
                        && Math.abs(mean(own, 1) - regime.mean()[1]) < SAME_STRAIGHTNESS);
        return usual
                ? new Stretch(stretch.regime(), stretch.samples(), stretch.learnable(), stretch.contrast() / DISCOUNT)
                : stretch;
    }

    @Override
    public int learn(long from, long to, List<Sample> again) {
        return regimes.learn(from, to, derived(again));
    }

    @Override
    public void forget(int learned, int former) {
        regimes.forget(learned, former);
    }

    private static double mean(List<Sample> samples, int channel) {
        return samples.stream()
                .mapToDouble(each -> each.values()[channel])
                .filter(Double::isFinite)
                .average()
                .orElse(Double.NaN);
    }

    private static List<Sample> derived(List<Sample> positions) {
        return positions.stream().map(new Quantities()::of).toList();
    }
}
