package dev.subspan.codec.record;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.BinaryNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.subspan.codec.text.Names;
import dev.subspan.codec.text.Numbers;
import dev.subspan.codec.text.Times;
import java.util.Base64;
import java.util.Set;
import java.util.regex.Pattern;

/** The conventions of Kafka Connect and Debezium, in whichever form their records come. */
final class Connect {

    private static final Set<String> OPERATIONS = Set.of("c", "r", "u", "d", "t", "m");
    private static final Pattern BASE_64 =
            Pattern.compile("([A-Za-z0-9+/]{4}){0,24}([A-Za-z0-9+/]{2}==|[A-Za-z0-9+/]{3}=)?");

    private Connect() {}

    /** Gives the values of a JSON payload the types that only its schema shows. */
    static JsonNode applySchema(JsonNode schema, JsonNode value) {
        String type = schema.path("name").asText();
        if (value instanceof ObjectNode object) {
            for (JsonNode field : schema.path("fields")) {
                JsonNode member = object.get(field.path("field").asText());
                if (member != null) {
                    object.set(field.path("field").asText(), applySchema(field, member));
                }
            }
            if (schema.has("values")) {
                object.properties()
                        .forEach(entry -> entry.setValue(applySchema(schema.path("values"), entry.getValue())));
            }
        } else if (value instanceof ArrayNode array && schema.has("items")) {
            for (int i = 0; i < array.size(); i++) {
                array.set(i, applySchema(schema.path("items"), array.get(i)));
            }
        } else if (value.isTextual()
                && schema.path("type").asText().equals("bytes")
                && BASE_64.matcher(value.asText()).matches()) {
            byte[] bytes = Base64.getDecoder().decode(value.asText());
            return type.endsWith(".Decimal")
                    ? decimal(bytes, schema.path("parameters").path("scale").asInt())
                    : Json.NODES.binaryNode(bytes);
        }
        return value.isValueNode() && !value.isNull() && isTemporal(type) ? temporal(type, value) : value;
    }

    static boolean isTemporal(String type) {
        return type.startsWith("io.debezium.time.")
                || (type.startsWith("org.apache.kafka.connect.data.") && !type.endsWith("Decimal"));
    }

    /** The type is Connect's name, or Avro's. */
    static JsonNode temporal(String type, JsonNode value) {
        Long millis = Names.fold(type).contains("timestamp") ? Times.parse(value.asText()) : null;
        return Json.NODES.pojoNode(new TreeReader.Temporal(millis, value.asDouble(Double.NaN)));
    }

    static JsonNode decimal(byte[] digits, int scale) {
        return Json.NODES.numberNode(Numbers.decimal(digits, scale));
    }

    /** The number that Debezium's {@code VariableScaleDecimal} or Confluent's {@code Decimal} holds. Any other object stays. */
    static JsonNode decimalOf(JsonNode object) {
        JsonNode digits = object.path("value");
        if (!object.path("scale").isNumber() || object.size() != (object.has("precision") ? 3 : 2)) {
            return object;
        } else if (digits instanceof BinaryNode bytes) {
            return decimal(bytes.binaryValue(), object.path("scale").asInt());
        }
        boolean encoded = digits.isTextual()
                && BASE_64.matcher(digits.asText()).matches()
                && Double.isNaN(Numbers.plain(digits.asText()));
        return encoded
                ? decimal(
                        Base64.getDecoder().decode(digits.asText()),
                        object.path("scale").asInt())
                : object;
    }

    /** A change event has the row {@code after} the change, and around it the old row and the log's positions. */
    static boolean isChange(JsonNode event) {
        return OPERATIONS.contains(event.path("op").asText())
                && (event.has("after")
                        || event.has("before")
                        || event.path("source").isObject());
    }

    /** Deletes, also in their flattened form; truncations; and news of transactions and schemas. */
    static boolean holdsNoRow(JsonNode event) {
        return (isChange(event) && !event.hasNonNull("after"))
                || event.path("__deleted").asBoolean()
                || event.path("__op").asText().equals("d")
                || event.path("iodebeziumop").asText().matches("[dtm]")
                || (event.has("event_count") && event.has("data_collections"))
                || (event.has("ddl") && event.has("source"));
    }

    /** Flattening puts what was around the row beside its columns, as in {@code __lsn}, and so does a CloudEvent. */
    static boolean isAddedField(String name) {
        return name.startsWith("__") || name.startsWith("iodebezium");
    }
}
