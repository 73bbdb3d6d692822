package dev.subspan.codec.file;

import dev.subspan.codec.record.Row;
import dev.subspan.codec.text.BadInput;
import dev.subspan.config.FileSettings;
import dev.subspan.config.FileSettings.Order;
import dev.subspan.config.ModelSettings;
import dev.subspan.config.Settings;
import dev.subspan.engine.Sample;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** Whole samples in the order of their times. A row without one stays after the row above it. */
final class SortedRows extends Lookahead {

    private final ExternalSort sort = new ExternalSort();
    private boolean read;

    SortedRows(Rows rows) {
        super(rows);
    }

    /** Whether the settings or the first rows ask for sorting. A pipe that goes on is sorted only if it runs backwards. */
    static boolean areWanted(Lookahead ahead, boolean pipe, Settings settings, Notes notes) {
        if (settings.get(FileSettings.ORDER) != Order.AUTO
                || !settings.get(ModelSettings.PRESET).isOfMachines()) {
            return settings.get(FileSettings.ORDER) == Order.TIME;
        }
        Map<String, List<Long>> streams = new HashMap<>();
        ahead.head(pipe).stream()
                .filter(row -> row.reading() instanceof Sample && row.reading().timestamp() != null)
                .forEach(row -> streams.computeIfAbsent(String.valueOf(row.stream()), name -> new ArrayList<>())
                        .add(row.reading().timestamp()));
        long back = streams.values().stream()
                .mapToLong(times -> steps(times).filter(step -> step < 0).count())
                .sum();
        long forth = streams.values().stream()
                .mapToLong(times -> steps(times).filter(step -> step > 0).count())
                .sum();
        boolean reversed = back > 9 * forth;
        boolean wanted = reversed
                || (back > 0
                        && (!pipe || ahead.hasEnded())
                        && ((back > 4 && 20 * back > forth)
                                || streams.values().stream().allMatch(SortedRows::fitTogether)));
        if (wanted) {
            notes.mapping.pin(FileSettings.ORDER, "time");
            notes.say("the rows are " + (reversed ? "newest first" : "out of order")
                    + ", and are sorted by time; file.order=file takes them as they are");
        }
        return wanted;
    }

    /**
     * Whether sorting only puts blocks of rows in their places. It would interleave the rows of a resend or of a clock that
     * was set back, and would leave a wrong date far from all the rest.
     */
    private static boolean fitTogether(List<Long> times) {
        List<Integer> order = IntStream.range(0, times.size())
                .boxed()
                .sorted(Comparator.comparing(times::get))
                .toList();
        List<Long> sorted = order.stream().map(times::get).toList();
        long back = steps(times).filter(step -> step < 0).count();
        return back == 0
                || (IntStream.range(1, order.size())
                                        .filter(i -> order.get(i) != order.get(i - 1) + 1)
                                        .count()
                                <= 3 * back
                        && steps(sorted)
                                .noneMatch(step -> step == 0
                                        || step > 0.9 * (double) (sorted.get(sorted.size() - 1) - sorted.get(0))));
    }

    private static LongStream steps(List<Long> times) {
        return IntStream.range(1, times.size()).mapToLong(i -> times.get(i) - times.get(i - 1));
    }

    @Override
    public @Nullable Row next() throws IOException {
        fill(true);
        return super.next();
    }

    @Override
    boolean step() throws IOException {
        double time = Double.NEGATIVE_INFINITY;
        for (Row row = read ? null : rows.next(); row != null; row = rows.next()) {
            if (!(row.reading() instanceof Sample sample)) {
                throw new BadInput("track points are not sorted by time; set file.order=file");
            }
            time = sample.timestamp() == null ? time : (double) sample.timestamp();
            sort.add(new ExternalSort.Entry(time, rows.line(), row));
        }
        read = true;
        ExternalSort.Entry next = sort.next();
        if (next != null) {
            hold(next.row(), next.line());
        }
        return next != null;
    }

    @Override
    public void close() throws IOException {
        try (sort) {
            super.close();
        }
    }
}
