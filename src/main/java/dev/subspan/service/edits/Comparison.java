package dev.subspan.service.edits;

import dev.subspan.service.edits.Corrections.Piece;
import dev.subspan.service.edits.Corrections.Regime;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A stream's past before and after a change. */
final class Comparison {

    /** Time that passes from one regime to another. */
    record Passage(Regime from, Regime to) {}

    private record Visit(long start, long end) {
        long length() {
            return end - start;
        }
    }

    private final Change change;
    private final boolean dryRun;
    private final Map<Regime, List<Visit>> before = new HashMap<>();
    private final Map<Regime, List<Visit>> after = new HashMap<>();
    private final Map<Passage, Long> passages = new LinkedHashMap<>();

    Comparison(Change change, List<Written> past, boolean dryRun) {
        this.change = change;
        this.dryRun = dryRun;
        Corrections old = change.before().corrections();
        Corrections next = change.after().corrections();
        for (Written stored : past) {
            for (Piece was : old.apply(stored.cluster(), stored.position(), stored.start(), stored.end())) {
                add(before, was);
                for (Piece is : next.apply(stored.cluster(), stored.position(), was.start(), was.end())) {
                    add(after, is);
                    if (!is.regime().equals(was.regime())) {
                        passages.merge(new Passage(was.regime(), is.regime()), is.end() - is.start(), Long::sum);
                    }
                }
            }
        }
    }

    Effect effect() {
        Entry.Edit edit = change.edit();
        Naming naming = change.after().corrections().naming(change.after().generationOf(edit));
        Naming.Result result = naming.result(edit.id());
        Integer target = result == null ? null : naming.root(result.target());
        var words = new Explanation(change, passages, this::totalBefore, this::totalAfter);
        return new Effect(
                target == null ? null : known(target),
                target == null ? null : naming.name(target),
                result != null && edit.findings().inWindow() && result.reach() != Naming.Reach.PAST_ONLY,
                dryRun && !change.undoes() && !change.isRepeat() ? null : edit.id(),
                dryRun,
                words.effect(),
                words.warning(),
                passages.values().stream().mapToLong(Long::longValue).sum(),
                passages.entrySet().stream()
                        .sorted(Map.Entry.<Passage, Long>comparingByValue().reversed())
                        .map(each -> transfer(each.getKey(), each.getValue()))
                        .toList(),
                concerned().stream().map(this::total).toList());
    }

    private Effect.Transfer transfer(Passage passage, long millis) {
        return new Effect.Transfer(
                passage.from.cluster(), passage.from.name(), millis, known(passage.to.cluster()), passage.to.name());
    }

    /** The id of a regime that a preview would learn is not settled yet. */
    private @Nullable Integer known(int id) {
        boolean unborn = dryRun
                && id == change.edit().findings().learned()
                && change.before().edits().stream()
                        .noneMatch(edit -> edit.findings().learned() == id);
        return unborn ? null : id;
    }

    /** Those that the request names, then those that gain, then those that lose. */
    private Set<Regime> concerned() {
        Set<Regime> regimes = new LinkedHashSet<>();
        if (!change.undoes()) {
            change.edit()
                    .request()
                    .clusters()
                    .forEach(id -> regimes.add(change.before().corrections().at(id, Long.MAX_VALUE, Long.MIN_VALUE)));
        }
        passages.keySet().forEach(passage -> regimes.add(former(passage.to)));
        passages.keySet().forEach(passage -> regimes.add(passage.from));
        return regimes;
    }

    /** A regime under the name that it had before the change. */
    private Regime former(Regime regime) {
        return passages.keySet().stream()
                .filter(passage -> passage.to.equals(regime) && passage.from.cluster() == regime.cluster())
                .map(Passage::from)
                .findFirst()
                .orElse(regime);
    }

    private long totalBefore(Regime regime) {
        return sum(before.get(former(regime)));
    }

    private long totalAfter(Regime regime) {
        return sum(after.get(passages.keySet().stream()
                .filter(passage -> passage.from.equals(regime) && passage.to.cluster() == regime.cluster())
                .map(Passage::to)
                .findFirst()
                .orElse(regime)));
    }

    private Effect.Total total(Regime regime) {
        List<Visit> visits = new ArrayList<>(before.getOrDefault(regime, after.getOrDefault(regime, List.of())));
        visits.sort(Comparator.comparingLong(Visit::length));
        Visit typical = visits.isEmpty() ? null : visits.get(visits.size() / 2);
        return new Effect.Total(
                known(regime.cluster()),
                regime.name(),
                totalBefore(regime),
                totalAfter(regime),
                typical == null ? null : typical.start,
                typical == null ? null : typical.end);
    }

    private static long sum(@Nullable List<Visit> visits) {
        return Objects.requireNonNullElse(visits, List.<Visit>of()).stream()
                .mapToLong(Visit::length)
                .sum();
    }

    private static void add(Map<Regime, List<Visit>> visits, Piece piece) {
        List<Visit> own = visits.computeIfAbsent(piece.regime(), any -> new ArrayList<>());
        boolean goesOn = !own.isEmpty() && own.get(own.size() - 1).end == piece.start();
        own.add(new Visit(goesOn ? own.remove(own.size() - 1).start : piece.start(), piece.end()));
    }
}
