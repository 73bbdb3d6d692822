package dev.subspan.codec.record;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.subspan.codec.text.Limits;
import dev.subspan.codec.text.Numbers;
import dev.subspan.codec.text.Role;
import dev.subspan.codec.text.Times;
import java.io.IOException;
import java.math.BigInteger;
import java.util.HashMap;
import java.util.Map;

/** What a Kafka Connect schema says that its payload does not show: which numbers are times, and which text is a decimal. */
final class ConnectSchema {

    private static final int LONGEST_DECIMAL = 64;
    private static final int MOST_TYPES = 10_000;

    private record Type(String name, double scale) {}

    private final Map<String, Type> types = new HashMap<>();

    void clear() {
        if (!types.isEmpty()) {
            types.clear();
        }
    }

    /** Reads the schema, which Connect writes before the payload. */
    void read(JsonParser json) throws IOException {
        types.putAll(typesIn(json));
    }

    /** Gives the builder a value whose type the schema has changed. Returns false for any other. */
    boolean read(JsonParser json, Field field, RowBuilder rows) throws IOException {
        Type type = types.isEmpty() ? null : types.get(field.path);
        if (type == null || (field.role == Role.CHOSEN && !type.name.endsWith(".Decimal"))) {
            return false;
        } else if (type.name.endsWith(".Decimal")) {
            if (json.currentToken() != JsonToken.VALUE_STRING) {
                return false;
            }
            byte[] digits = json.getBinaryValue();
            boolean sane = digits.length > 0 && digits.length <= LONGEST_DECIMAL;
            rows.number(field, sane ? Numbers.plain(new BigInteger(digits) + "e" + (long) -type.scale) : Double.NaN);
        } else if (type.name.endsWith("Timestamp") && json.currentToken() != JsonToken.VALUE_NULL) {
            rows.time(field, Times.parse(json.getText()));
        }
        return true;
    }

    /** The logical types at and below one schema, by path. */
    private static Map<String, Type> typesIn(JsonParser json) throws IOException {
        Map<String, Type> below = new HashMap<>();
        String field = "";
        String name = "";
        double scale = 0;
        for (String key = json.nextFieldName(); key != null; key = json.nextFieldName()) {
            JsonToken token = json.nextToken();
            if (token == JsonToken.VALUE_STRING) {
                field = key.equals("field") ? Limits.name(json.getText()) : field;
                name = key.equals("name") ? json.getText() : name;
            } else if (token == JsonToken.START_OBJECT && key.equals("parameters")) {
                scale = scale(json);
            } else if (token == JsonToken.START_ARRAY && key.equals("fields")) {
                while (json.nextToken() != JsonToken.END_ARRAY) {
                    if (json.currentToken() == JsonToken.START_OBJECT && below.size() < MOST_TYPES) {
                        below.putAll(typesIn(json));
                    }
                    json.skipChildren();
                }
            } else {
                json.skipChildren();
            }
        }
        Map<String, Type> found = new HashMap<>();
        String prefix = field.isEmpty() ? "" : field + ".";
        below.forEach((path, type) -> found.put(Limits.name(prefix + path), type));
        if (name.startsWith("org.apache.kafka.connect.data.") || name.startsWith("io.debezium.time.")) {
            found.put(field, new Type(name, scale));
        }
        return found;
    }

    private static double scale(JsonParser json) throws IOException {
        double scale = 0;
        for (String key = json.nextFieldName(); key != null; key = json.nextFieldName()) {
            json.nextToken();
            scale = key.equals("scale") ? Numbers.plain(json.getText()) : scale;
            json.skipChildren();
        }
        return scale;
    }
}
