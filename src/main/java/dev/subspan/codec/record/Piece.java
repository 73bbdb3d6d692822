package dev.subspan.codec.record;

import dev.subspan.codec.text.Qualifiers;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Numbers that a record or a row gives for one time, with the texts that may say whose they are. Only a run of pieces
 * shows which of the texts do, and whether a piece is a whole sample.
 *
 * @param time in milliseconds, or NaN. Below {@link #EPOCH_FROM} it counts from the start of a recording.
 * @param fields the values' names; one empty name where the field is just called "value"
 * @param quality the flag or code that came with the values
 * @param listed whether it is an item of a list in its record
 * @param unpicked whether {@code input.include} passed over the value's field, and so must be naming tags
 */
public record Piece(
        List<Text> texts,
        double time,
        List<String> fields,
        double[] values,
        @Nullable String quality,
        boolean listed,
        boolean unpicked) {

    public static final double EPOCH_FROM = 1e11;

    /** The field of a text that gives a reading's type, which later readings of its tag may leave out. */
    public static final String TYPE = "the type";

    /** That text, for a whole number whose sign depends on a type that was given earlier. */
    public static final String UNTYPED = "?";

    /** That text, for a number that needs no type. */
    public static final String FRACTIONAL = ".";

    /** A field's text. The lower the rank, the more the field's name sounds like a tag's. */
    public record Text(String field, int rank, String value) {

        /** The rank of a name that suggests nothing. */
        public static final int UNRANKED = 1000;

        /** The rank of a tag that the form itself or a setting gives. */
        public static final int GIVEN = -1;
    }

    public Piece at(double other) {
        return new Piece(texts, other, fields, values, quality, listed, unpicked);
    }

    /** Whether it is a lone "value", which needs a text to name it. */
    public boolean isBare() {
        return fields.size() == 1 && fields.get(0).isEmpty();
    }

    /** The text that sounds most like a tag, if any does. */
    public @Nullable Text tag() {
        Text best = null;
        for (Text text : texts) {
            best = text.rank < (best == null ? Text.UNRANKED : best.rank) ? text : best;
        }
        return best;
    }

    /** The text of a field, or an empty one. */
    public String text(String field) {
        for (Text text : texts) {
            if (text.field.equals(field)) {
                return text.value;
            }
        }
        return "";
    }

    /** The channel of one value, under a tag that may be empty. */
    public String channel(String tag, int value) {
        String field = fields.get(value);
        if (tag.isEmpty()) {
            return field.isEmpty() ? "value" : field;
        }
        return field.isEmpty() ? tag : tag + "." + field;
    }

    /** Whether Sparkplug marks it as stored and forwarded, in its own form or in JSON. */
    public boolean isHistorical() {
        return texts.stream().anyMatch(text -> text.field.endsWith("istorical") && text.value.equals("true"));
    }

    /** Whether its flag says in words that the values are not to be trusted. */
    public boolean isFlaggedBad() {
        return quality != null && Qualifiers.isBad(quality);
    }
}
