package dev.subspan.codec.record;

import dev.subspan.codec.text.BadInput;
import dev.subspan.codec.text.Coordinates;
import dev.subspan.codec.text.FieldRules;
import dev.subspan.codec.text.Hint;
import dev.subspan.codec.text.Limits;
import dev.subspan.codec.text.Missing;
import dev.subspan.codec.text.Names;
import dev.subspan.codec.text.Numbers;
import dev.subspan.codec.text.Qualifiers;
import dev.subspan.codec.text.Role;
import dev.subspan.codec.text.SafeText;
import dev.subspan.codec.text.TimeReader;
import dev.subspan.codec.text.WrittenTime;
import dev.subspan.config.InputSettings;
import dev.subspan.config.Settings;
import dev.subspan.engine.Reading;
import dev.subspan.engine.Sample;
import dev.subspan.engine.TrackPoint;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Gathers a record's fields into rows. Every form feeds it, so all forms treat names and values alike. */
final class RowBuilder {

    private static final FieldValue.Place LONE_VALUE = FieldValue.Place.column("value", Role.CHANNEL, false);
    private static final Sample NO_NUMBERS = new Sample(null, null, List.of(), new double[0]);

    /** Whether rows get their {@link Row#pieces}. A row of text alone is then given too, as a sample of no values. */
    boolean wantsPieces;

    /** Whether the fields that follow lie around the sample. They may give its time or its stream, but no channel. */
    boolean inEnvelope;

    final Missing missing;
    final TimeReader times;
    final int maxChannels;
    final ScenePositions scenes;

    /** Whether {@code input.include} is set. */
    final boolean picks;

    private final FieldTree tree;
    private final Layout.Cache layouts = new Layout.Cache();
    private final BiConsumer<String, Role> leftOut;
    private final List<FieldValue> leaves = new ArrayList<>();
    private final @Nullable String[] stream;
    private final List<Row> rows = new ArrayList<>();
    private Field[] fields = new Field[64];
    private double[] values = new double[64];
    private int count;
    private boolean positional;
    private boolean sealed;
    private boolean keepsLeaves;
    private boolean listsReadings;

    private boolean skipped;
    private final SampleTime time;
    private @Nullable Qualifiers qualifiers;
    private @Nullable String id;

    private @Nullable String label;
    private @Nullable String frame;
    private @Nullable String track;

    RowBuilder(Settings settings, TimeReader times, BiConsumer<String, Role> leftOut) {
        this.times = times;
        FieldRules rules = new FieldRules(settings);
        this.leftOut = leftOut;
        time = new SampleTime(times, this::report);
        picks = !settings.get(InputSettings.INCLUDE).isEmpty();

        missing = new Missing(settings.get(InputSettings.MISSING));
        maxChannels = settings.get(InputSettings.MAX_CHANNELS);
        scenes = new ScenePositions(settings);
        tree = new FieldTree(rules, maxChannels, settings.get(InputSettings.MAX_RECORD_BYTES));
        stream = new String[rules.streamParts()];
    }

    Field root(Field.Section section) {
        return tree.root(section);
    }

    void beginRecord() {
        rows.clear();
        skipped = false;
        tree.beginRecord();
    }

    /** Says that the record is sound though it may hold no sample, as the deletion of a row does. */
    void skip() {
        skipped = true;
    }

    Decoded endRecord() {
        if (rows.isEmpty() && !skipped) {
            throw new BadInput("the record holds no sample");
        }

        return rows.isEmpty()
                ? new Decoded.Tombstone()
                : new Decoded.Readings(rows.size() == 1 ? List.of(rows.get(0)) : List.copyOf(rows));
    }

