package dev.subspan.codec.record;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.subspan.codec.record.Field.Section;
import dev.subspan.codec.text.BadInput;
import dev.subspan.codec.text.Limits;
import dev.subspan.codec.text.Names;
import dev.subspan.codec.text.Numbers;
import dev.subspan.codec.text.SafeText;
import dev.subspan.codec.text.Times;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** SenML JSON (RFC 8428). The records of a pack that share a time make one sample. */
public final class SenmlForm implements Form {

    private static final int VERSION = 10;
    private static final double FIRST_ABSOLUTE_TIME = 1 << 28;
    private static final Set<String> BASE_LABELS = Set.of("bn", "bt", "bu", "bv", "bs", "bver");
    private static final Set<String> LABELS = Set.of("n", "u", "v", "vs", "vb", "vd", "s", "t", "ut");

    private record Measurement(
            String base,
            String name,
            double time,
            double value,
            @Nullable String text,
            boolean flag) {}

    private final RowBuilder rows;
    private String baseName = "";
    private double baseTime;
    private double baseValue;
    private double baseSum;

    SenmlForm(RowBuilder rows) {
        this.rows = rows;
    }

    /** Whether the object where the parser stands can start a pack: it has a name, and SenML's labels lead. */
    public static boolean isRecord(JsonParser json) throws IOException {
        boolean named = false;
        boolean based = false;
        boolean valued = false;
        boolean foreign = false;
        for (String label = json.nextFieldName(); label != null; label = json.nextFieldName()) {
            boolean text = json.nextToken() == JsonToken.VALUE_STRING;
            named |= text && label.equals("n");
            based |= (text && label.equals("bn")) || label.equals("bver") || label.equals("bt");
            valued |= LABELS.contains(label) && (label.startsWith("v") || label.equals("s"));
            foreign |= !LABELS.contains(label) && !BASE_LABELS.contains(label);
            json.skipChildren();
        }
        return foreign ? (named || based) && valued : named || based;
    }

    @Override
    public String name() {
        return "SenML";
    }

    @Override
    public void read(byte[] bytes, int from, int to) throws IOException {
        try (JsonParser json = Json.FACTORY.createParser(bytes, from, to - from)) {
            while (json.nextToken() != null) {
                if (json.currentToken() != JsonToken.START_ARRAY) {
                    throw new BadInput("a SenML pack is a JSON array");
                }
                json.nextToken();
                pack(json);
            }
        }
    }

    /** From a pack's first record to its end. */
    void pack(JsonParser json) throws IOException {
        baseName = "";
        baseTime = 0;
        baseValue = 0;
        baseSum = 0;
        Map<Double, List<Measurement>> byTime = new LinkedHashMap<>();
        Set<String> bases = new HashSet<>();
        for (int count = 0; json.currentToken() != JsonToken.END_ARRAY; json.nextToken()) {
            if (json.currentToken() != JsonToken.START_OBJECT) {
                throw new BadInput("a SenML record is a JSON object");
            } else if (++count > Math.max(rows.maxChannels, Limits.SAMPLES_IN_RECORD)) {
                throw Limits.tooWide(rows.maxChannels);
            }
            Measurement measurement = measurement(json);
            if (measurement != null) {
                byTime.computeIfAbsent(measurement.time, time -> new ArrayList<>())
                        .add(measurement);
                bases.add(measurement.base);
            }
        }
        byTime.forEach((time, measurements) -> sample(time, measurements, bases.size() == 1));
    }

    /** A base name that the whole pack shares is the device's, so it is no part of the channels' names. */
    private void sample(double time, List<Measurement> measurements, boolean oneBase) {
        rows.begin();
        Field root = rows.root(Section.BODY);
        rows.text(rows.root(Section.TAGS).child("bn"), measurements.get(0).base);
        for (Measurement each : measurements) {
            Field field = root.child(oneBase && !each.name.isEmpty() ? each.name : each.base + each.name);
            if (each.text == null) {
                rows.number(field, each.value);
            } else if (each.flag) {
                rows.flag(field, each.text.equals("true"));
            } else if (!field.isChannel()) {
                rows.text(field, each.text);
            }
        }
        rows.time(time >= FIRST_ABSOLUTE_TIME ? Times.epoch(time) : null);
        rows.end();
    }

    /** Null for a record that only sets base fields. */
    private @Nullable Measurement measurement(JsonParser json) throws IOException {
        String name = "";
        String text = null;
        boolean flag = false;
        double time = 0;
        Double value = null;
        Double sum = null;
        for (String label = json.nextFieldName(); label != null; label = json.nextFieldName()) {
            json.nextToken();
            switch (label) {
                case "bn" -> baseName = Limits.name(json.getValueAsString(""));
                case "bt" -> baseTime = number(json, label);
                case "bv" -> baseValue = number(json, label);
                case "bs" -> baseSum = number(json, label);
                case "n" -> name = Limits.name(json.getValueAsString(""));
                case "t" -> time = number(json, label);
                case "v" -> value = rows.missing.filter(number(json, label));
                case "s" -> sum = number(json, label);
                case "vs", "vb", "vd" -> {
                    text = json.getValueAsString("");
                    flag = label.equals("vb");
                }
                default -> checkUnderstood(json, label);
            }
            json.skipChildren();
        }
        if (value == null && sum == null && text == null && name.isEmpty()) {
            return null;
        } else if (name.isEmpty() && baseName.isEmpty()) {
            throw new BadInput("a SenML record has no name");
        }
        double number = value != null ? baseValue + value : sum != null ? baseSum + sum : Double.NaN;
        return new Measurement(baseName, name, baseTime + time, number, text, flag);
    }

    private void checkUnderstood(JsonParser json, String label) throws IOException {
        if (label.endsWith("_")) {
            throw new BadInput("the SenML field " + SafeText.quoted(label) + " must be understood, and is not");
        } else if (label.equals("bver") && number(json, label) > VERSION) {
            throw new BadInput("the SenML version is above " + VERSION);
        }
    }

    private double number(JsonParser json, String label) throws IOException {
        if (json.currentToken().isNumeric()) {
            return json.getDoubleValue();
        }
        String text = Names.trim(json.getText());
        double value = Numbers.plain(text);
        if (Double.isNaN(value) && !rows.missing.is(text)) {
            throw new BadInput("the SenML field '" + label + "' is not a number: " + SafeText.quoted(text));
        }
        return value;
    }
}
