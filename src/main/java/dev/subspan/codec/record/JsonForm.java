package dev.subspan.codec.record;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.subspan.codec.record.Field.Section;
import dev.subspan.codec.text.BadInput;
import dev.subspan.codec.text.Role;
import dev.subspan.codec.text.Times;
import java.io.IOException;

/** JSON: the contract's form, bare arrays, flat and nested objects, Telegraf, Connect's envelope, and batches. */
final class JsonForm implements Form {

    private final RowBuilder rows;
    private final SenmlForm senml;
    private final PlainJson plain;
    private final ConnectSchema schema = new ConnectSchema();
    private byte[] bytes = {};
    private int from;
    private int to;

    JsonForm(RowBuilder rows) {
        this.rows = rows;
        senml = new SenmlForm(rows);
        plain = new PlainJson(rows);
    }

    @Override
    public String name() {
        return "JSON";
    }

    @Override
    public void read(byte[] record, int start, int end) throws IOException {
        if (rows.wantsPieces || !plain.read(record, start, end)) {
            rows.beginRecord();
            readInFull(record, start, end);
        }
    }

    void readInFull(byte[] record, int start, int end) throws IOException {
        bytes = record;
        from = start;
        to = end;
        try (JsonParser json = Json.FACTORY.createParser(record, start, end - start)) {
            for (JsonToken token = json.nextToken(); token != null; token = json.nextToken()) {
                if (token == JsonToken.START_OBJECT) {
                    object(json);
                } else if (token == JsonToken.START_ARRAY) {
                    array(json);
                } else {
                    throw new BadInput("expected a JSON object or array, but found a lone value");
                }
            }
        }
    }

    /** One sample's values, a batch of samples, or a SenML pack. */
    private void array(JsonParser json) throws IOException {
        JsonToken first = json.nextToken();
        if (!first.isStructStart()) {
            positional(json);
        } else if (first == JsonToken.START_OBJECT && isSenml(json)) {
            senml.pack(json);
        } else {
            batch(json);
        }
    }

    private void batch(JsonParser json) throws IOException {
        for (JsonToken token = json.currentToken(); token != JsonToken.END_ARRAY; token = json.nextToken()) {
            if (token == JsonToken.START_OBJECT) {
                object(json);
            } else if (token == JsonToken.START_ARRAY) {
                json.nextToken();
                positional(json);
            } else {
                throw new BadInput("a batch holds a lone value among its samples");
            }
        }
    }

    private void positional(JsonParser json) throws IOException {
        rows.begin();
        values(json);
        rows.end();
    }

    /** From an array's first element to its end. */
    private void values(JsonParser json) throws IOException {
        rows.openChannels(true);
        for (JsonToken token = json.currentToken(); token != JsonToken.END_ARRAY; token = json.nextToken()) {
            if (token.isNumeric()) {
                rows.next(json.getDoubleValue());
            } else if (token == JsonToken.VALUE_NULL) {
                rows.next(Double.NaN);
            } else if (token.isBoolean()) {
                rows.next(token == JsonToken.VALUE_TRUE ? 1 : 0);
            } else if (token == JsonToken.VALUE_STRING) {
                rows.next(json.getText());
            } else {
                throw new BadInput("an array of values holds an object or an array");
            }
        }
        rows.seal();
    }

    private void object(JsonParser json) throws IOException {
        rows.begin();
        schema.clear();
        if (body(json)) {
            rows.end();
        }
    }

    /** The members of a sample or of its envelope. Returns false if it was a batch, whose samples are done. */
    private boolean body(JsonParser json) throws IOException {
        Field root = rows.root(Section.BODY);
        for (String name = json.nextFieldName(); name != null; name = json.nextFieldName()) {
            if (!json.nextToken().isStructStart()) {
                if (name.equals("values")) {
                    throw new BadInput("'values' must be an array or an object of numbers");
                } else if (json.currentToken() != JsonToken.VALUE_NULL || !name.equals("schema")) {
                    value(json, root.child(name));
                }
            } else if (!part(json, name, root)) {
                while (json.nextFieldName() != null) {
                    json.nextToken();
                    json.skipChildren();
                }
                return false;
            }
        }
        return true;
    }

    private boolean part(JsonParser json, String name, Field root) throws IOException {
        boolean object = json.currentToken() == JsonToken.START_OBJECT;
        if (object && name.equals("payload")) {
            return body(json);
        } else if (object && name.equals("schema")) {
            schema.read(json);
        } else if (object && name.equals("tags")) {
            members(json, rows.root(Section.TAGS));
        } else if (object && (name.equals("values") || name.equals("fields"))) {
            rows.openChannels(false);
            members(json, rows.root(name.equals("values") ? Section.VALUES : Section.FIELDS));
            rows.seal();
        } else if (object) {
            members(json, root.child(name));
        } else if (json.nextToken() == JsonToken.START_OBJECT && name.equals("metrics") && isMetric(json)) {
            batch(json);
            return false;
        } else if (name.equals("values") && json.currentToken() == JsonToken.START_OBJECT) {
            rows.openReadings();
            items(json, root.child(name));
        } else if (name.equals("values")
                || (name.equals("payload") && !json.currentToken().isStructStart())) {
            values(json);
        } else {
            items(json, root.child(name));
        }
        return true;
    }

    private void members(JsonParser json, Field parent) throws IOException {
        for (String name = json.nextFieldName(); name != null; name = json.nextFieldName()) {
            json.nextToken();
            value(json, parent.child(name));
        }
    }

    private void items(JsonParser json, Field parent) throws IOException {
        for (int index = 0; json.currentToken() != JsonToken.END_ARRAY; json.nextToken()) {
            value(json, parent.item(index++));
        }
    }

    private void value(JsonParser json, Field field) throws IOException {
        JsonToken token = json.currentToken();
        if (token == JsonToken.START_OBJECT) {
            members(json, field);
        } else if (token == JsonToken.START_ARRAY) {
            json.nextToken();
            items(json, field);
        } else if (schema.read(json, field, rows)) {
            return;
        } else if (token.isNumeric() && field.isChannel()) {
            rows.number(field, json.getDoubleValue());
        } else if (token == JsonToken.VALUE_NUMBER_INT
                && field.role == Role.TIME
                && json.getTextLength() < 16
                && rows.times.takesEpochs()
                && !rows.wantsPieces) {
            rows.time(field, Times.epoch((double) json.getLongValue()));
        } else if (token == JsonToken.VALUE_NULL) {
            rows.number(field, Double.NaN);
        } else if (token.isBoolean()) {
            rows.flag(field, token == JsonToken.VALUE_TRUE);
        } else {
            rows.text(field, json.getText());
        }
    }

    private boolean isSenml(JsonParser json) throws IOException {
        try (JsonParser ahead = lookAhead(json)) {
            return SenmlForm.isRecord(ahead);
        }
    }

    private boolean isMetric(JsonParser json) throws IOException {
        try (JsonParser ahead = lookAhead(json)) {
            for (String name = ahead.nextFieldName(); name != null; name = ahead.nextFieldName()) {
                if (ahead.nextToken() == JsonToken.START_OBJECT && name.equals("fields")) {
                    return true;
                }
                ahead.skipChildren();
            }
            return false;
        }
    }

    /** A second parser, at the start of the object where this one stands. */
    private JsonParser lookAhead(JsonParser json) throws IOException {
        int start = from + (int) json.currentTokenLocation().getByteOffset();
        JsonParser ahead = Json.FACTORY.createParser(bytes, start, to - start);
        ahead.nextToken();
        return ahead;
    }
}
