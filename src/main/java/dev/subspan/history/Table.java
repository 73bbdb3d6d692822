package dev.subspan.history;

import dev.subspan.codec.text.SafeText;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** CSV text, in which no name can act as a formula. */
public final class Table {

    private final StringBuilder text = new StringBuilder();

    /** Adds cells to the row; null is an empty one. */
    public Table cells(@Nullable Object... cells) {
        for (Object cell : cells) {
            text.append(cell instanceof String words ? SafeText.csvCell(words) : Objects.toString(cell, ""))
                    .append(',');
        }
        return this;
    }

    public Table cellsIf(boolean wanted, @Nullable Object... cells) {
        return wanted ? cells(cells) : this;
    }

    public Table endRow() {
        text.setCharAt(text.length() - 1, '\n');
        return this;
    }

    @Override
    public String toString() {
        return text.toString();
    }

    /** Exact, and never with an exponent. */
    public static BigDecimal seconds(long millis) {
        BigDecimal seconds = BigDecimal.valueOf(millis, 3).stripTrailingZeros();
        return seconds.setScale(Math.max(1, seconds.scale()));
    }

    /** To three decimals, and never with an exponent. */
    public static @Nullable BigDecimal distance(@Nullable Double distance) {
        return distance == null ? null : BigDecimal.valueOf(distance).setScale(3, RoundingMode.HALF_EVEN);
    }

    /** ISO 8601, with the zone's offset. */
    public static String time(long millis, ZoneId zone) {
        ZonedDateTime time = Instant.ofEpochMilli(millis).atZone(zone);
        return time.getOffset().equals(ZoneOffset.UTC)
                ? time.toInstant().toString()
                : DateTimeFormatter.ISO_OFFSET_DATE_TIME.format(time);
    }
}
