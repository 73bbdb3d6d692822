package dev.subspan.codec.record;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.POJONode;
import dev.subspan.codec.record.Field.Section;
import dev.subspan.codec.text.BadInput;
import dev.subspan.codec.text.Role;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a record that is a tree of values. JSON, Avro and Protobuf all come here, so their fields mean the same. */
final class TreeReader {

    /** A value whose type says that it is a date or a time. {@code millis} is null unless it is a whole time. */
    record Temporal(@Nullable Long millis, double number) {}

    private final RowBuilder rows;

    TreeReader(RowBuilder rows) {
        this.rows = rows;
    }

    /** JSON may be a batch, and may come in an envelope. */
    void json(JsonNode value) {
        if (value.isNull()
                || (value.size() == 2
                        && value.has("schema")
                        && value.path("payload").isNull())) {
            // A tombstone, as a console consumer or Connect writes it.
            rows.skip();
            return;
        } else if (!value.isContainerNode()) {
            throw new BadInput("expected a JSON object or array, but found a lone value");
        }
        for (JsonNode each : value.path(0).isContainerNode() ? value : List.of(value)) {
            if (each instanceof ObjectNode envelope
                    && each.path("payload").isTextual()
                    && each.path("payload").asText().startsWith("{\"")) {
                envelope.set("payload", parsed(each.path("payload")));
            }
            JsonNode content = each.path("payload").isObject() ? each.path("payload") : each;
            if (!each.isContainerNode()) {
                throw new BadInput("a batch holds a lone value among its samples");
            } else if (OpcUa.isMessage(content)) {
                OpcUa.read(content, rows);
            } else if (content.path("metrics").path(0).path("fields").isObject()) {
                json(content.path("metrics"));
            } else {
                Connect.applySchema(each.path("schema"), each.path("payload"));
                Stream<JsonNode> table = JsonColumns.rows(content, false);
                if (table == null) {
                    sample(each, content, true);
                } else {
                    boolean enveloped = each.path("payload").isObject();
                    table.forEach(row ->
                            sample(enveloped ? ((ObjectNode) each).<JsonNode>set("payload", row) : row, row, true));
                }
            }
        }
    }

    /** A datum of a form that has a schema. */
    void datum(JsonNode value) {
        JsonNode whole =
                value.isContainerNode() ? value : Json.NODES.objectNode().set("", value);
        sample(whole, whole, false);
    }

    /** Bridges from MQTT, and Connect with a string's schema, pass a JSON object on as text. Any other text stays text. */
    private static JsonNode parsed(JsonNode payload) {
        try (JsonParser json = Json.FACTORY.createParser(payload.asText())) {
            json.nextToken();
            return Json.tree(json, Integer.MAX_VALUE);
        } catch (IOException | BadInput e) {
            return payload;
        }
    }

    private void sample(JsonNode whole, JsonNode content, boolean enveloped) {
        if (Connect.holdsNoRow(content)) {
            rows.skip();
            return;
        }
        rows.begin();
        if (whole.isArray()) {
            positional(whole);

        } else {
            body(whole, enveloped);
        }
        rows.end();
    }

    private void body(JsonNode object, boolean enveloped) {
        boolean change = Connect.isChange(object);
        if (object.has("iodebeziumop") && object.findParent("before") instanceof ObjectNode data) {
            data.remove("before");
        }
        for (Map.Entry<String, JsonNode> member : object.properties()) {
            String name = member.getKey();
            JsonNode value = member.getValue();
            rows.inEnvelope = change ? !name.equals("after") : Connect.isAddedField(name);
            if ((change && name.equals("before"))
                    || (enveloped && name.equals("schema") && (value.isObject() || value.isNull()))) {
                continue;
            }
            if (enveloped && name.equals("payload") && value.isObject()) {
                body(value, true);
            } else if (value.isArray()
                    && (name.equals("values")
                            ? !value.path(0).isObject()
                            : enveloped
                                    && name.equals("payload")
                                    && !value.path(0).isContainerNode())) {
                positional(value);
            } else if (value.isObject() && (name.equals("values") || name.equals("fields"))) {
                rows.openChannels(false);
                value(value, rows.root(name.equals("values") ? Section.VALUES : Section.FIELDS));
                rows.seal();
            } else if (enveloped && name.equals("values") && !value.isArray()) {
                throw new BadInput("'values' must be an array or an object of numbers");
            } else {
                if (name.equals("values") && value.isArray()) {
                    rows.openReadings();
                }
                value(
                        value,
                        name.equals("tags") && value.isObject()
                                ? rows.root(Section.TAGS)
                                : rows.root(Section.BODY).child(name));
            }
        }
    }

    private void positional(JsonNode array) {
        rows.openChannels(true);
        for (JsonNode item : array) {
            if (item.isTextual()) {
                rows.next(item.asText());
            } else if (item.isNumber() || item.isBoolean() || item.isNull()) {
                rows.next(item.asDouble(Double.NaN));
            } else {
                throw new BadInput("an array of values holds an object or an array");
            }
        }
        rows.seal();
    }

    private void value(JsonNode given, Field field) {
        JsonNode node = given.isObject() ? OpcUa.withoutStatus(Connect.decimalOf(given)) : given;
        if (node.isObject()) {
            node.properties().forEach(member -> value(member.getValue(), field.child(member.getKey())));
        } else if (node.isArray()) {
            for (int i = 0; i < node.size(); i++) {
                value(node.get(i), field.item(i));
            }
        } else if (node instanceof POJONode typed && typed.getPojo() instanceof Temporal time) {
            if (field.role == Role.CHOSEN) {
                rows.number(field, time.number);
            } else {
                rows.time(field, time.millis);
            }
        } else if (node.isPojo()) {
            rows.symbol(field, node.asText());
        } else if (node.isNull() || (node.isNumber() && field.isChannel())) {
            rows.number(field, node.asDouble(Double.NaN));
        } else if (!node.isBinary()) {
            rows.text(field, node.asText());
        }
    }
}