    void begin() {
        if (tree.beginSample()) {
            // One field would keep the whole of the old tree alive.
            fields = new Field[values.length];
        }
        count = 0;
        positional = false;
        sealed = false;
        keepsLeaves = wantsPieces;
        leaves.clear();
        listsReadings = false;
        inEnvelope = false;
        time.clear();
        qualifiers = null;
        id = null;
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

    /** What follows is a list of readings, each with its tag. */
    void openReadings() {
        keepsLeaves = true;
        listsReadings = true;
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
        if (field.isPlain && !keepsLeaves) {
            channel(field, value);
        } else {
            otherNumber(field, value);
        }
    }

    private void otherNumber(Field field, double value) {
        if (keepsLeaves) {
            keep(field, value, null);
        }
        if (field.qualifier.kind() == Qualifiers.Kind.QUALITY) {
            qualify(field, Numbers.text(value));
        }
        if (field.isChannel() || (field.role == Role.TIME_OR_CHANNEL && !times.isDate(field.path, value))) {
            channel(field, value);
        } else if (!Double.isNaN(value)) {
            assign(field, Numbers.text(value));
        }
    }

    void text(Field field, String text) {
        if (keepsLeaves) {
            String bare = Names.trim(text);
            boolean absent = missing.is(bare);
            keep(field, absent ? Double.NaN : numberIn(field, bare), absent && !bare.isEmpty() ? null : bare);
        }
        if (field.qualifier.kind() != Qualifiers.Kind.VALUE) {
            qualify(field, Names.trim(text));
        }
        assign(field, text);
    }

    private void qualify(Field field, String text) {
        qualifiers = qualifiers == null ? new Qualifiers() : qualifiers;
        qualifiers.add(field.qualifier, text);
    }

    /** An enum's symbol is one of several, and so no switch even if it is ON. */
    void symbol(Field field, String symbol) {
        if (field.role != Role.CHANNEL) {
            text(field, symbol);
            return;
        } else if (keepsLeaves) {
            keep(field, Double.NaN, symbol);
        }
        report(field, Role.CHANNEL);
    }

    private void keep(Field field, double number, @Nullable String text) {
        double kept = missing.filter(number);
        if (Double.isInfinite(kept) && text == null && field.place().hint == Hint.VALUE) {
            throw new BadInput("the field " + SafeText.quoted(field.path) + " is infinite");
        }
        WrittenTime serial =
                field.role == Role.TIME || field.role == Role.TIME_OR_CHANNEL ? times.serial(field.path, kept) : null;
        if (!inEnvelope && serial != null) {
            // As text without a zone, since a piece takes so small a number for seconds since a start.
            String written = TimeReader.wallClock((long) serial.local(true)).toString();
            leaves.add(new FieldValue(field.place(), Double.NaN, written));
        } else if (!inEnvelope) {
            leaves.add(new FieldValue(field.place(), Double.isFinite(kept) ? kept : Double.NaN, text));
        }
    }

    private void assign(Field field, String text) {
        switch (field.role) {
            case CHANNEL, CHOSEN, TIME_OR_CHANNEL -> channelText(field, Names.trim(text));
            case ID -> id = Limits.name(text);
            case TIME, OTHER_TIME -> time.offer(field, Names.trim(text));
            case LABEL -> label = Limits.name(Names.trim(text));
            case STREAM -> {
                // A tag may be called "name", as the measurement is.
                if (!field.isTag() || stream[field.streamPart] == null) {
                    stream[field.streamPart] = Limits.name(Names.trim(text));
                }
            }
            case FRAME -> frame = Names.trim(text);
            case TRACK -> track = Limits.name(Names.trim(text));
            case BOOKKEEPING, TAG -> {
                if (field.stampUnit > 0
                        || ((field.withinTime || field.calendarPart >= 0) && field.place().item == null)) {
                    time.offerPart(field, Names.trim(text));
                } else {
                    report(field, field.role);
                }
            }
            case EXCLUDED -> {}
        }
    }

    /** The time that the form itself gives, which only a field that is plainly the time overrules. */
    void time(@Nullable Long millis) {
        time.offer(millis);
    }

    /** A time in a field whose type says that it is one. */
    void time(Field field, @Nullable Long millis) {
        if (keepsLeaves && millis != null && millis >= Piece.EPOCH_FROM) {
            keep(field, Double.NaN, Instant.ofEpochMilli(millis).toString());
        }
        time.offer(field, millis);
    }

    void end() {
        Long at = time.settle();
        if (listsReadings) {
            endReadings();
            return;
        } else if (count == 0) {
            if (!wantsPieces) {
                throw new BadInput("the sample holds no numbers");
            }
            add(NO_NUMBERS);
            return;
        }
        if (qualifiers != null && !positional) {
            qualifiers.apply(i -> fields[i].qualifier, values, count);
        }
        Layout layout = positional ? null : layouts.of(fields, count);
        if (layout != null && frame != null && track != null && layout.x >= 0 && layout.y >= 0) {
            add(new TrackPoint(id, at, Tracks.frame(frame), Tracks.name(track), values[layout.x], values[layout.y]));
        } else {
            var sample = new Sample(id, at, layout == null ? null : layout.names, Arrays.copyOf(values, count));
            add(scenes.of(sample, track, stream.length == 0 ? null : streamName()));
        }
    }

    void add(Reading reading) {
        if (wantsPieces && positional && count == 1) {
            leaves.removeIf(leaf -> leaf.text() == null);
            leaves.add(new FieldValue(LONE_VALUE, values[0], null));
        }
        add(reading, wantsPieces && (!positional || count == 1) && reading instanceof Sample ? pieces() : List.of());
    }

    private List<Piece> pieces() {
        Long at = time.settle();
        return Pieces.of(leaves, at == null || at < Piece.EPOCH_FROM ? Double.NaN : (double) at, times::read);
    }

    private void endReadings() {
        List<Piece> pieces = pieces();
        if (pieces.stream().noneMatch(Piece::listed)) {
            throw new BadInput("an array of values holds an object or an array, and no tag or time names it");
        }
        for (Sample sample : ListedSamples.of(pieces, id, time.settle(), tree.rules)) {
            add(sample, wantsPieces ? pieces : List.of());
            pieces = List.of();
        }
        skip();
    }

    void add(Reading reading, List<Piece> pieces) {
        if (rows.size() == Limits.SAMPLES_IN_RECORD) {
            throw new BadInput("more than " + Limits.SAMPLES_IN_RECORD + " samples in one record");
        }
        rows.add(new Row(reading, stream.length == 0 ? null : streamName(), label, pieces));
    }

    /** NaN for text that is no number, in digits or in words. */
    private static double numberIn(Field field, String text) {
        double value = Numbers.plain(text);
        if (!Double.isNaN(value) || !field.isChannel()) {
            return value;
        }
        return field.isCoordinate
                ? Coordinates.read(text)
                : Numbers.state(text, field.role == Role.CHOSEN || field.place().isReadingsValue());
    }

    private void channelText(Field field, String text) {
        double value = numberIn(field, text);
        if (missing.is(text)) {
            // Empty text says nothing of the field's type, and an absent channel is missing anyway.
            if (field.role == Role.CHOSEN || !text.isEmpty()) {
                channel(field, Double.NaN);
            }
        } else if (field.role == Role.TIME_OR_CHANNEL && (Double.isNaN(value) || times.isDate(field.path, value))) {
            time.offer(field, text);
        } else if (!Double.isNaN(value)) {
            channel(field, value);
        } else if (field.role == Role.CHOSEN) {
            throw new BadInput(
                    "the field " + SafeText.quoted(field.path) + " is not a number: " + SafeText.quoted(text));
        } else {

            report(field, Role.CHANNEL);
        }
    }

    private void channel(Field field, double value) {
        if (inEnvelope) {
            report(field, Role.BOOKKEEPING);
        } else if (!sealed) {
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

    private void report(Field field, Role as) {
        if (!field.reported && !(listsReadings && field.place().item != null)) {
            field.reported = true;
            leftOut.accept(field.path, as);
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
