package dev.subspan.view;

import dev.subspan.history.Cycles;
import dev.subspan.history.FileHistory;
import dev.subspan.history.Interval;
import dev.subspan.history.Period;
import dev.subspan.history.Periods;
import dev.subspan.history.Usage;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/**
 * A report's usage and cycles. They come from the code that answers the commands and the API, so the three agree.
 *
 * @param tables one for each kind of period that gives few enough bars to draw
 */
record Account(List<Interval> intervals, Usage usage, List<Table> tables, Cycles cycles) {

    private static final int MOST_PERIODS = 750;

    record Table(String by, List<Usage> periods) {}

    static Account of(FileHistory file, Periods periods) {
        Usage usage = file.usage();
        List<Table> tables = new ArrayList<>();
        for (Period by : file.timed() ? List.of(Period.values()) : List.<Period>of()) {
            if (fits(by, usage)) {
                tables.add(new Table(by.word(), periods.usage(file.intervals(), by, usage.start(), usage.end())));
            }
        }
        return new Account(file.intervals().list(), usage, tables, Cycles.of(file.intervals(), null, file.timed()));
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
