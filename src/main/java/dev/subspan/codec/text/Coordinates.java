package dev.subspan.codec.text;

import dev.subspan.engine.position.PositionColumns;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Latitudes and longitudes. */
public final class Coordinates {

    private static final String NUMBER = "(\\d{1,3}(?:[.,]\\d{1,15})?)";

    /** Degrees, and perhaps minutes and seconds, with the hemisphere before or after them. */
    private static final Pattern WRITTEN = Pattern.compile("([NSEW]?) ?" + NUMBER + "(?:[\u00b0\u00ba ] ?(?:" + NUMBER
            + "['\u2032 ]? ?(?:(?<=['\u2032 ])" + NUMBER + "(?:[\"\u2033]|'')?)?)?)? ?([NSEW]?)");

    /** GPS receivers write the minutes right after the degrees, so 4807.038 is 48 degrees and 7.038 minutes. */
    private static final Pattern NMEA = Pattern.compile("^(\\d{2,3})([0-5]\\d[.,]\\d+)(?= ?[NSEW]$)");

    private Coordinates() {}

    public static boolean isLatitude(String name) {
        return PositionColumns.isLatitude(name);
    }

    public static boolean isLongitude(String name) {
        return PositionColumns.isLongitude(name);
    }

    public static boolean isOne(String name) {
        return isLatitude(name) || isLongitude(name);
    }

    /** Degrees, which are negative to the south and the west; or NaN for text without a hemisphere. */
    public static double read(String text) {
        Matcher parts = WRITTEN.matcher(NMEA.matcher(text).replaceFirst("$1 $2"));
        if (!parts.matches() || parts.group(1).isEmpty() == parts.group(5).isEmpty()) {
            return Double.NaN;
        }
        double degrees = 0;
        for (int part = 4; part >= 2; part--) {
            degrees = degrees / 60
                    + (parts.group(part) == null
                            ? 0
                            : Numbers.plain(parts.group(part).replace(',', '.')));
        }
        return degrees > 180 ? Double.NaN : "SW".contains(parts.group(1) + parts.group(5)) ? -degrees : degrees;
    }
}
