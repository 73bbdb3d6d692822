package dev.subspan.config;

import dev.subspan.config.FileSettings.DateOrder;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoField;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * How times are written, as {@code input.time-format} gives it.
 *
 * @param order also serves for times that the pattern does not fit
 * @param serial whether numbers are Excel's days since 1899
 */
public record TimeFormat(@Nullable DateTimeFormatter pattern, DateOrder order, boolean serial) {

    private static final Map<String, String> STRFTIME = Map.ofEntries(
            Map.entry("Y", "uuuu"),
            Map.entry("y", "uu"),
            Map.entry("m", "MM"),
            Map.entry("b", "MMM"),
            Map.entry("B", "MMMM"),
            Map.entry("d", "dd"),
            Map.entry("j", "DDD"),
            Map.entry("a", "EEE"),
            Map.entry("A", "EEEE"),
            Map.entry("H", "HH"),
            Map.entry("I", "hh"),
            Map.entry("p", "a"),
            Map.entry("M", "mm"),
            Map.entry("S", "ss"),
            Map.entry("f", "SSSSSS"),
            Map.entry("z", "X"));

    static TimeFormat parse(String text) {
        return switch (text.toLowerCase(Locale.ROOT)) {
            case "auto" -> new TimeFormat(null, DateOrder.AUTO, false);
            case "dmy" -> new TimeFormat(null, DateOrder.DMY, false);
            case "mdy" -> new TimeFormat(null, DateOrder.MDY, false);
            case "excel" -> new TimeFormat(null, DateOrder.AUTO, true);
            default -> ofPattern(text.contains("%") ? fromStrftime(text) : text);
        };
    }

    private static TimeFormat ofPattern(String pattern) {
        String letters = pattern.replaceAll("'[^']*'", "");
        // Java's Y and D, and hh without AM or PM, are seldom what people mean by them.
        Values.require(letters.matches(".*[uy].*")
                && (letters.contains("DDD") || (letters.contains("d") && letters.contains("M")))
                && (!letters.contains("h") || letters.contains("a")));
        DateTimeFormatter formatter = new DateTimeFormatterBuilder()
                .parseCaseInsensitive()
                .parseLenient()
                .appendPattern(pattern)
                .parseDefaulting(ChronoField.ERA, 1)
                .toFormatter(Locale.ENGLISH)
                .withResolverStyle(ResolverStyle.STRICT);
        return new TimeFormat(
                formatter, letters.indexOf('d') < letters.indexOf('M') ? DateOrder.DMY : DateOrder.MDY, false);
    }

    private static String fromStrftime(String text) {
        return Pattern.compile("%(.)|[A-Za-z]+")
                .matcher(text)
                .replaceAll(part -> part.group(1) == null ? "'$0'" : STRFTIME.getOrDefault(part.group(1), "#"));
    }
}
