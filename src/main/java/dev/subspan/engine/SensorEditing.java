package dev.subspan.engine;

import dev.subspan.engine.regime.Aliases;
import dev.subspan.engine.regime.Journal;
import dev.subspan.engine.regime.Regime;
import dev.subspan.engine.segment.Hop;
import dev.subspan.engine.segment.Segments;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A user's changes to a {@link SensorModel}. Regimes that share an id share their name too. */
final class SensorEditing implements Editing {

    private final @Nullable Learner learner;
    private final Journal journal;
    private final Segments segments;
    private final Supplier<ModelView> unmerged;

    SensorEditing(@Nullable Learner learner, Journal journal, Segments segments, Supplier<ModelView> unmerged) {
        this.learner = learner;
        this.journal = journal;
        this.segments = segments;
        this.unmerged = unmerged;
    }

    static Hop.Filter between(long from, long to) {
        return (hop, i) -> hop.time(i) != Hop.NO_TIME && hop.time(i) >= from && hop.time(i) <= to;
    }

    @Override
    public ModelView unmergedView() {
        return unmerged.get();
    }

    @Override
    public List<Segment> drainUnmergedSegments() {
        return segments.drain();
    }

    @Override
    public Map<Integer, Integer> aliases() {
        return journal.aliases().targets();
    }

    @Override
    public void alias(Map<Integer, Integer> aliases) {
        finishSolve();
        journal.alias(new Aliases(aliases), regimes().stream().map(Regime::id).toList());
    }

    @Override
    public Stretch study(long from, long to, List<Sample> again) {
        finishSolve();
        if (learner == null) {
            return Stretch.UNKNOWN;
        }
        var recalled = new RecalledSamples(learner, between(from, to), again);
        Stretch stretch = learner.study(between(from, to));
        recalled.drop();
        return stretch;
    }

    @Override
    public int learn(long from, long to, List<Sample> again) {
        finishSolve();
        if (learner == null) {
            throw new IllegalArgumentException("the stream is still warming up");
        }
        var recalled = new RecalledSamples(learner, between(from, to), again);
        try {
            return learner.learn(between(from, to)).id();
        } catch (IllegalArgumentException e) {
            recalled.drop();
            throw e;
        }
    }

    @Override
    public void forget(int learned, int former) {
        finishSolve();
        Regime goes = learner == null ? null : learner.roster().find(learned);
        Regime stays = learner == null ? null : learner.roster().find(former);
        if (learner != null && goes != null && stays != null && learned != former) {
            learner.forget(goes, stays);
        }
    }

    boolean name(int id, String name) {
        finishSolve();
        List<Regime> parts = sharing(id);
        for (Regime part : parts) {
            part.rename(name.isEmpty() ? null : name);
            segments.rename(part.id(), part.name());
            journal.changed();
        }
        return !parts.isEmpty();
    }

    void merge(List<Integer> clusters) {
        finishSolve();
        Aliases aliases = journal.aliases();
        for (int id : clusters) {
            if (aliases.of(id) != id || sharing(id).isEmpty()) {
                throw new IllegalArgumentException("there is no regime " + id);
            }
        }
        if (clusters.stream().distinct().count() < 2) {
            throw new IllegalArgumentException("a merge needs at least two different ids");
        }
        String name = clusters.stream()
                .map(id -> sharing(id).get(0).name())
                .filter(Objects::nonNull)
                .findFirst()
                .orElse("");
        for (int id : clusters) {
            aliases = aliases.merging(clusters.get(0), id);
        }
        alias(aliases.targets());
        name(clusters.get(0), name);
    }

    private void finishSolve() {
        if (learner != null) {
            learner.finishSolve();
        }
    }

    private List<Regime> sharing(int id) {
        Aliases aliases = journal.aliases();
        return regimes().stream()
                .filter(regime -> aliases.of(regime.id()) == aliases.of(id))
                .toList();
    }

    private List<Regime> regimes() {
        return learner == null ? List.of() : learner.roster().byId();
    }
}
