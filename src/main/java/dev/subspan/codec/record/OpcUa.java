package dev.subspan.codec.record;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.subspan.codec.text.BadInput;
import dev.subspan.codec.text.Limits;
import dev.subspan.codec.text.Names;
import dev.subspan.codec.text.Numbers;
import dev.subspan.codec.text.Role;
import dev.subspan.codec.text.SafeText;
import dev.subspan.codec.text.Times;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The JSON messages of OPC UA PubSub (Part 14), in the encodings of Part 6. A DataSetMessage's fields are readings. */
public final class OpcUa {

    /** What a plan calls the tag of these readings. */
    public static final String TAG = "DataSet field";

    private static final Set<String> DATA = Set.of("", "ua-data", "ua-keyframe", "ua-deltaframe");
    private static final Pattern OTHER = Pattern.compile(
            "ua-(event|condition|keepalive|metadata|status|application|endpoints|connection|discovery|action)[a-z-]*");
    private static final Set<String> OF_DATA_VALUE = Set.of(
            "Value",
            "UaType",
            "Type",
            "Body",
            "Dimensions",
            "Status",
            "StatusCode",
            "SourceTimestamp",
            "SourcePicoseconds",
            "ServerTimestamp",
            "ServerPicoseconds");
    private static final long BAD = 0x8000_0000L;

    private final NamedReadings values;
    private final RowBuilder rows;
    private @Nullable Long sourceTime;

    private OpcUa(RowBuilder rows) {
        this.rows = rows;
        values = new NamedReadings(rows);
    }

    static boolean isMessage(JsonNode node) {
        return node.path("MessageType").asText().startsWith("ua-")
                || node.path("Messages").path(0).has("Payload")
                || ((node.has("DataSetWriterId") || node.has("DataSetWriterName"))
                        && (node.has("Payload") || node.has("SequenceNumber")));
    }

    /** Metadata, statuses, events and keep-alives hold no readings. */
    static void read(JsonNode network, RowBuilder rows) {
        rows.skip();
        JsonNode messages = network.has("Messages") ? network.path("Messages") : network;
        for (JsonNode message : messages.isArray() ? messages : List.of(messages)) {
            if (isData(network) && isData(message)) {
                new OpcUa(rows).message(network, message);
            }
        }
    }

    /** A DataValue in any other JSON: its status is no channel, and a bad one makes its value missing. */
    static JsonNode withoutStatus(JsonNode node) {
        JsonNode status = statusOf(node);
        // A small number under Status may be a quality of OPC Classic.
        if (!(node instanceof ObjectNode object)
                || status.isMissingNode()
                || !isDataValue(node)
                || (node.has("Status") && status.isNumber() && status.asLong() < 1 << 16)) {
            return node;
        }
        object.remove(List.of("Status", "StatusCode"));
        return isBad(status) ? object.putNull("Value") : object;
    }

    private static boolean isData(JsonNode message) {
        String type = Names.trim(message.path("MessageType").asText(""));
        if (!DATA.contains(type) && !OTHER.matcher(type).matches()) {
            throw new BadInput("OPC UA has no MessageType " + SafeText.quoted(type));
        }
        return DATA.contains(type);
    }

    private void message(JsonNode network, JsonNode message) {
        rows.begin();
        boolean partedByWriter = false;
        for (String header : List.of("PublisherId", "WriterGroupName", "DataSetWriterName", "DataSetWriterId")) {
            Field field = rows.root(Field.Section.BODY).child(header);
            if (field.role == Role.STREAM) {
                rows.text(
                        field,
                        (message.has(header) ? message : network).path(header).asText());
                partedByWriter |= header.startsWith("DataSet");
            }
        }
        // Two writers may use the same names. Most publishers have one, numbered 1.
        String id = message.path("DataSetWriterId").asText().replaceFirst("\\.0$", "");
        String writer = partedByWriter || id.equals("1")
                ? ""
                : message.path("DataSetWriterName").asText(id);
        JsonNode payload = message.has("Payload") || isMessage(message) ? message.path("Payload") : message;
        payload.properties()
                .forEach(field -> value(
                        (writer.isEmpty() ? "" : writer + ".") + field.getKey(),
                        field.getValue(),
                        isBad(message.path("Status"))));
        Long time = time(message.path("Timestamp"));
        values.end(TAG, time == null ? sourceTime : time);
    }

    private void value(String name, JsonNode node, boolean bad) {
        if (node.isObject() && isDataValue(node)) {
            Long time = time(node.path("SourceTimestamp"));
            sourceTime = time == null || (sourceTime != null && sourceTime > time) ? sourceTime : time;
            value(name, node.path(node.has("Body") ? "Body" : "Value"), bad || isBad(statusOf(node)));
        } else if (node.size() == 2 && node.has("Scale") && node.has("Value")) {
            value(
                    name,
                    Json.NODES.textNode(node.path("Value").asText() + "e"
                            + -node.path("Scale").asLong()),
                    bad);
        } else if (node.has("TypeId") && node.has("Body")) {
            value(name, node.path("Body"), bad);
        } else if (node.has("Id") && node.size() <= 3 && (node.has("Namespace") || node.has("IdType"))) {
            // A NodeId is a name.
            return;
        } else if (node.isContainerNode()) {
            node.properties().stream()
                    .filter(member -> !member.getKey().endsWith("TypeId"))
                    .forEach(member -> value(name + "." + member.getKey(), member.getValue(), bad));
            IntStream.range(0, node.isArray() ? node.size() : 0).forEach(i -> value(name + "." + i, node.get(i), bad));
        } else {
            // A 64-bit number is written as text.
            double number = node.isTextual() ? Numbers.plain(node.asText()) : node.asDouble(Double.NaN);
            if (node.isBoolean()
                    ? rows.picks
                    : !node.isTextual()
                            || !Double.isNaN(number)
                            || node.asText().equals("NaN")) {
                values.put(Limits.name(name), bad ? Double.NaN : number);
            }
        }
    }

    /** The least DateTime, in the year 1 or 1601, stands for none. */
    private static @Nullable Long time(JsonNode dateTime) {
        Long time = Times.iso(dateTime.asText());
        return time == null || time <= 0 ? null : time;
    }

    private static boolean isDataValue(JsonNode object) {
        return object.properties().stream().allMatch(member -> OF_DATA_VALUE.contains(member.getKey()));
    }

    private static JsonNode statusOf(JsonNode dataValue) {
        return dataValue.path(dataValue.has("Status") ? "Status" : "StatusCode");
    }

    /** An uncertain value is not bad. */
    private static boolean isBad(JsonNode status) {
        return status.isObject()
                ? isBad(status.path("Code")) || isBad(status.path("Symbol"))
                : (status.asLong() & BAD) != 0 || status.asText().startsWith("Bad");
    }
}
