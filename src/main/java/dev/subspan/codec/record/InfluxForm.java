package dev.subspan.codec.record;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.subspan.codec.record.Field.Section;
import dev.subspan.codec.text.BadInput;
import dev.subspan.codec.text.Cells;
import dev.subspan.codec.text.Numbers;
import dev.subspan.codec.text.PlainNumber;
import dev.subspan.codec.text.Role;
import dev.subspan.codec.text.SafeText;
import dev.subspan.codec.text.Times;
import java.util.Set;

/** InfluxDB line protocol: {@code measurement,tag=text field=1.5,count=3i,ok=t,note="text" time}, a sample a line. */
public final class InfluxForm implements Form {

    private static final Set<String> TRUE = Set.of("t", "T", "true", "True", "TRUE");
    private static final Set<String> FALSE = Set.of("f", "F", "false", "False", "FALSE");

    private final RowBuilder rows;
    private final PlainNumber plain = new PlainNumber();
    private byte[] bytes = {};
    private int at;
    private int to;

    InfluxForm(RowBuilder rows) {
        this.rows = rows;
    }

    /** Whether the first line that is not a comment has a word, a space, and then {@code key=}. */
    public static boolean recognises(byte[] bytes, int from, int to) {
        int at = from;
        while (at < to && (bytes[at] == '#' || isSpace(bytes[at]))) {
            at = bytes[at] == '#' ? Form.lineEnd(bytes, at, to) : at + 1;
        }
        int spaces = 0;
        for (; at < to && !isLineEnd(bytes[at]); at++) {
            if (bytes[at] == '\\') {
                at++;
            } else if (bytes[at] == ' ') {
                spaces += bytes[at - 1] == ' ' ? 0 : 1;
            } else if (spaces > 0 && (bytes[at] == '=' || bytes[at] == ',')) {
                return spaces == 1 && bytes[at] == '=' && bytes[at - 1] != ' ';
            }
        }
        return false;
    }

    @Override
    public String name() {
        return "line protocol";
    }

    @Override
    public void read(byte[] record, int from, int end) {
        bytes = record;
        at = from;
        to = end;
        while (at < to) {
            if (bytes[at] == '#') {
                at = Form.lineEnd(bytes, at, to);
            } else if (isSpace(bytes[at])) {
                at++;
            } else {
                line();
            }
        }
    }

    private void line() {
        rows.begin();
        Field tags = rows.root(Section.TAGS);
        String measurement = word(false);
        // Telegraf's JSON calls it "name"; either word picks it as the stream's name.
        Field line = rows.root(Section.MEASUREMENT);
        rows.text(line.child("measurement"), measurement);
        Field alias = line.child("name");
        if (alias.role != Role.BOOKKEEPING && alias.role != Role.EXCLUDED) {
            rows.text(alias, measurement);
        }
        while (take(',')) {
            Field tag = tags.child(key("tag"));
            rows.text(tag, word(false));
        }
        skipSpaces();
        Field fields = rows.root(Section.FIELDS);
        do {
            value(fields.child(key("field")));
        } while (take(','));
        skipSpaces();
        String time = word(false);
        skipSpaces();
        if (at < to && !isLineEnd(bytes[at])) {
            throw bad("there is more after the time");
        } else if (!time.isEmpty()) {
            if (!Numbers.isWhole(Numbers.plain(time))) {
                throw bad("the time is not a whole number: " + SafeText.quoted(time));
            }
            rows.time(Times.parse(time));
        }
        rows.end();
    }

    private String key(String kind) {
        String key = word(true);
        if (key.isEmpty() || !take('=')) {
            throw bad("expected a " + kind + " as key=value, but found " + SafeText.quoted(key));
        }
        return key;
    }

    private void value(Field field) {
        if (take('"')) {
            rows.text(field, string());
            if (!endsWord(at)) {
                throw bad("there is more after the quotes of " + SafeText.quoted(field.path));
            }
            return;
        }
        double number = plain.read(bytes, at, to, '.');
        if (field.isChannel() && !Double.isNaN(number) && endsWord(plain.end())) {
            at = plain.end();
            rows.number(field, number);
            return;
        }
        int start = at;
        boolean whole = !Double.isNaN(plain.read(bytes, at, to, Cells.NO_MARK));
        String text = word(false);
        if (whole && plain.end() == at - 1 && (text.endsWith("i") || text.endsWith("u"))) {
            rows.text(field, new String(bytes, start, at - 1 - start, UTF_8));
        } else if (TRUE.contains(text) || FALSE.contains(text)) {
            rows.text(field, Boolean.toString(TRUE.contains(text)));
        } else if (!text.isEmpty() && (!Double.isNaN(Numbers.plain(text)) || rows.missing.is(text))) {
            rows.text(field, text);
        } else {
            throw bad("the field " + SafeText.quoted(field.path) + " is not a number: " + SafeText.quoted(text));
        }
    }

    /** Up to a comma, a space, the line's end or, in a key, an equals sign. A backslash escapes those. */
    private String word(boolean key) {
        int start = at;
        boolean escaped = false;
        for (; !endsWord(at) && !(key && bytes[at] == '='); at++) {
            if (bytes[at] == '\\' && at + 1 < to && !isLineEnd(bytes[at + 1])) {
                escaped = true;
                at++;
            }
        }
        String word = new String(bytes, start, at - start, UTF_8);
        return escaped ? word.replaceAll("\\\\([,= \\\\])", "$1") : word;
    }

    /** After an opening quote. A string may hold line ends. */
    private String string() {
        int start = at;
        while (at < to && bytes[at] != '"') {
            at += bytes[at] == '\\' ? 2 : 1;
        }
        if (at >= to) {
            throw bad("a quote is never closed");
        }
        String text = new String(bytes, start, at++ - start, UTF_8);
        return text.indexOf('\\') < 0 ? text : text.replaceAll("\\\\([\"\\\\])", "$1");
    }

    private boolean endsWord(int index) {
        return index >= to || bytes[index] == ',' || bytes[index] == ' ' || isLineEnd(bytes[index]);
    }

    private boolean take(char expected) {
        boolean found = at < to && bytes[at] == expected;
        at += found ? 1 : 0;
        return found;
    }

    private void skipSpaces() {
        while (at < to && bytes[at] == ' ') {
            at++;
        }
    }

    private static boolean isSpace(byte b) {
        return b == ' ' || b == '\t' || isLineEnd(b);
    }

    private static boolean isLineEnd(byte b) {
        return b == '\n' || b == '\r';
    }

    private static BadInput bad(String reason) {
        return new BadInput("not valid line protocol: " + reason);
    }
}
