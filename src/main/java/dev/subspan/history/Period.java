package dev.subspan.history;

import java.util.Arrays;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** What usage can be given by. */
public enum Period {
    HOUR,
    SHIFT,
    DAY,
    /** From Monday. */
    WEEK;

    public static final String CHOICES = "hour, shift, day or week";

    public static @Nullable Period named(String text) {
        return Arrays.stream(values())
                .filter(period -> period.name().equalsIgnoreCase(text))
                .findFirst()
                .orElse(null);
    }

    public String word() {
        return name().toLowerCase(Locale.ROOT);
    }
}
