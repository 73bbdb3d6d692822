package dev.subspan.view;

import dev.subspan.history.CycleTable;
import dev.subspan.history.Cycles;
import dev.subspan.history.FileHistory;
import dev.subspan.history.Interval;
import dev.subspan.history.Period;
import dev.subspan.history.Periods;
import dev.subspan.history.Usage;
import dev.subspan.history.UsageTable;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/**
 * A report's usage and cycles. They come from the code that answers the commands and the API, so the three agree.
 *
 * @param tables one for each kind of period that gives few enough bars to draw
 */
record Account(
        List<Interval> intervals, Usage usage, String usageCsv, List<Table> tables, Cycles cycles, String cyclesCsv) {

    private static final int MOST_PERIODS = 750;

    record Table(String by, List<Usage> periods, String csv) {}

    static Account of(String stream, FileHistory file, Periods periods) {
        Usage usage = file.usage();
        boolean moves = file.intervals().hasDistances();
        var totals = new UsageTable(new UsageTable.Columns(false, false, !file.timed(), moves), periods.zone());
        totals.add(stream, usage, file.timed());
        List<Table> tables = new ArrayList<>();
        for (Period by : Period.values()) {
            if (file.hasDates() && fits(by, usage)) {
                List<Usage> each = periods.usage(file.intervals(), by, usage.start(), usage.end());
                var table = new UsageTable(new UsageTable.Columns(true, false, false, moves), periods.zone());
                each.forEach(period -> table.add(stream, period, true));
                tables.add(new Table(by.word(), each, table.toString()));
            }
        }
        Cycles cycles = Cycles.of(file.intervals(), null, file.timed());
        var cycleTable = new CycleTable(periods.zone());
        cycleTable.add(stream, cycles, file.timed());
        return new Account(file.intervals().list(), usage, totals.toString(), tables, cycles, cycleTable.toString());
    }

    private static boolean fits(Period by, Usage whole) {
        int hours = switch (by) {
            case HOUR -> 1;
            case SHIFT -> 8;
            case DAY -> 24;
            case WEEK -> 7 * 24;
        };
        return Duration.ofMillis(whole.end() - whole.start()).toHours() / hours <= MOST_PERIODS;
    }
}
