package dev.subspan.codec.file;

import dev.subspan.codec.text.BadInput;
import dev.subspan.codec.text.Names;
import dev.subspan.codec.text.SafeText;
import dev.subspan.codec.text.TimeReader;
import dev.subspan.codec.text.WrittenTime;
import dev.subspan.config.FileSettings.DateOrder;
import dev.subspan.config.InputSettings;
import dev.subspan.config.ModelSettings;
import dev.subspan.config.Settings;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Reads a file's times in their order, which shows whether the day or the month comes first, and where an hour repeats. */
final class FileClock extends TimeReader {

    private static final long MINUTE = 60_000;
    private static final long HOUR = 60 * MINUTE;

    /** Rows so close across a change of date are not a month apart. */
    private static final long OVERNIGHT = 3 * HOUR;

    /** Whether the time since the start of a recording is a timestamp too, as it must be where speeds are taken. */
    final boolean takesElapsed;

    private final Notes notes;

    /** The local hours that came twice in times without a zone, and the direction of the rows there. */
    private final Map<Long, Integer> repeatedHours = new HashMap<>();

    private @Nullable Supplier<DateOrder> readingAhead;
    private @Nullable WrittenTime previous;
    private @Nullable String doubt;
    private boolean told;
    private boolean toldOfSerials;
    private double last = Double.NaN;
    private double lastStep;
    private double lastMinute = Double.NaN;
    private int direction = 1;
    private long moves;
    private long turns;

    /** {@code readingAhead} gives the order that the whole file shows, and is null for a pipe. */
    FileClock(Settings settings, @Nullable Supplier<DateOrder> readingAhead, Notes notes) {
        super(settings);
        takesElapsed = settings.get(ModelSettings.PRESET).isOfObjects();
        this.readingAhead = readingAhead;
        this.notes = notes;
    }

    boolean hasZone() {
        return zone != null;
    }

    DateOrder order() {
        return order;
    }

    /** Refuses dates whose order is not known. */
    void check() {
        if (order == DateOrder.AUTO && doubt != null) {
            throw new BadInput(doubt + " (or file.date-order)");
        }
    }

    @Override
    public void unreadable(String field, String text) {
        if (!told) {
            told = true;
            WrittenTime time = WrittenTime.of(text);
            notes.say(
                    time != null && time.isAmbiguous() && order == DateOrder.AUTO
                            ? doubt + "; until then the rows have no times"
                            : SafeText.quoted(text) + " in " + SafeText.quoted(field)
                                    + " cannot be read as a date and a time, so its row has none; input.time-format (--time-format) takes a pattern");
        }
    }

    @Override
    public void mayBeSerial(String field) {
        if (!toldOfSerials) {
            toldOfSerials = true;
            notes.say(serialAdvice(field));
        }
    }

    void learn(WrittenTime time) {
        WrittenTime before = previous == null ? time : previous;
        previous = time;
        boolean dayFirst = time.monthFirst() == null || isOvernight(before, time, true);
        if (order == DateOrder.AUTO && (dayFirst || time.dayFirst() == null || isOvernight(before, time, false))) {
            settle(dayFirst ? DateOrder.DMY : DateOrder.MDY);
        }
    }

    @Override
    protected double local(WrittenTime time) {
        if (order == DateOrder.AUTO && !Objects.equals(time.dayFirst(), time.monthFirst())) {
            learn(time);
            Supplier<DateOrder> ahead = readingAhead;
            readingAhead = null;
            if (order == DateOrder.AUTO) {
                settle(time.dotted() ? DateOrder.DMY : ahead == null ? DateOrder.AUTO : ahead.get());
            }
            if (order == DateOrder.AUTO) {
                doubt = "a date may be " + time.dayFirst() + " or " + time.monthFirst()
                        + "; set input.time-format (--time-format) to dmy or mdy";
                return Double.NaN;
            }
        }
        previous = time;
        return super.local(time);
    }

    @Override
    protected long instant(long local) {
        long instant = zone == null ? shifted(local) : super.instant(local);
        if (zone == null && repeatsAnHour(local, instant)) {
            repeatedHours.put(Math.floorDiv(local, HOUR), direction);
            instant = shifted(local);
            notes.say(
                    "the hour of " + wallClock(local)
                            + " comes twice, as when summer time ends, so the times after it are moved by an hour; input.timezone (--timezone) names the zone");
        }
        follow((double) instant);
        return instant;
    }

    private void settle(DateOrder found) {
        order = found;
        if (found != DateOrder.AUTO) {
            notes.mapping.pin(InputSettings.TIME_FORMAT, Names.fold(found.name()));
        }
    }

    private static boolean isOvernight(WrittenTime before, WrittenTime time, boolean dayFirst) {
        return Math.abs(time.local(dayFirst) - before.local(dayFirst)) <= OVERNIGHT
                && Math.abs(time.local(!dayFirst) - before.local(!dayFirst)) > WrittenTime.DAY;
    }

    /** It goes by the time and not by the row, as a file that is sorted by tag passes through the hour once for each. */
    private long shifted(long local) {
        if (repeatedHours.isEmpty()) {
            return local;
        }
        long instant = local;
        int inside = 0;
        for (Map.Entry<Long, Integer> hour : repeatedHours.entrySet()) {
            long beyond = (Math.floorDiv(local, HOUR) - hour.getKey()) * hour.getValue();
            instant += beyond > 0 ? hour.getValue() * HOUR : 0;
            inside = beyond == 0 ? hour.getValue() : inside;
        }
        return nearer(instant, instant + inside * HOUR);
    }

    /** Whether rows that are in order start an hour again, at a date and an hour that some zone does repeat. */
    private boolean repeatsAnHour(long local, long instant) {
        return nearer(instant, instant + direction * HOUR) != instant
                && Math.floorDiv((long) last, HOUR) == Math.floorDiv(instant, HOUR)
                && moves > 0
                && 8 * turns <= moves
                && !repeatedHours.containsKey(Math.floorDiv(local, HOUR))
                && ZoneId.getAvailableZoneIds().stream()
                        .anyMatch(id -> ZoneId.of(id)
                                        .getRules()
                                        .getValidOffsets(wallClock(local))
                                        .size()
                                > 1);
    }

    /** The next time is expected one step on. Steps of under a minute are jitter among tags, and set no direction. */
    private void follow(double instant) {
        double step = Double.isNaN(last) ? 0 : Math.min(HOUR, Math.abs(instant - last));
        if (Math.abs(instant - lastMinute) >= MINUTE) {
            int heading = instant > lastMinute ? 1 : -1;
            turns += heading != direction && moves > 0 ? 1 : 0;
            moves++;
            direction = heading;
        }
        lastMinute = Math.abs(instant - lastMinute) < MINUTE ? lastMinute : instant;
        expected = instant + direction * (Math.min(step, lastStep) + 1);
        lastStep = Double.isNaN(last) ? HOUR : step;
        last = instant;
    }
}
