package dev.subspan.codec.text;

import org.jspecify.annotations.Nullable;

/**
 * One cell of a table, as its file gives it.
 *
 * @param number counts only where there is no text
 * @param written null where the file has types, and holds a number here
 */
public record Cell(double number, @Nullable String written) {

    public static final Cell EMPTY = of("");

    public static Cell of(double number) {
        return new Cell(number, null);
    }

    public static Cell of(String text) {
        return new Cell(Double.NaN, text);
    }

    public String text() {
        return written == null ? Numbers.text(number) : written;
    }
}
