package dev.subspan.codec.record;

import dev.subspan.codec.text.Hint;
import dev.subspan.codec.text.Names;
import dev.subspan.codec.text.Numbers;
import dev.subspan.codec.text.Role;
import org.jspecify.annotations.Nullable;

/**
 * One value of a record or one cell of a row, before anything is made of it.
 *
 * @param number NaN for text and for a missing value
 * @param text null where the form gave a number or nothing
 */
public record FieldValue(
        Place place, double number, @Nullable String text) {

    /** An object in a list. */
    record Item(String path, String list, @Nullable Item outer) {}

    /** A field or a column, judged once. */
    public static final class Place {
        final String path;
        final Role role;
        final Hint hint;
        final int rank;
        final boolean isId;
        final boolean isSure;
        final boolean isVersion;

        /** The path of the object whose value or quality this is, as in {@code speed.value}; else empty. */
        final String holder;

        final @Nullable Item item;

        /** The path from its item down. */
        final String within;

        Place(String path, String within, Role role, boolean excluded, @Nullable Item item) {
            this.path = path;
            this.within = within;
            this.role = role;
            this.item = item;
            isId = Names.fold(within).endsWith("id");
            Hint named = Hint.of(within);
            isSure = Hint.isSure(within);
            isVersion = role != Role.CHOSEN && Names.fold(within).endsWith("version");
            int dot = within.lastIndexOf('.');
            holder = dot > 0 && (named == Hint.QUALITY || (named == Hint.NONE && Hint.endsInValue(within)))
                    ? within.substring(0, dot)
                    : "";
            boolean taken = role == Role.LABEL || role == Role.STREAM || role == Role.TIME;
            // A column that the user picked is a number to be used, whatever its name.
            boolean picked = role == Role.CHOSEN && named != Hint.VALUE;
            hint = role == Role.TAG ? Hint.TAG : excluded || taken ? Hint.REMARK : picked ? Hint.NONE : named;
            rank = role == Role.TAG ? -1 : hint.rank(within);
        }

        /** {@code excluded} says that {@code input.exclude} names it. */
        public static Place column(String name, Role role, boolean excluded) {
            return new Place(name, name, role, excluded, null);
        }

        /** Whether it holds the value of a reading, and not a state or a voltage among other channels. */
        boolean isReadingsValue() {
            return hint == Hint.VALUE && (isSure || item != null);
        }

        public Hint hint() {
            return hint;
        }
    }

    /** As a name: without the fraction that a whole number may have been given. */
    String asText() {
        return text != null ? text : Double.isNaN(number) ? "" : Numbers.text(number);
    }
}
