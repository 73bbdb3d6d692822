package dev.subspan.history;

import java.time.Duration;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Times such as {@code now} and {@code now-7d}. A day is 24 hours. */
public final class RelativeTime {

    /** A plus sign that was not percent-encoded has become a space. */
    private static final Pattern FORM = Pattern.compile("now(?:([-+ ])(\\d{1,9})(ms|s|m|min|h|d|w))?");

    private RelativeTime() {}

    /** In epoch milliseconds; null if the text is no relative time. */
    public static @Nullable Long parse(String text, long now) {
        Matcher match = FORM.matcher(text);
        if (!match.matches()) {
            return null;
        } else if (match.group(1) == null) {
            return now;
        }
        Duration unit = switch (match.group(3)) {
            case "ms" -> Duration.ofMillis(1);
            case "s" -> Duration.ofSeconds(1);
            case "h" -> Duration.ofHours(1);
            case "d" -> Duration.ofDays(1);
            case "w" -> Duration.ofDays(7);
            default -> Duration.ofMinutes(1);
        };
        long millis = unit.toMillis() * Long.parseLong(match.group(2));
        return match.group(1).equals("-") ? now - millis : now + millis;
    }
}
