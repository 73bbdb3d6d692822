package dev.subspan.codec.record;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.subspan.codec.text.BadInput;
import dev.subspan.codec.text.FieldRules;
import dev.subspan.codec.text.Numbers;
import dev.subspan.codec.text.Role;
import dev.subspan.codec.text.SafeText;
import dev.subspan.codec.text.Times;
import dev.subspan.codec.text.WrittenTime;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A table that is written column by column: as an object of arrays, or of objects by row number or time, as pandas does.
 * One sample of several vectors looks the same, so it takes a time for each row, or a file that holds nothing else.
 */
public final class JsonColumns {

    private JsonColumns() {}

    /** The rows, or null if the value is no such table. {@code alone} says that it is all of a file. */
    public static @Nullable Stream<JsonNode> rows(JsonNode table, boolean alone) {
        for (Map.Entry<String, JsonNode> member : table.properties()) {
            JsonNode column = member.getValue();
            if (isColumn(column)
                    && holdsTimes(member.getKey(), column)
                    && table.valueStream()
                                    .filter(each -> each.isArray() || isColumn(each))
                                    .count()
                            > 1) {
                // The time at which the table was sent must not overrule those of its rows.
                ObjectNode rest = Json.NODES.objectNode();
                table.forEachEntry((name, each) -> {
                    if (each.isContainerNode() || FieldRules.usual(name) != Role.TIME) {
                        rest.set(name, each);
                    }
                });
                return turn(rest, member.getKey(), false);
            }
        }
        JsonNode first = table.isObject() && !table.isEmpty() ? table.elements().next() : table;
        boolean timed =
                first.isObject() && isColumn(first) && isTime(first.fieldNames().next());
        return (timed || (alone && table.isObject() && !table.has("values") && !table.has("payload")))
                        && isColumn(first)
                        && table.valueStream().allMatch(column -> isColumn(column) && column.size() == first.size())
                ? turn(table, table.fieldNames().next(), timed)
                : null;
    }

    private static boolean isColumn(JsonNode node) {
        return node.isArray()
                ? node.size() > 1 && node.get(0).isValueNode()
                : node.size() > 1
                        && node.propertyStream()
                                .allMatch(cell -> cell.getValue().isValueNode()
                                        && (Numbers.plain(cell.getKey()) >= 0 || isTime(cell.getKey())));
    }

    private static boolean holdsTimes(String name, JsonNode column) {
        return isTime(column.elements().next().asText())
                && Stream.of(name, singular(name))
                        .map(FieldRules::usual)
                        .anyMatch(role -> role == Role.TIME || role == Role.TIME_OR_CHANNEL);
    }

    private static boolean isTime(String text) {
        double number = Numbers.plain(text);
        return Double.isNaN(number)
                ? !text.isEmpty() && Character.isDigit(text.charAt(0)) && WrittenTime.isPlainlyOne(text)
                : Times.isDate(number);
    }

    /** What stands beside the columns, such as a device's name, goes into each row. */
    private static Stream<JsonNode> turn(JsonNode table, String lead, boolean keyedByTime) {
        JsonNode leader = table.get(lead);
        List<String> keys = leader.propertyStream().map(Map.Entry::getKey).toList();
        for (Map.Entry<String, JsonNode> member : table.properties()) {
            JsonNode other = member.getValue();
            if (isColumn(other)
                    && (other.size() != leader.size()
                            || other.isArray() != leader.isArray()
                            || !keys.stream().allMatch(other::has))) {
                throw new BadInput("the columns " + SafeText.quoted(lead) + " and " + SafeText.quoted(member.getKey())
                        + " do not have the same rows");
            }
        }
        Set<String> columns = table.propertyStream()
                .filter(each -> each.getValue().isArray()
                        ? leader.isArray() && each.getValue().size() == leader.size()
                        : isColumn(each.getValue()))
                .map(Map.Entry::getKey)
                .collect(Collectors.toSet());
        return IntStream.range(0, leader.size()).mapToObj(i -> {
            ObjectNode row = Json.NODES.objectNode();
            if (keyedByTime) {
                row.put("timestamp", keys.get(i));
            }
            table.forEachEntry((name, member) -> {
                JsonNode cell =
                        !columns.contains(name) ? member : member.isArray() ? member.get(i) : member.get(keys.get(i));
                row.set(cell.isValueNode() ? singular(name) : name, cell);
            });
            return row;
        });
    }

    private static String singular(String name) {
        return name.equals("times") || name.equals("timestamps") || name.equals("values")
                ? name.substring(0, name.length() - 1)
                : name;
    }
}
