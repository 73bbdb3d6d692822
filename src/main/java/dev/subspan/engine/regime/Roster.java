package dev.subspan.engine.regime;

import dev.subspan.engine.channel.Member;
import dev.subspan.engine.state.DynamicsState;
import dev.subspan.engine.state.SensorState;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A stream's regimes, retired ones too, and the units that they share. */
public final class Roster {
    private final Journal journal;
    private final Supplier<double[]> leastUnits;
    private List<Regime> regimes;
    private Units units;
    private long edits;

    /** Goes on from a saved model; one of format 1 has no more than its clusters. */
    public Roster(
            Journal journal,
            Units units,
            List<SensorState.Cluster> states,
            List<DynamicsState.Regime> more,
            Supplier<double[]> leastUnits) {
        this.journal = journal;
        this.units = units;
        this.leastUnits = leastUnits;
        regimes = IntStream.range(0, states.size())
                .mapToObj(j -> new Regime(states.get(j), more.isEmpty() ? null : more.get(j)))
                .toList();
    }

    public List<SensorState.Cluster> state() {
        return regimes.stream().map(Regime::state).toList();
    }

    public List<DynamicsState.Regime> dynamics(boolean withSamples) {
        return regimes.stream().map(regime -> regime.dynamics(withSamples)).toList();
    }

    /** The same list until one joins or leaves. */
    public List<Regime> regimes() {
        return regimes;
    }

    /** The regimes that have an id, in its order. */
    public List<Regime> byId() {
        return regimes.stream()
                .filter(regime -> regime.id() != Regime.OVERFLOW)
                .sorted(Comparator.comparingInt(Regime::id))
                .toList();
    }

    public Units units() {
        return units;
    }

    /** Grows whenever a subspace changes, so that what is worked out from them can be kept until then. */
    public long edits() {
        return edits;
    }

    /** Its place in {@link #regimes}, or -1. */
    public int indexOf(int id) {
        for (int j = 0; j < regimes.size(); j++) {
            if (regimes.get(j).id() == id) {
                return j;
            }
        }
        return -1;
    }

    public @Nullable Regime find(int id) {
        int index = indexOf(id);
        return index < 0 ? null : regimes.get(index);
    }

    public @Nullable Regime named(String name) {
        return regimes.stream()
                .filter(regime -> name.equals(regime.name()))
                .findFirst()
                .orElse(null);
    }

    /**
     * Moves to the units that the regimes call for.
     *
     * @param groups samples that are about to be regimes
     * @param latest samples that may show channels for the first time
     */
    public void rescale(List<List<Member>> groups, List<Member> latest) {
        Units wanted = units.suiting(regimes, groups, latest, leastUnits.get());
        if (!wanted.equals(units)) {
            regimes.forEach(regime -> regime.rescale(units, wanted));
            units = wanted;
            changed();
        }
    }

    /** Makes a channel count for nothing until {@link #rescale} has heard from it again. It must have been constant. */
    public void forget(int channel) {
        units = units.without(channel);
        regimes.forEach(regime -> regime.forget(channel));
        changed();
    }

    /** Moves a regime's mean in one channel to a value in that channel's own units. */
    public void recentre(Regime regime, int channel, double value) {
        regime.recentre(channel, value, units);
        changed();
    }

    /** Sets whether cells are clipped. The regimes should then be fitted anew. */
    public void clip(boolean on) {
        units = new Units(units.place().clipping(on), units.motion());
    }

    /** Adds channels, which count for nothing until {@link #rescale} has heard from them. */
    public void widen(int width) {
        units = units.widened(width);
        regimes.forEach(regime -> regime.widen(units));
        changed();
    }

    void add(Regime regime) {
        regimes = Stream.concat(regimes.stream(), Stream.of(regime)).toList();
        changed();
    }

    void remove(Regime gone) {
        regimes = regimes.stream().filter(regime -> !regime.equals(gone)).toList();
        changed();
    }

    void changed() {
        edits++;
        journal.changed();
    }
}
