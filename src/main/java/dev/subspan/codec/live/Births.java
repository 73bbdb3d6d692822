package dev.subspan.codec.live;

import dev.subspan.codec.instant.Aliases;
import dev.subspan.codec.record.Piece;
import dev.subspan.codec.text.BadInput;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;

/**
 * Names each row's aliases by the birth that it follows. Sparkplug's births may lie in another partition than their data, and are
 * then offered apart. The data waits a moment for them, and the two are merged by the times at which they were sent.
 */
public final class Births {

    /**
     * All that must be stored.
     *
     * @param taken the offered births that have been merged
     * @param renamedAt when the latest of those was sent that changed an alias
     */
    public record State(Aliases.State aliases, boolean inUse, List<Arrival> held, List<Origin> taken, long renamedAt) {
        public static final State NONE = new State(Aliases.State.NONE, false, List.of(), List.of(), Long.MIN_VALUE);
    }

    private static final int MOST_HELD = 2000;
    private static final int MOST_HELD_WITHOUT_BIRTH = 20_000;
    private static final int MOST_CALLS_WITHOUT_BIRTH = 20;
    private static final int MOST_TAKEN = 16;

    private final Aliases aliases;
    private final List<Arrival> held;
    private final List<Origin> taken;
    private final Deque<Arrival> offered = new ArrayDeque<>();
    private boolean inUse;
    private boolean apart;
    private long renamedAt;
    private int heldAtLastCall;
    private int callsWithoutBirth;

    Births(State state) {
        aliases = new Aliases(state.aliases);
        inUse = state.inUse;
        held = new ArrayList<>(state.held);
        taken = new ArrayList<>(state.taken);
        renamedAt = state.renamedAt;
    }

    State state() {
        return new State(aliases.state(), inUse, List.copyOf(held), List.copyOf(taken), renamedAt);
    }

    boolean isInUse() {
        return inUse;
    }

    boolean isWaiting() {
        return !held.isEmpty() || (inUse && !offered.isEmpty());
    }

    /** The stream's births and deaths, the earliest first. */
    void offer(List<Arrival> births) {
        apart = true;
        offered.clear();
        births.stream().filter(birth -> !taken.contains(birth.origin())).forEach(offered::add);
    }

    Arrival named(Arrival row) {
        return row.with(aliases.resolve(row.pieces()));
    }

    /** The rows that need not wait, with their names. */
    List<Arrival> admit(List<Arrival> rows, boolean replay, Intake.Step step) {
        List<Arrival> ready = new ArrayList<>();
        boolean born = false;
        for (Arrival row : rows) {
            boolean binary = row.pieces().stream()
                    .anyMatch(piece -> !piece.text(Piece.TYPE).isEmpty());
            boolean birth = binary && row.pieces().stream().anyMatch(aliases::isChangedBy);
            inUse |= binary;
            born |= birth;
            step.birth = birth && step.birth == null ? row.origin() : step.birth;
            if (!binary) {
                ready.add(named(row));
            } else if (!apart && held.isEmpty() && !lacksBirth(row)) {
                name(row, ready, step);
            } else {
                // A first birth may have been overtaken by its data.
                held.add(
                        birth && aliases.isEmpty()
                                ? (int) held.stream()
                                        .takeWhile(early -> sent(early) < sent(row))
                                        .count()
                                : held.size(),
                        row);
            }
        }
        if (!replay && ((born && !apart) || held.size() > (mustWait() ? MOST_HELD_WITHOUT_BIRTH : MOST_HELD))) {
            release(held.size(), ready, step);
        }
        return ready;
    }

    /** Called about twice a second, once all rows that there are have been admitted. */
    List<Arrival> atEnd(boolean quiet, Intake.Step step) {
        List<Arrival> ready = new ArrayList<>();
        callsWithoutBirth = mustWait() ? callsWithoutBirth + 1 : 0;
        if (callsWithoutBirth == 0 || callsWithoutBirth > MOST_CALLS_WITHOUT_BIRTH) {
            release(quiet ? held.size() : heldAtLastCall, ready, step);
            merge(held.isEmpty() && inUse ? Long.MAX_VALUE : Long.MIN_VALUE, ready, step);
        }
        heldAtLastCall = held.size();
        return ready;
    }

    private boolean mustWait() {
        return !held.isEmpty() && lacksBirth(held.get(0)) && offered.stream().allMatch(Arrival::isDeath);
    }

    private boolean lacksBirth(Arrival row) {
        return aliases.isEmpty() && row.pieces().stream().anyMatch(piece -> aliases.unknown(piece) != null);
    }

    private void release(int count, List<Arrival> ready, Intake.Step step) {
        for (Arrival row : held.subList(0, count)) {
            merge(sent(row), ready, step);
            if (!taken.contains(row.origin())) {
                name(row, ready, step);
            }
            step.decided = true;
        }
        held.subList(0, count).clear();
        heldAtLastCall = 0;
    }

    private void merge(long upTo, List<Arrival> ready, Intake.Step step) {
        while (!offered.isEmpty() && sent(offered.element()) <= upTo) {
            Arrival birth = offered.remove();
            taken.add(birth.origin());
            taken.subList(0, Math.max(0, taken.size() - MOST_TAKEN)).clear();
            renamedAt = birth.pieces().stream().anyMatch(aliases::isChangedBy) ? sent(birth) : renamedAt;
            // A birth lists every metric, so it ends the values before it, as a death does.
            ready.add(Arrival.death(sent(birth), birth.origin()));
            name(birth, ready, step);
            step.decided = true;
        }
    }

    private void name(Arrival row, List<Arrival> ready, Intake.Step step) {
        boolean outdated = sent(row) < renamedAt && row.pieces().stream().noneMatch(Piece::isHistorical);
        Aliases known = outdated ? new Aliases(Aliases.State.NONE) : aliases;
        row.pieces().stream()
                .map(known::unknown)
                .filter(Objects::nonNull)
                .findFirst()
                .ifPresent(
                        alias -> step.refuse(
                                row,
                                "no Sparkplug birth that names alias " + alias
                                        + " came before this data; send the births to this topic too, and ask the node for a rebirth"));
        try {
            Arrival named = named(row.with(row.pieces().stream()
                    .filter(piece -> known.unknown(piece) == null)
                    .toList()));
            if (!named.pieces().isEmpty()) {
                ready.add(named);
            }
        } catch (BadInput e) {
            step.refuse(row, e.reason());
        }
    }

    private static long sent(Arrival row) {
        return Objects.requireNonNullElse(row.sample().timestamp(), Long.MAX_VALUE);
    }
}
