package dev.subspan.history;

import java.time.ZoneId;
import java.util.Objects;
import java.util.stream.Collectors;

/** Cycles as CSV, the same for a file and for a live stream. */
public final class CycleTable {

    private final Table table = new Table()
            .cells("stream", "start", "end", "rows", "phases", "unusual", "why", "complete")
            .endRow();
    private final ZoneId zone;

    public CycleTable(ZoneId zone) {
        this.zone = zone;
    }

    /** {@code timed} is false where rows stand in for milliseconds. */
    public void add(String stream, Cycles cycles, boolean timed) {
        for (Cycle cycle : cycles.cycles()) {
            String phases = cycle.phases().stream()
                    .map(phase -> Objects.requireNonNullElse(phase.name(), phase.cluster()) + "="
                            + (timed ? seconds(phase.millis()) : Long.toString(phase.millis())))
                    .collect(Collectors.joining(";"));
            table.cells(stream)
                    .cellsIf(timed, Table.time(cycle.start(), zone), Table.time(cycle.end(), zone))
                    .cellsIf(!timed, cycle.start(), cycle.end())
                    .cells(cycle.rows(), phases, cycle.unusual(), cycle.why(), cycle.complete())
                    .endRow();
        }
    }

    @Override
    public String toString() {
        return table.toString();
    }

    private static String seconds(long millis) {
        return Table.seconds(millis).stripTrailingZeros().toPlainString() + "s";
    }
}
