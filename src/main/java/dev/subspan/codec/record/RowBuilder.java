package dev.subspan.codec.record;

import dev.subspan.codec.text.BadInput;
import dev.subspan.codec.text.FieldRules;
import dev.subspan.codec.text.Limits;
import dev.subspan.codec.text.Missing;
import dev.subspan.codec.text.Names;
import dev.subspan.codec.text.Numbers;
import dev.subspan.codec.text.Role;
import dev.subspan.codec.text.SafeText;
import dev.subspan.codec.text.Times;
import dev.subspan.config.InputSettings;
import dev.subspan.config.Settings;
import dev.subspan.engine.Reading;
import dev.subspan.engine.Sample;
import dev.subspan.engine.TrackPoint;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Gathers a record's fields into rows. Every form feeds it, so all forms treat names and values alike. */
final class RowBuilder {

    final Missing missing;
    final int maxChannels;

    private final FieldTree tree;
    private final Layout.Cache layouts = new Layout.Cache();
    private final Consumer<String> leftOut;
    private final @Nullable String[] stream;
    private final List<Row> rows = new ArrayList<>();
    private Field[] fields = new Field[64];
    private double[] values = new double[64];
    private int count;
    private boolean positional;
    private boolean sealed;
    private @Nullable String id;
    private @Nullable Long time;
    private @Nullable String label;
    private @Nullable String frame;
    private @Nullable String track;

    RowBuilder(Settings settings, Consumer<String> leftOut) {
        FieldRules rules = new FieldRules(settings);
        this.leftOut = leftOut;
        missing = new Missing(settings.get(InputSettings.MISSING));
        maxChannels = settings.get(InputSettings.MAX_CHANNELS);
        tree = new FieldTree(rules, maxChannels, settings.get(InputSettings.MAX_RECORD_BYTES));
        stream = new String[rules.streamParts()];
    }

    Field root(Field.Section section) {
        return tree.root(section);
    }

    void beginRecord() {
        rows.clear();
        tree.beginRecord();
    }

    List<Row> endRecord() {
        if (rows.isEmpty()) {
            throw new BadInput("the record holds no sample");
        }

        return rows.size() == 1 ? List.of(rows.get(0)) : List.copyOf(rows);
    }

    void begin() {
        if (tree.beginSample()) {
            // One field would keep the whole of the old tree alive.
            fields = new Field[values.length];
        }
        count = 0;
        positional = false;
        sealed = false;
        id = null;
        time = null;
        label = null;
        frame = null;
        track = null;
        Arrays.fill(stream, null);
    }

    /** What follows, until {@link #seal}, is all the channels: numbers beside it are about the sample, not in it. */
    void openChannels(boolean byPosition) {
        if (sealed) {
            throw new BadInput("the sample has more than one 'values' or 'fields'");
        }
        count = 0;
        positional = byPosition;
    }

    void seal() {
        sealed = true;
    }

    /** The next value of a sample whose channels have no names. */
    void next(double value) {
        if (count == values.length || count == maxChannels) {
            makeRoom();
        }
        double kept = missing.filter(value);
        if (Double.isInfinite(kept)) {
            String which = positional ? "value " + (count + 1) : "the field " + SafeText.quoted(fields[count].path);
            throw new BadInput(which + " is infinite");
        }
        values[count++] = kept;
    }

    /** The same, in quotes. */
    void next(String text) {
        boolean absent = missing.is(text);
        double value = absent ? Double.NaN : Numbers.plain(Names.trim(text));
        if (Double.isNaN(value) && !absent) {
            throw new BadInput("value " + (count + 1) + " is not a number: " + SafeText.quoted(text));
        }
        next(value);
    }

    /** A number, or NaN for null. Give text instead where the field is not a channel and the digits matter. */
    void number(Field field, double value) {
        if (field.isChannel() || (field.role == Role.TIME_OR_CHANNEL && !Times.isRecent(value))) {
            channel(field, value);
        } else if (!Double.isNaN(value)) {
            text(field, Numbers.isWhole(value) ? Long.toString((long) value) : Double.toString(value));
        }
    }

    void flag(Field field, boolean value) {
        if (field.role == Role.CHOSEN) {
            channel(field, value ? 1 : 0);
        } else {
            text(field, Boolean.toString(value));
        }
    }

    void text(Field field, String text) {
        switch (field.role) {
            case CHANNEL, CHOSEN, TIME_OR_CHANNEL -> channelText(field, Names.trim(text));
            case ID -> id = Limits.name(text);
            case TIME -> time(field, Times.parse(Names.trim(text)));
            case LABEL -> label = Limits.name(Names.trim(text));
            case STREAM -> stream[field.streamPart] = Limits.name(Names.trim(text));
            case FRAME -> frame = Names.trim(text);
            case TRACK -> track = Limits.name(Names.trim(text));
            case BOOKKEEPING -> report(field);
            case EXCLUDED -> {}
        }
    }

    /** The time that the form itself gives, which a time field overrules. */
    void time(@Nullable Long millis) {
        time = time == null ? millis : time;
    }

    /** A time in a field. Of several, the first counts, unless a later one is the contract's. */
    void time(Field field, @Nullable Long millis) {
        if (millis != null && (time == null || field.path.equals("timestamp"))) {
            time = millis;
        }
        report(field);
    }

    void end() {
        if (count == 0) {
            throw new BadInput("the sample holds no numbers");
        }
        Layout layout = positional ? null : layouts.of(fields, count);
        if (layout != null && frame != null && track != null && layout.x >= 0 && layout.y >= 0) {
            add(new TrackPoint(id, time, Tracks.frame(frame), Tracks.name(track), values[layout.x], values[layout.y]));
        } else {
            add(new Sample(id, time, layout == null ? null : layout.names, Arrays.copyOf(values, count)));
        }
    }

    void add(Reading reading) {
        if (rows.size() == Limits.SAMPLES_IN_RECORD) {
            throw new BadInput("more than " + Limits.SAMPLES_IN_RECORD + " samples in one record");
        }
        rows.add(new Row(reading, stream.length == 0 ? null : streamName(), label));
    }

    private void channelText(Field field, String text) {
        double value = Numbers.plain(text);
        if (missing.is(text)) {
            // Empty text says nothing of the field's type, and an absent channel is missing anyway.
            if (field.role == Role.CHOSEN || !text.isEmpty()) {
                channel(field, Double.NaN);
            }
        } else if (field.role == Role.TIME_OR_CHANNEL && (Double.isNaN(value) || Times.isRecent(value))) {
            time(field, Times.parse(text));
        } else if (!Double.isNaN(value)) {
            channel(field, value);
        } else if (field.role == Role.CHOSEN) {
            throw new BadInput(
                    "the field " + SafeText.quoted(field.path) + " is not a number: " + SafeText.quoted(text));
        } else {
            report(field);
        }
    }

    private void channel(Field field, double value) {
        if (!sealed) {
            if (count == values.length) {
                makeRoom();
            }
            fields[count] = field;
            next(value);
        }
    }

    private void makeRoom() {
        if (count >= maxChannels) {
            throw Limits.tooWide(maxChannels);
        }
        fields = Arrays.copyOf(fields, 2 * count);
        values = Arrays.copyOf(values, 2 * count);
    }

    private void report(Field field) {
        if (!field.reported) {
            field.reported = true;
            leftOut.accept(field.path);
        }
    }

    private @Nullable String streamName() {
        StringJoiner name = new StringJoiner("/");
        for (String part : stream) {
            if (part != null && !part.isEmpty()) {
                name.add(part);
            }
        }
        return name.length() == 0 ? null : name.toString();
    }
}
