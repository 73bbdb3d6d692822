package dev.subspan.codec.text;

import java.time.ZoneOffset;
import org.jspecify.annotations.Nullable;

/** Times to epoch milliseconds. A sample needs no time, so one that cannot be read is null and no error. */
public final class Times {

    /** Windows counts ticks of 100 ns since 1601, and .NET since the year 1. As nanoseconds they would lie before 1991. */
    private static final double[] TICKS_AT_1970 = {116_444_736e9, 621_355_968e9};

    private static final double LABVIEW_AT_1970 = 2_082_844_800;

    private Times() {}

    /** Epoch seconds, milliseconds, microseconds or nanoseconds, or ISO 8601, which is UTC unless it has an offset. */
    public static @Nullable Long parse(String text) {
        double number = Numbers.plain(text);
        if (Double.isNaN(number)) {
            return iso(text);
        }
        // A double cannot hold every count of nanoseconds.
        boolean nanos = number >= 1e17
                && Double.isNaN(ticks(number))
                && number < 9e18
                && text.chars().allMatch(Character::isDigit);
        return nanos ? Long.valueOf(Long.parseLong(text) / 1_000_000) : epoch(number);
    }

    /** The size tells the unit. A number too small to be seconds since 1973 counts from elsewhere, and is kept. */
    public static @Nullable Long epoch(double number) {
        double size = Math.abs(number);
        if (size < 1e8 || (size >= 1e11 && size < 1e14)) {
            return (long) number;
        } else if (size < 1e11) {
            return Math.round(since1970(number) * 1e6) / 1000;
        }
        if (!Double.isNaN(ticks(number))) {
            return (long) ticks(number);
        }
        return size < 1e19 ? (long) number / (size < 1e17 ? 1000 : 1_000_000) : null;
    }

    /** The same with fractions of a millisecond. A number too small to be an epoch is taken as seconds. */
    public static double millis(double number) {
        if (!Double.isNaN(ticks(number))) {
            return ticks(number);
        }
        double size = Math.abs(number);
        double millis =
                size < 1e11 ? since1970(number) * 1000 : size < 1e14 ? number : number / (size < 1e17 ? 1e3 : 1e6);
        return size < 1e19 ? Math.rint(millis * 1000) / 1000 : Double.NaN;
    }

    /** Whether a number is a time from 2008 to 2049 in one of the four units. */
    public static boolean isRecent(double number) {
        for (double unit = 1; unit <= 1e9; unit *= 1000) {
            if (number >= 1.2e9 * unit && number <= 2.5e9 * unit) {
                return true;
            }
        }
        return false;
    }

    /** Whether a number is LabVIEW's seconds since 1904, from 2008 to 2035. Counted from 1970 they would lie after 2074. */
    public static boolean isLabView(double number) {
        return number >= 3.3e9 && number < 4.16e9;
    }

    /** Whether a number is a time, where its name or its place suggests one. */
    public static boolean isDate(double number) {
        return isRecent(number) || isLabView(number);
    }

    private static double since1970(double seconds) {
        return isLabView(seconds) ? seconds - LABVIEW_AT_1970 : seconds;
    }

    /** ISO 8601, which is UTC unless it has an offset. */
    public static @Nullable Long iso(String text) {
        WrittenTime time = WrittenTime.iso(text);
        ZoneOffset offset = time == null ? null : time.offset();
        return time == null ? null : (long) time.local(true) - (offset == null ? 0 : 1000L * offset.getTotalSeconds());
    }

    /** Milliseconds, if the number is a time from 2008 to 2049 in ticks; else NaN. */
    private static double ticks(double number) {
        for (double zero : TICKS_AT_1970) {
            if (number > zero + 1.2e16 && number < zero + 2.5e16) {
                return Math.rint((number - zero) / 1e4);
            }
        }
        return Double.NaN;
    }
}
