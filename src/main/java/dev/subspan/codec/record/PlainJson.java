package dev.subspan.codec.record;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.subspan.codec.record.Field.Section;
import dev.subspan.codec.text.Limits;
import dev.subspan.codec.text.PlainNumber;
import dev.subspan.codec.text.Role;
import dev.subspan.codec.text.Times;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A short cut for the JSON that most records are: one sample of numbers, nulls and ASCII text without escapes. It
 * expects each name to follow the one that it followed last time. Each method returns false at anything else, and
 * {@link JsonForm} then reads the whole record with Jackson, so this class never has to judge or explain a fault.
 */
final class PlainJson {

    private static final int DEEPEST = 8;

    private final RowBuilder rows;
    private final PlainNumber plain = new PlainNumber();
    private byte[] bytes = {};
    private int at;
    private int to;

    PlainJson(RowBuilder rows) {
        this.rows = rows;
    }

    boolean read(byte[] record, int from, int end) {
        bytes = record;
        at = from;
        to = end;
        rows.begin();
        boolean read = take('{') ? members(rows.root(Section.BODY), 0) : take('[') && values();
        skipSpaces();
        if (read && at == to) {
            rows.end();
            return true;
        }
        return false;
    }

    private boolean members(Field parent, int depth) {
        Field field = null;
        do {
            field = take('"') ? name(parent, field) : null;
            if (field == null
                    || field.hasConvention
                    || !take(':')
                    || !(depth == 0 ? part(field) : value(field, depth))) {
                return false;
            }
        } while (take(','));
        return take('}');
    }

    private boolean part(Field field) {
        if (!field.path.equals("values")) {
            return value(field, 0);
        } else if (field.quoted.length != "values\"".length()) {
            return false;
        } else if (take('[')) {
            return values();
        } else if (!take('{')) {
            return false;
        }
        rows.openChannels(false);
        boolean read = members(rows.root(Section.VALUES), 1);
        rows.seal();
        return read;
    }

    private boolean values() {
        rows.openChannels(true);
        do {
            skipSpaces();
            double value = number();
            if (Double.isNaN(value) && !takeNull()) {
                return false;
            }
            rows.next(value);
        } while (take(','));
        rows.seal();
        return take(']');
    }

    private boolean value(Field field, int depth) {
        skipSpaces();
        int start = at;
        double value = number();
        if (!Double.isNaN(value)) {
            if (field.isChannel()) {
                rows.number(field, value);
            } else if (field.role == Role.TIME
                    && at - start < 16
                    && Times.isRecent(value)
                    && rows.times.takesEpochs()) {
                rows.time(field, Times.epoch(value));
            } else {
                rows.text(field, new String(bytes, start, at - start, ISO_8859_1));
            }
        } else if (take('"')) {
            String text = text();
            if (text == null) {
                return false;
            }
            rows.text(field, text);
        } else if (takeNull()) {
            rows.number(field, Double.NaN);
        } else {
            return depth < DEEPEST && take('{') && members(field, depth + 1);
        }
        return true;
    }

    /** After an opening quote. */
    private @Nullable Field name(Field parent, @Nullable Field previous) {
        Field expected = previous == null ? parent.firstChild : previous.nextSibling;
        if (expected != null) {
            byte[] quoted = expected.quoted;
            if (to - at >= quoted.length && Arrays.equals(bytes, at, at + quoted.length, quoted, 0, quoted.length)) {
                at += quoted.length;
                return expected.visit();
            }
        }
        int start = at;
        String name = text();
        if (name == null || name.length() > Limits.NAME_LENGTH) {
            return null;
        }
        Field field = parent.child(name);
        field.quoted = field.quoted.length > 0 ? field.quoted : Arrays.copyOfRange(bytes, start, at);
        if (previous == null) {
            parent.firstChild = field;
        } else {
            previous.nextSibling = field;
        }
        return field;
    }

    /** After an opening quote. */
    private @Nullable String text() {
        int start = at;
        while (at < to && bytes[at] >= ' ' && bytes[at] != '"' && bytes[at] != '\\') {
            at++;
        }
        return at < to && bytes[at] == '"' ? new String(bytes, start, at++ - start, ISO_8859_1) : null;
    }

    /** Takes a number in JSON's own spelling, or nothing. */
    private double number() {
        double value = plain.read(bytes, at, to, '.');
        if (Double.isNaN(value)) {
            return value;
        }
        int first = bytes[at] == '-' ? at + 1 : at;
        int end = plain.end();
        if (bytes[first] == '.'
                || bytes[end - 1] == '.'
                || (bytes[first] == '0' && end > first + 1 && bytes[first + 1] != '.')) {
            return Double.NaN;
        }
        at = end;
        // To Jackson, -0 is the whole number 0.
        return end == first + 1 ? value + 0.0 : value;
    }

    private boolean takeNull() {
        boolean found = to - at >= 4
                && bytes[at] == 'n'
                && bytes[at + 1] == 'u'
                && bytes[at + 2] == 'l'
                && bytes[at + 3] == 'l';
        at += found ? 4 : 0;
        return found;
    }

    private boolean take(char expected) {
        skipSpaces();
        boolean found = at < to && bytes[at] == expected;
        at += found ? 1 : 0;
        return found;
    }

    private void skipSpaces() {
        while (at < to && bytes[at] == ' ') {
            at++;
        }
    }
}
