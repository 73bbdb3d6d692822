package dev.subspan.config;

import java.math.BigDecimal;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Settings' values to and from text. Each parser throws {@link IllegalArgumentException}. */
final class Values {

    private static final Pattern DURATION = Pattern.compile("(\\d{1,12}) ?(ms|s|m|min|h|d)");

    private Values() {}

    static long whole(String text, long min, long max) {
        long value = Long.parseLong(text.replace("_", ""));
        require(value >= min && value <= max);
        return value;
    }

    static double decimal(String text, double min, double max) {
        double value = new BigDecimal(text).doubleValue();
        require(value >= min && value <= max);
        return value;
    }

    static boolean flag(String text) {
        return switch (text.toLowerCase(Locale.ROOT)) {
            case "true", "yes", "on", "1" -> true;
            case "false", "no", "off", "0" -> false;
            default -> throw new IllegalArgumentException();
        };
    }

    static List<String> list(String text) {
        return Arrays.stream(text.split(",", -1))
                .map(String::strip)
                .filter(item -> !item.isEmpty())
                .toList();
    }

    static Duration duration(String text, String min, String max) {
        Duration value = duration(text);
        require(value.compareTo(duration(min)) >= 0 && value.compareTo(duration(max)) <= 0);
        return value;
    }

    private static Duration duration(String text) {
        Matcher match = DURATION.matcher(text.equals("0") ? "0s" : text.toLowerCase(Locale.ROOT));
        require(match.matches());
        ChronoUnit unit = switch (match.group(2)) {
            case "ms" -> ChronoUnit.MILLIS;
            case "s" -> ChronoUnit.SECONDS;
            case "h" -> ChronoUnit.HOURS;
            case "d" -> ChronoUnit.DAYS;
            default -> ChronoUnit.MINUTES;
        };
        return Duration.of(Long.parseLong(match.group(1)), unit);
    }

    static <E extends Enum<E>> E choice(String text, E[] choices) {
        return Arrays.stream(choices)
                .filter(choice -> choice.name().equalsIgnoreCase(text.replace('-', '_')))
                .findFirst()
                .orElseThrow(IllegalArgumentException::new);
    }

    static String text(Object value) {
        if (value instanceof Enum<?> choice) {
            return choice.name().toLowerCase(Locale.ROOT).replace('_', '-');
        } else if (value instanceof Duration duration) {
            return duration.toMillis() + "ms";
        } else if (value instanceof Collection<?> items) {
            return items.stream().map(Values::text).collect(Collectors.joining(","));
        }
        return value.toString();
    }

    static void require(boolean valid) {
        if (!valid) {
            throw new IllegalArgumentException();
        }
    }
}
