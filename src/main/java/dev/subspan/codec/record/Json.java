package dev.subspan.codec.record;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.io.JsonEOFException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import dev.subspan.codec.text.Limits;
import dev.subspan.codec.text.SafeText;

/** Jackson, set up once for UTF-8 records and files. */
public final class Json {

    private static final int LONGEST_TEXT = 4 << 20;

    public static final JsonFactory FACTORY = JsonFactory.builder()
            .enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER)
            .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
            .disable(JsonFactory.Feature.INTERN_FIELD_NAMES)
            .disable(JsonFactory.Feature.CHARSET_DETECTION)
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxNestingDepth(Limits.DEPTH)
                    .maxStringLength(LONGEST_TEXT)
                    .maxNameLength(4 * Limits.NAME_LENGTH)
                    .build())
            .build();

    private static final int LONGEST_REASON = 160;

    private Json() {}

    /** Jackson's complaint, without its advice to programmers. */
    public static String reason(JsonProcessingException e) {
        String message = String.valueOf(e.getOriginalMessage());
        if (e instanceof StreamConstraintsException) {
            return message.contains("nesting")
                    ? "JSON nested deeper than " + Limits.DEPTH + " levels"
                    : "a name or a value in the JSON is too long";
        } else if (e instanceof JsonEOFException || message.startsWith("Unexpected end-of-input")) {
            return "not valid JSON: it ends too soon";
        }
        message = message.replaceFirst(
                "(?s)(: was expecting \\(|: expected a valid| \\(for |: enable `| \\(not recog).*", "");
        JsonLocation place = e.getLocation();
        return "not valid JSON" + (place == null ? "" : " at column " + place.getColumnNr()) + ": "
                + SafeText.line(message.substring(0, Math.min(message.length(), LONGEST_REASON)));
    }
}
