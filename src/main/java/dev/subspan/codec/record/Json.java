package dev.subspan.codec.record;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.io.JsonEOFException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.DoubleNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.subspan.codec.text.BadInput;
import dev.subspan.codec.text.Limits;
import dev.subspan.codec.text.SafeText;
import java.io.IOException;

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

    public static final JsonNodeFactory NODES = JsonNodeFactory.instance;

    private static final int LONGEST_REASON = 160;

    private Json() {}

    /** The value where the parser stands, which may span so many bytes. A number keeps its spelling, as it may be a name. */
    public static JsonNode tree(JsonParser json, int maxBytes) throws IOException {
        return tree(json, json.currentTokenLocation().getByteOffset() + maxBytes, maxBytes);
    }

    private static JsonNode tree(JsonParser json, long end, int maxBytes) throws IOException {
        if (maxBytes < Integer.MAX_VALUE && json.currentLocation().getByteOffset() > end) {
            throw new BadInput("the record is " + Limits.tooLong(maxBytes).reason());
        }
        switch (json.currentToken()) {
            case START_OBJECT -> {
                ObjectNode object = NODES.objectNode();
                for (String name = json.nextFieldName(); name != null; name = json.nextFieldName()) {
                    json.nextToken();
                    if (object.replace(name, tree(json, end, maxBytes)) != null) {
                        throw new BadInput("the field " + SafeText.quoted(name) + " is given twice");
                    }
                }
                return object;
            }
            case START_ARRAY -> {
                ArrayNode array = NODES.arrayNode();
                while (json.nextToken() != JsonToken.END_ARRAY) {
                    array.add(tree(json, end, maxBytes));
                }
                return array;
            }
            case VALUE_NUMBER_INT, VALUE_NUMBER_FLOAT -> {
                return new Spelled(json.getDoubleValue(), json.getText());
            }
            case VALUE_STRING -> {
                return NODES.textNode(json.getText());
            }
            case VALUE_TRUE, VALUE_FALSE -> {
                return NODES.booleanNode(json.getBooleanValue());
            }
            default -> {
                return NODES.nullNode();
            }
        }
    }

    private static final class Spelled extends DoubleNode {
        private final String text;

        Spelled(double value, String text) {
            super(value);
            this.text = text;
        }

        @Override
        public String asText() {
            return text;
        }
    }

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
