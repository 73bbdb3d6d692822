package dev.subspan.config;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * The declaration of one setting. A public constant of a class that {@link Catalogue} lists is known to the flags, the
 * environment, the YAML file and the reference page. Names are lower case, with dots and hyphens.
 *
 * @param accepts the type and range in words, to follow "must be"
 * @param defaultText the default, as a user would write it
 * @param secret whether the value is kept out of messages
 * @param parser throws {@link IllegalArgumentException} for text of the wrong type or out of range
 */
public record Setting<T>(
        String name,
        String accepts,
        String defaultText,
        String description,
        boolean secret,
        Function<String, T> parser) {

    public static Setting<Integer> integer(String name, int fallback, int min, int max, String description) {
        String accepts = "a whole number from " + min + (max == Integer.MAX_VALUE ? "" : " to " + max);
        return of(name, accepts, fallback, description, text -> (int) Values.whole(text, min, max));
    }

    public static Setting<Long> longInteger(String name, long fallback, long min, long max, String description) {
        String accepts = "a whole number"
                + (min == Long.MIN_VALUE ? "" : " from " + min)
                + (max == Long.MAX_VALUE ? "" : " to " + max);
        return of(name, accepts, fallback, description, text -> Values.whole(text, min, max));
    }

    public static Setting<Double> decimal(String name, double fallback, double min, double max, String description) {
        String accepts = "a number from " + min + " to " + max;
        return of(name, accepts, fallback, description, text -> Values.decimal(text, min, max));
    }

    public static Setting<Boolean> flag(String name, boolean fallback, String description) {
        return of(name, "true or false", fallback, description, Values::flag);
    }

    /** Text, where empty usually means that it is not set. */
    public static Setting<String> text(String name, String fallback, String description) {
        return of(name, "text", fallback, description, text -> text);
    }

    /** Names with commas between them, or a YAML list. */
    public static Setting<List<String>> list(String name, String fallback, String description) {
        return of(name, "a list", fallback, description, Values::list);
    }

    /** A time with its unit: {@code 100ms}, {@code 30s}, {@code 5m}, {@code 2h} or {@code 7d}. */
    public static Setting<Duration> duration(String name, String fallback, String min, String max, String description) {
        String accepts = "a time from " + min + " to " + max;
        return of(name, accepts, fallback, description, text -> Values.duration(text, min, max));
    }

    /** One constant of an enum, written in lower case with hyphens. */
    public static <E extends Enum<E>> Setting<E> choice(String name, E fallback, String description) {
        E[] choices = fallback.getDeclaringClass().getEnumConstants();
        String accepts = Arrays.stream(choices).map(Values::text).collect(Collectors.joining(", ", "one of ", ""));
        return of(name, accepts, fallback, description, text -> Values.choice(text, choices));
    }

    /** A setting with a parser of its own. */
    public static <T> Setting<T> of(
            String name, String accepts, Object fallback, String description, Function<String, T> parser) {
        return new Setting<>(name, accepts, Values.text(fallback), description, false, parser);
    }

    public Setting<T> asSecret() {
        return new Setting<>(name, accepts, defaultText, description, true, parser);
    }

    /** The environment variable that sets it. */
    public String variable() {
        return Environment.variable(name);
    }
}
