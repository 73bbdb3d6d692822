package dev.subspan.codec.record;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.subspan.codec.record.Field.Section;
import dev.subspan.codec.text.BadInput;
import dev.subspan.codec.text.Limits;
import dev.subspan.codec.text.Numbers;
import dev.subspan.codec.text.Role;
import dev.subspan.codec.text.SafeText;
import dev.subspan.codec.text.Times;
import java.io.IOException;
import java.math.BigInteger;
import java.util.List;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.LogicalType;
import org.apache.avro.LogicalTypes;
import org.apache.avro.Schema;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.DecoderFactory;

/** An Avro datum. It walks the schema rather than building the datum, so a length that a record merely claims allocates nothing. */
final class AvroForm {

    private static final int LONGEST_DECIMAL = 64;

    private final RowBuilder rows;

    private BinaryDecoder in = DecoderFactory.get().binaryDecoder(new byte[0], null);
    private long valuesLeft;

    AvroForm(RowBuilder rows) {
        this.rows = rows;
    }

    void read(Schema schema, String id, byte[] bytes, int from, int to) {
        in = DecoderFactory.get().binaryDecoder(bytes, from, to - from, in);
        valuesLeft = 2L * rows.maxChannels + 100;
        try {
            rows.begin();
            sample(branch(schema));
            if (!in.isEnd()) {
                throw new IOException("bytes are left over");
            }
        } catch (IOException | AvroRuntimeException | UnsupportedOperationException e) {
            String why = e.getMessage() == null ? "it ends too soon" : SafeText.line(e.getMessage());
            throw new BadInput("the record does not fit Avro schema " + id + ": " + why);
        }
        rows.end();
    }

    private void sample(Schema schema) throws IOException {
        if (schema.getType() == Schema.Type.ARRAY) {
            positional(schema);
        } else if (schema.getType() != Schema.Type.RECORD) {
            value(schema, rows.root(Section.BODY), 0);
        } else {
            for (Schema.Field member : schema.getFields()) {
                member(member.name(), branch(member.schema()));
            }
        }
    }

    /** {@code values}, {@code fields} and {@code tags} mean what they do in JSON. */
    private void member(String name, Schema schema) throws IOException {
        boolean named = schema.getType() == Schema.Type.RECORD || schema.getType() == Schema.Type.MAP;
        boolean list = name.equals("values") && schema.getType() == Schema.Type.ARRAY;
        if (list && schema.getElementType().getType() == Schema.Type.RECORD) {
            rows.openReadings();
            value(schema, rows.root(Section.BODY).child(name), 1);
        } else if (list) {
            positional(schema);
        } else if (named && (name.equals("values") || name.equals("fields"))) {
            rows.openChannels(false);
            value(schema, rows.root(name.equals("values") ? Section.VALUES : Section.FIELDS), 1);
            rows.seal();
        } else if (named && name.equals("tags")) {
            value(schema, rows.root(Section.TAGS), 1);
        } else {
            value(schema, rows.root(Section.BODY).child(name), 1);
        }
    }

    private void positional(Schema array) throws IOException {
        rows.openChannels(true);
        for (long block = in.readArrayStart(); block > 0; block = in.arrayNext()) {
            for (long i = 0; i < block; i++) {
                switch (branch(array.getElementType()).getType()) {
                    case DOUBLE -> rows.next(in.readDouble());
                    case FLOAT -> rows.next(in.readFloat());
                    case INT, LONG -> rows.next((double) in.readLong());
                    case BOOLEAN -> rows.next(in.readBoolean() ? 1 : 0);
                    case NULL -> rows.next(Double.NaN);
                    case STRING -> rows.next(string());
                    default -> throw new BadInput("an array of values holds something other than numbers");
                }
            }
        }
        rows.seal();
    }

    private void value(Schema declared, Field field, int depth) throws IOException {
        if (depth > Limits.DEPTH) {
            throw new BadInput("Avro nested deeper than " + Limits.DEPTH + " levels");
        } else if (--valuesLeft < 0) {
            throw Limits.tooWide(rows.maxChannels);
        }
        Schema schema = branch(declared);
        switch (schema.getType()) {
            case DOUBLE -> rows.number(field, in.readDouble());
            case FLOAT -> rows.number(field, in.readFloat());
            case INT, LONG -> whole(schema, field, in.readLong());
            case BOOLEAN -> rows.flag(field, in.readBoolean());
            case STRING -> rows.text(field, string());
            case ENUM -> rows.text(field, pick(schema.getEnumSymbols()));
            case BYTES -> decimal(schema, field, bytes(in.readLong()));
            case FIXED -> decimal(schema, field, bytes(schema.getFixedSize()));
            case NULL, UNION -> rows.number(field, Double.NaN);
            case RECORD -> {
                for (Schema.Field member : schema.getFields()) {
                    value(member.schema(), field.child(member.name()), depth + 1);
                }
            }
            case ARRAY -> items(schema.getElementType(), field, depth + 1);
            case MAP -> entries(schema.getValueType(), field, depth + 1);
        }
    }

    private void items(Schema element, Field field, int depth) throws IOException {
        int index = 0;
        for (long block = in.readArrayStart(); block > 0; block = in.arrayNext()) {
            for (long i = 0; i < block; i++) {
                value(element, field.item(index++), depth);
            }
        }
    }

    private void entries(Schema element, Field field, int depth) throws IOException {
        for (long block = in.readMapStart(); block > 0; block = in.mapNext()) {
            for (long i = 0; i < block; i++) {
                value(element, field.child(string()), depth);
            }
        }
    }

    private void whole(Schema schema, Field field, long value) {
        LogicalType logical = schema.getLogicalType();
        if (logical != null && field.role != Role.CHOSEN) {
            // The other logical types of whole numbers are dates and times of day.
            rows.time(field, logical.getName().contains("timestamp") ? Times.parse(Long.toString(value)) : null);
        } else if (field.isChannel()) {
            rows.number(field, (double) value);
        } else {
            rows.text(field, Long.toString(value));
        }
    }

    private void decimal(Schema schema, Field field, byte[] digits) {
        if (schema.getLogicalType() instanceof LogicalTypes.Decimal decimal) {
            boolean sane = digits.length > 0 && digits.length <= LONGEST_DECIMAL;
            rows.number(field, sane ? Numbers.plain(new BigInteger(digits) + "e" + -decimal.getScale()) : Double.NaN);
        }
    }

    private Schema branch(Schema schema) throws IOException {
        return schema.getType() == Schema.Type.UNION ? pick(schema.getTypes()) : schema;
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
