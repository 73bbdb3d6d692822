package dev.subspan.codec.record;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.protobuf.ByteString;
import com.google.protobuf.CodedInputStream;
import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Descriptors.EnumValueDescriptor;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.DynamicMessage;
import com.google.protobuf.Message;
import dev.subspan.codec.text.Limits;
import java.io.IOException;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;

/** A Protobuf message as a tree. */
final class ProtobufTree {

    private ProtobufTree() {}

    /** Reads the places that name a record's message. None stand for the first. */
    static List<Integer> places(CodedInputStream in) throws IOException {
        int count = in.isAtEnd() ? 0 : in.readSInt32();
        if (count < 0 || count > Limits.DEPTH) {
            throw new IOException("it does not name its message");
        }
        List<Integer> places = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            places.add(in.readSInt32());
        }
        return count == 0 ? List.of(0) : places;
    }

    static JsonNode read(Descriptor type, byte[] bytes, int from, int to) throws IOException {
        CodedInputStream in = CodedInputStream.newInstance(bytes, from, to - from);
        in.setRecursionLimit(Limits.DEPTH);
        return message(DynamicMessage.parseFrom(type, in));
    }

    private static JsonNode message(Message message) throws IOException {
        Descriptor type = message.getDescriptorForType();
        boolean wellKnown = type.getFullName().startsWith("google.protobuf.");
        ObjectNode object = Json.NODES.objectNode();
        for (FieldDescriptor field : type.getFields()) {
            // An enum's number that the schema does not list is kept among the unknown fields too.
            boolean unknown = message.getUnknownFields().hasField(field.getNumber());
            if (unknown && field.getType() != FieldDescriptor.Type.ENUM) {
                throw new IOException("the field " + field.getName() + " is of another type");
            } else if (field.isRepeated()) {
                object.set(field.getName(), repeated(field, (List<?>) message.getField(field)));
            } else if (!unknown
                    && (message.hasField(field)
                            || (field.getType() != FieldDescriptor.Type.MESSAGE
                                    && (wellKnown
                                            || type.getOptions().getMapEntry()
                                            || ProtoSchema.isImplicit(field))))) {
                object.set(field.getName(), value(field, message.getField(field)));
            }
        }
        long seconds = object.path("seconds").asLong();
        long nanos = object.path("nanos").asLong();
        return switch (type.getFullName()) {
            case "google.protobuf.Timestamp" ->
                Json.NODES.pojoNode(new TreeReader.Temporal(1000 * seconds + nanos / 1_000_000, (double) seconds));
            case "google.protobuf.Duration" -> Json.NODES.numberNode((double) seconds + (double) nanos / 1e9);
            default ->
                (wellKnown || type.getFullName().equals("google.type.Decimal")) && object.has("value")
                        ? object.path("value")
                        : object;
        };
    }

    private static JsonNode repeated(FieldDescriptor field, List<?> values) throws IOException {
        ArrayNode array = Json.NODES.arrayNode();
        for (Object value : values) {
            array.add(value(field, value));
        }
        if (!field.isMapField()) {
            return array;
        }
        ObjectNode map = Json.NODES.objectNode();
        array.forEach(entry -> map.set(entry.path("key").asText(), entry.get("value")));
        return map;
    }

    private static JsonNode value(FieldDescriptor field, Object value) throws IOException {
        return switch (field.getType()) {
            case DOUBLE, FLOAT -> Json.NODES.numberNode(((Number) value).doubleValue());
            case UINT32, FIXED32 -> Json.NODES.numberNode(Integer.toUnsignedLong((Integer) value));
            case UINT64, FIXED64 -> Json.NODES.numberNode(new BigInteger(Long.toUnsignedString((Long) value)));
            case BOOL -> Json.NODES.booleanNode((Boolean) value);
            case STRING -> Json.NODES.textNode((String) value);
            case BYTES -> Json.NODES.binaryNode(((ByteString) value).toByteArray());
            case ENUM -> Json.NODES.pojoNode(((EnumValueDescriptor) value).getName());
            case MESSAGE, GROUP -> message((Message) value);
            default -> Json.NODES.numberNode(((Number) value).longValue());
        };
    }
}
