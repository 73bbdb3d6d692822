package dev.subspan.engine.position;

import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Which two of a sample's channels are its position.
 *
 * @param x the place of the longitude, or of x, among the channels
 * @param y that of the latitude, or of y
 */
public record PositionColumns(int x, int y, boolean geographic) {

    private static final Pattern LATITUDE = Pattern.compile("(.*_)?(gps)?lat(itude)?(_deg(rees)?|_dd)?");
    private static final Pattern LONGITUDE = Pattern.compile("(.*_)?(gps)?(lon|lng|long|longitude)(_deg(rees)?|_dd)?");

    // Any other prefix, as in accel_x, names an axis of something else.
    private static final String PLACE = "((.*_)?(pos|position|loc|location|coord|coords|coordinates|utm)_)?";
    private static final String UNIT = "(_(pos|position|coord|m|cm|mm|km|ft|px))?";
    private static final Pattern X = Pattern.compile(PLACE + "(x|easting)" + UNIT);
    private static final Pattern Y = Pattern.compile(PLACE + "(y|northing)" + UNIT);

    /** Height, direction, the parts of a velocity, and the quality of a fix. */
    private static final Pattern BOUND_TO_PLACE = Pattern.compile(PLACE + "z" + UNIT + "|angle|track|dir|v_?[xyzne]"
            + "|(.*_)?(alt|altitude|ele|elevation|heading|hdg|course|cog|bearing|azimuth|direction|yaw"
            + "|vel(ocity)?_([xyzne]|north|east|up|down)|[hvpg]dop|sats?|satellites|accuracy|fix)"
            + "(_(m|ft|deg|degrees|rad|true|over_ground|type|count))?");

    private static final Pattern BRACKETS = Pattern.compile("[(\\[].*");
    private static final Pattern BETWEEN_WORDS = Pattern.compile("(?<=\\p{Ll})(?=\\p{Lu})|[^\\p{L}\\p{N}]+");

    /** The latitude and longitude among these channels, or else their x and y, or else null. */
    public static @Nullable PositionColumns find(@Nullable List<String> channels) {
        if (channels == null) {
            return null;
        }
        List<String> names = channels.stream().map(PositionColumns::words).toList();
        PositionColumns onEarth = new PositionColumns(first(names, LONGITUDE), first(names, LATITUDE), true);
        PositionColumns inPlane = new PositionColumns(first(names, X), first(names, Y), false);
        return onEarth.exist() ? onEarth : inPlane.exist() ? inPlane : null;
    }

    /** Whether these channels hold a position that nobody has said to be one. With a z, x and y are more often a sensor's axes. */
    public static boolean areLikely(List<String> channels) {
        PositionColumns found = find(channels);
        return found != null
                && (found.geographic
                        || channels.stream().map(PositionColumns::words).noneMatch("z"::equals));
    }

    public static boolean isLatitude(String channel) {
        return LATITUDE.matcher(words(channel)).matches();
    }

    public static boolean isLongitude(String channel) {
        return LONGITUDE.matcher(words(channel)).matches();
    }

    /** Whether a channel tells where an object is or which way it faces, and not what it does. */
    public static boolean isOfPlaceOrHeading(String channel) {
        String name = words(channel);
        return Stream.of(LATITUDE, LONGITUDE, X, Y, BOUND_TO_PLACE)
                .anyMatch(pattern -> pattern.matcher(name).matches());
    }

    /** The position in these values, or null if it is missing or is no fix. */
    public @Nullable Position of(double[] values) {
        Position position = new Position(values[x], values[y], geographic);
        return position.isFix() ? position : null;
    }

    private boolean exist() {
        return x >= 0 && y >= 0;
    }

    private static int first(List<String> names, Pattern pattern) {
        for (int i = 0; i < names.size(); i++) {
            if (pattern.matcher(names.get(i)).matches()) {
                return i;
            }
        }
        return -1;
    }

    /** Lower-case words joined by underscores, without a unit in brackets. */
    private static String words(String name) {
        String bare = BRACKETS.matcher(name).replaceFirst("");
        return BETWEEN_WORDS
                .matcher(bare)
                .replaceAll(" ")
                .strip()
                .replace(' ', '_')
                .toLowerCase(Locale.ROOT);
    }
}
