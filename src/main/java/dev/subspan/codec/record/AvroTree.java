package dev.subspan.codec.record;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.subspan.codec.text.BadInput;
import dev.subspan.codec.text.Limits;
import dev.subspan.codec.text.SafeText;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.LogicalTypes;
import org.apache.avro.Schema;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.DecoderFactory;

/** An Avro datum as a tree. Avro's own reader would allocate whatever length a record claims. */
final class AvroTree {

    private final BinaryDecoder in;
    private final int maxChannels;
    private long valuesLeft;

    private AvroTree(BinaryDecoder in, int maxChannels) {
        this.in = in;
        this.maxChannels = maxChannels;
        valuesLeft = 2L * maxChannels + 100;
    }

    static JsonNode read(Schema schema, String id, byte[] bytes, int from, int to, int maxChannels) {
        BinaryDecoder in = DecoderFactory.get().binaryDecoder(bytes, from, to - from, null);
        try {
            JsonNode tree = new AvroTree(in, maxChannels).value(schema, 0);
            if (!in.isEnd()) {
                throw new IOException("bytes are left over");
            }
            return tree;
        } catch (IOException | AvroRuntimeException | UnsupportedOperationException e) {
            String why = e.getMessage() == null ? "it ends too soon" : SafeText.line(e.getMessage());
            throw new BadInput("the record does not fit Avro schema " + id + ": " + why);
        }
    }

    private JsonNode value(Schema declared, int depth) throws IOException {
        if (depth > Limits.DEPTH) {
            throw new BadInput("Avro nested deeper than " + Limits.DEPTH + " levels");
        } else if (--valuesLeft < 0) {
            throw Limits.tooWide(maxChannels);
        }
        Schema schema = declared.isUnion() ? pick(declared.getTypes()) : declared;
        return switch (schema.getType()) {
            case DOUBLE -> Json.NODES.numberNode(in.readDouble());
            case FLOAT -> Json.NODES.numberNode((double) in.readFloat());
            case INT, LONG -> whole(schema, Json.NODES.numberNode(in.readLong()));
            case BOOLEAN -> Json.NODES.booleanNode(in.readBoolean());
            case STRING -> Json.NODES.textNode(string());
            case ENUM -> Json.NODES.pojoNode(pick(schema.getEnumSymbols()));
            case BYTES -> decimal(schema, bytes(in.readLong()));
            case FIXED -> decimal(schema, bytes(schema.getFixedSize()));
            case NULL, UNION -> Json.NODES.nullNode();
            case RECORD -> {
                ObjectNode record = Json.NODES.objectNode();
                for (Schema.Field member : schema.getFields()) {
                    record.set(member.name(), value(member.schema(), depth + 1));
                }
                yield record;
            }
            case ARRAY -> {
                ArrayNode array = Json.NODES.arrayNode();
                for (long left = in.readArrayStart(); left > 0; left = left == 1 ? in.arrayNext() : left - 1) {
                    array.add(value(schema.getElementType(), depth + 1));
                }
                yield array;
            }
            case MAP -> {
                ObjectNode map = Json.NODES.objectNode();
                for (long left = in.readMapStart(); left > 0; left = left == 1 ? in.mapNext() : left - 1) {
                    map.set(string(), value(schema.getValueType(), depth + 1));
                }
                yield map;
            }
        };
    }

    /** The logical types of whole numbers are all dates and times. */
    private static JsonNode whole(Schema schema, JsonNode number) {
        String type = schema.getLogicalType() != null
                ? schema.getLogicalType().getName()
                : Objects.requireNonNullElse(schema.getProp("connect.name"), "");
        return schema.getLogicalType() != null || Connect.isTemporal(type) ? Connect.temporal(type, number) : number;
    }

    private JsonNode decimal(Schema schema, byte[] bytes) throws IOException {
        if ("big-decimal".equals(schema.getProp("logicalType"))) {
            AvroTree parts = new AvroTree(DecoderFactory.get().binaryDecoder(bytes, null), maxChannels);
            return Connect.decimal(parts.bytes(parts.in.readLong()), parts.in.readInt());
        }
        return schema.getLogicalType() instanceof LogicalTypes.Decimal decimal
                ? Connect.decimal(bytes, decimal.getScale())
                : Json.NODES.binaryNode(bytes);
    }

    private <T> T pick(List<T> choices) throws IOException {
        int index = in.readInt();
        if (index < 0 || index >= choices.size()) {
            throw new IOException("a union or an enum has no choice " + index);
        }
        return choices.get(index);
    }

    private String string() throws IOException {
        return new String(bytes(in.readLong()), UTF_8);
    }

    private byte[] bytes(long length) throws IOException {
        if (length < 0 || length > in.inputStream().available()) {
            throw new IOException("it ends too soon");
        }
        byte[] bytes = new byte[(int) length];
        in.readFixed(bytes);
        return bytes;
    }
}
