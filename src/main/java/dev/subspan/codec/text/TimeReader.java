package dev.subspan.codec.text;

import dev.subspan.config.FileSettings;
import dev.subspan.config.FileSettings.DateOrder;
import dev.subspan.config.InputSettings;
import dev.subspan.config.Settings;
import dev.subspan.config.TimeFormat;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import org.jspecify.annotations.Nullable;

/**
 * Reads times by {@code input.time-format} and {@code input.timezone}. Where a text can mean two moments, the one nearer
 * to the expected time counts.
 */
public class TimeReader {

    /** An ambiguous date is taken only if it lies so near to the expected time. */
    private static final long NEAR = 2 * WrittenTime.DAY;

    protected final @Nullable ZoneId zone;
    protected DateOrder order;
    protected double expected = Double.NaN;
    private final TimeFormat format;

    public TimeReader(Settings settings) {
        format = settings.get(InputSettings.TIME_FORMAT);
        zone = settings.get(InputSettings.TIMEZONE).orElse(null);
        order = format.order() == DateOrder.AUTO ? settings.get(FileSettings.DATE_ORDER) : format.order();
    }

    /** Gives the time of the Kafka record whose times are read next. */
    public final void expect(long millis) {
        expected = (double) millis;
    }

    /** Whether numbers count from 1970, as they do unless the format says otherwise. */
    public final boolean takesEpochs() {
        return format.pattern() == null && !format.serial();
    }

    /** Epoch milliseconds, or null. */
    public final @Nullable Long read(String text) {
        return read(text, "");
    }

    /** The same for a date and a time of day that are given apart. The second may be empty. */
    public final @Nullable Long read(String date, String clock) {
        DateTimeFormatter pattern = format.pattern();
        WrittenTime whole =
                pattern == null ? null : WrittenTime.by(pattern, clock.isEmpty() ? date : date + " " + clock);
        double number = Numbers.plain(date);
        if (whole != null) {
            return read(whole);
        } else if (date.length() >= 12 && !Double.isNaN(number) && WrittenTime.isCompact(date)) {
            return read(WrittenTime.iso(date));
        } else if (!Double.isNaN(number) && !format.serial()) {
            return Times.parse(date);
        }
        WrittenTime day = Double.isNaN(number) ? WrittenTime.of(date) : WrittenTime.serial(number);
        return read(day == null || clock.isEmpty() ? day : day.at(clock));
    }

    public final @Nullable Long read(@Nullable WrittenTime time) {
        double local = time == null ? Double.NaN : local(time);
        if (time == null || Double.isNaN(local)) {
            return null;
        }
        ZoneOffset offset = time.offset();
        return offset == null ? instant((long) local) : (long) local - 1000L * offset.getTotalSeconds();
    }

    /** Hears of a field that is named as the time, and whose text gave none. */
    public void unreadable(String field, String text) {}

    /** Hears of a time that was taken to count from a start, though it may be one of Excel's serial dates. */
    public void mayBeSerial(String field) {}

    /** The words for that. */
    public static String serialAdvice(String field) {
        return "took " + SafeText.quoted(field)
                + " for seconds since a start; if it holds Excel's serial dates, set input.time-format (--time-format) to excel";
    }

    /** A record's number as Excel's serial date, if the setting, the field's name or the expected time shows it to be one. */
    public final @Nullable WrittenTime serial(String field, double number) {
        WrittenTime time = WrittenTime.mayBeSerial(number) ? WrittenTime.serial(number) : null;
        return time != null
                        && (format.serial()
                                || Math.abs(time.local(true) - expected) < NEAR
                                || WrittenTime.namesADate(field))
                ? time
                : null;
    }

    /** Whether a number is a date, in a field that may as well be a channel. */
    public final boolean isDate(String field, double number) {
        return Times.isDate(number) || serial(field, number) != null;
    }

    /** Settles the day against the month. NaN if nothing does. */
    protected double local(WrittenTime time) {
        if (order != DateOrder.AUTO) {
            return time.local(order == DateOrder.DMY);
        } else if (!time.isAmbiguous() || time.dotted()) {
            return time.local(time.dayFirst() != null);
        }
        return Math.abs(time.local(true) - expected) < NEAR
                ? time.local(true)
                : Math.abs(time.local(false) - expected) < NEAR ? time.local(false) : Double.NaN;
    }

    protected long instant(long local) {
        if (zone == null) {
            return local;
        }
        ZonedDateTime first = wallClock(local).atZone(zone);
        return nearer(
                first.toInstant().toEpochMilli(),
                first.withLaterOffsetAtOverlap().toInstant().toEpochMilli());
    }

    protected final long nearer(long first, long second) {
        return Math.abs((double) second - expected) < Math.abs((double) first - expected) ? second : first;
    }

    public static LocalDateTime wallClock(long local) {
        return LocalDateTime.ofInstant(Instant.ofEpochMilli(local), ZoneOffset.UTC);
    }
}
