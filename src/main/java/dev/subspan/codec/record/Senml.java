package dev.subspan.codec.record;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.subspan.codec.record.Field.Section;
import dev.subspan.codec.text.BadInput;
import dev.subspan.codec.text.Limits;
import dev.subspan.codec.text.Names;
import dev.subspan.codec.text.Numbers;
import dev.subspan.codec.text.SafeText;
import dev.subspan.codec.text.Times;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** One pack of SenML JSON (RFC 8428). The records that share a time make one sample. */
public final class Senml {

    private static final int VERSION = 10;
    private static final double FIRST_ABSOLUTE_TIME = 1 << 28;
    private static final Set<String> LABELS =
            Set.of("bn", "bt", "bu", "bv", "bs", "bver", "n", "u", "v", "vs", "vb", "vd", "s", "t", "ut");
    private static final List<String> VALUES = List.of("vs", "vb", "vd", "v", "s");

    /** {@code word} is missing where the value is a number. */
    private record Measurement(String base, String name, double value, JsonNode word) {}

    private final RowBuilder rows;
    private final Map<Double, List<Measurement>> byTime = new LinkedHashMap<>();
    private final Set<String> baseNames = new HashSet<>();
    private final ObjectNode bases = Json.NODES.objectNode();

    Senml(RowBuilder rows) {
        this.rows = rows;
    }

    /** Whether an object can start a pack: it has a name, and SenML's labels lead. */
    public static boolean isRecord(JsonNode record) {
        return (record.path("n").isTextual() || record.path("bn").isTextual() || record.has("bver") || record.has("bt"))
                && (VALUES.stream().anyMatch(record::has)
                        || record.properties().stream().allMatch(field -> LABELS.contains(field.getKey())));
    }

    void read(JsonNode pack) {
        if (!pack.isArray()) {
            throw new BadInput("a SenML pack is a JSON array");
        }
        pack.forEach(this::take);
        byTime.forEach(this::sample);
    }

    private void take(JsonNode record) {
        if (!record.isObject()) {
            throw new BadInput("a SenML record is a JSON object");
        } else if (number(record, "bver") > VERSION) {
            throw new BadInput("the SenML version is above " + VERSION);
        }
        for (Map.Entry<String, JsonNode> field : record.properties()) {
            if (field.getKey().endsWith("_")) {
                throw new BadInput(
                        "the SenML field " + SafeText.quoted(field.getKey()) + " must be understood, and is not");
            } else if (field.getKey().startsWith("b")) {
                bases.set(field.getKey(), field.getValue());
            }
        }
        String base = Limits.name(bases.path("bn").asText(""));
        String name = Limits.name(record.path("n").asText(""));
        String kind = VALUES.stream().filter(record::has).findFirst().orElse("");
        if (kind.isEmpty() && name.isEmpty()) {
            return;
        } else if (name.isEmpty() && base.isEmpty()) {
            throw new BadInput("a SenML record has no name");
        }
        double value =
                kind.length() == 1 ? number(bases, "b" + kind) + rows.missing.filter(number(record, kind)) : Double.NaN;
        byTime.computeIfAbsent(number(bases, "bt") + number(record, "t"), time -> new ArrayList<>())
                .add(new Measurement(
                        base, name, value, kind.length() == 2 ? record.path(kind) : Json.NODES.missingNode()));
        baseNames.add(base);
    }

    /** A base name that the whole pack shares is the device's, so it is no part of the channels' names. */
    private void sample(double time, List<Measurement> measurements) {
        rows.begin();
        rows.text(rows.root(Section.TAGS).child("bn"), measurements.get(0).base);
        for (Measurement each : measurements) {
            Field field = rows.root(Section.BODY)
                    .child(baseNames.size() == 1 && !each.name.isEmpty() ? each.name : each.base + each.name);
            if (each.word.isMissingNode()) {
                rows.number(field, each.value);
            } else if (each.word.isBoolean() || !field.isChannel()) {
                rows.text(field, each.word.asText());
            }
        }
        rows.time(time >= FIRST_ABSOLUTE_TIME ? Times.epoch(time) : null);
        rows.end();
    }

    private double number(JsonNode record, String label) {
        String text = record.has(label) ? Names.trim(record.path(label).asText()) : "0";
        double value = Numbers.plain(text);
        if (record.path(label).isContainerNode() || (Double.isNaN(value) && !rows.missing.is(text))) {
            throw new BadInput("the SenML field '" + label + "' is not a number: " + SafeText.quoted(text));
        }
        return value;
    }
}
