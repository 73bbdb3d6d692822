package dev.subspan.codec.record;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;

/** JSON: one record's values, one after another. */
final class JsonForm implements Form {

    private final RowBuilder rows;
    private final PlainJson plain;
    private final TreeReader trees;
    private final boolean onlySenml;

    JsonForm(RowBuilder rows, boolean onlySenml) {
        this.rows = rows;
        this.onlySenml = onlySenml;
        plain = new PlainJson(rows);
        trees = new TreeReader(rows);
    }

    @Override
    public String name() {
        return onlySenml ? "SenML" : "JSON";
    }

    @Override
    public void read(byte[] record, int start, int end) throws IOException {
        if (onlySenml || rows.wantsPieces || !plain.read(record, start, end)) {
            rows.beginRecord();
            readInFull(record, start, end);
        }
    }

    void readInFull(byte[] record, int start, int end) throws IOException {
        try (JsonParser json = Json.FACTORY.createParser(record, start, end - start)) {
            while (json.nextToken() != null) {
                read(Json.tree(json, Integer.MAX_VALUE));
            }
        }
    }

    void read(JsonNode value) {
        if (onlySenml || Senml.isRecord(value.path(0))) {
            new Senml(rows).read(value);
        } else {
            trees.json(value);
        }
    }
}
