package dev.subspan.codec.record;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.UnknownFieldSet;
import dev.subspan.codec.record.Piece.Text;
import dev.subspan.codec.text.BadInput;
import dev.subspan.codec.text.Limits;
import dev.subspan.codec.text.SafeText;
import dev.subspan.engine.Sample;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A Sparkplug B payload. Its metrics are readings, always to be joined; those that hold no number are passed over. */
public final class SparkplugForm implements Form {

    private static final Pattern TOPIC = Pattern.compile("spBv1\\.0/([^/]+)/([ND](?:BIRTH|DATA|DEATH|CMD))/(.+)");
    private static final Pattern HOUSEKEEPING = Pattern.compile("bdSeq|(?:Node Control|Device Control|Properties)/.*");
    private static final int GIVEN = -1;

    // The numbers of the payload's fields, and of a metric's.
    private static final int SENT = 1;
    private static final int METRICS = 2;
    private static final int NAME = 1;
    private static final int ALIAS = 2;
    private static final int TIME = 3;
    private static final int TYPE = 4;
    private static final int IS_NULL = 7;
    private static final int PROPERTIES = 9;
    private static final int INT = 10;
    private static final int LONG = 11;
    private static final int FLOAT = 12;
    private static final int DOUBLE = 13;
    private static final int TEMPLATE = 18;
    private static final int IS_DEFINITION = 5;
    private static final int PROPERTY_INT = 3;

    private final RowBuilder rows;
    private final List<Piece> pieces = new ArrayList<>();
    private final Map<String, Double> values = new LinkedHashMap<>();

    SparkplugForm(RowBuilder rows) {
        this.rows = rows;
    }

    /** The stream of a record whose key is a Sparkplug topic, the same for births and data. Any other key stays. */
    public static String stream(String key) {
        Matcher topic = key.startsWith("spBv1.0/") ? TOPIC.matcher(key) : null;
        return topic != null && topic.matches() ? topic.group(1) + "/" + topic.group(3) : key;
    }

    /** Commands, deaths and the states of hosts hold no readings. */
    public static boolean isSilent(byte @Nullable [] bytes) {
        if (bytes == null || bytes.length < 4 || bytes[0] != 's' || bytes[2] != 'B') {
            return false;
        }
        String key = new String(bytes, UTF_8);
        Matcher topic = TOPIC.matcher(key);
        return topic.matches() ? topic.group(2).matches(".(CMD|DEATH)") : key.startsWith("spBv1.0/STATE/");
    }

    /** A whole number as it was sent, by its metric's type. Without one it is taken to be signed. */
    public static double typed(double sent, @Nullable String type) {
        long bits = (long) sent;
        return switch (type == null ? "" : type) {
            case "1" -> (byte) bits;
            case "2" -> (short) bits;
            case "3" -> (int) bits;
            case "13" -> Double.NaN;
            case "" -> bits >> Integer.SIZE == 0 ? (int) bits : sent;
            default -> sent;
        };
    }

    /** A payload starts with its time or its first metric, as no text does. */
    static boolean mayStart(byte first) {
        return first == SENT << 3 || first == (METRICS << 3 | 2);
    }

    @Override
    public String name() {
        return "Sparkplug B";
    }

    @Override
    public void read(byte[] bytes, int from, int to) {
        pieces.clear();
        values.clear();
        double time;
        try {
            UnknownFieldSet payload = UnknownFieldSet.parseFrom(ByteString.copyFrom(bytes, from, to - from));
            Long sent = whole(payload, SENT);
            time = sent == null ? Double.NaN : (double) sent;
            if (sent == null && !payload.hasField(METRICS)) {
                throw new InvalidProtocolBufferException("it has neither a time nor a metric");
            }
            metrics(payload, "", "", time, 0);
        } catch (InvalidProtocolBufferException e) {
            throw new BadInput("the record is neither text nor Sparkplug B; for other binary forms, set input.format");
        }
        rows.begin();
        rows.skip();
        if (!pieces.isEmpty()) {
            double[] numbers =
                    values.values().stream().mapToDouble(Double::doubleValue).toArray();
            Long at = time >= Piece.EPOCH_FROM ? Long.valueOf((long) time) : null;
            rows.add(
                    new Sample(null, at, List.copyOf(values.keySet()), numbers),
                    rows.wantsPieces ? List.copyOf(pieces) : List.of());
        }
    }

    /** A template holds its members as a payload does. They go by its name, which is null if only its alias was sent. */
    private void metrics(UnknownFieldSet holder, @Nullable String path, String aliasPath, double time, int depth)
            throws InvalidProtocolBufferException {
        if (depth > Limits.DEPTH) {
            throw new BadInput("templates nested deeper than " + Limits.DEPTH + " levels");
        }
        for (ByteString bytes : holder.getField(METRICS).getLengthDelimitedList()) {
            UnknownFieldSet metric = UnknownFieldSet.parseFrom(bytes);
            ByteString own = last(metric.getField(NAME).getLengthDelimitedList());
            Long alias = whole(metric, ALIAS);
            Long taken = whole(metric, TIME);
            double at = taken == null ? time : (double) taken;
            String given = own == null ? "" : own.toStringUtf8();
            String name = path == null || given.isEmpty() ? "" : Limits.name(path + given);
            String key = !aliasPath.isEmpty()
                    ? Limits.name(aliasPath + (given.isEmpty() ? alias : given))
                    : alias == null ? "" : Long.toUnsignedString(alias);
            ByteString template = last(metric.getField(TEMPLATE).getLengthDelimitedList());
            if (template != null) {
                UnknownFieldSet members = UnknownFieldSet.parseFrom(template);
                if (!isSet(members, IS_DEFINITION)) {
                    metrics(members, name.isEmpty() ? null : name + "/", key.isEmpty() ? "" : key + "/", at, depth + 1);
                }
            } else if (!HOUSEKEEPING.matcher(name).matches() && !(key.isEmpty() && name.isEmpty())) {
                metric(metric, name, key, at);
            }
        }
    }

    private void metric(UnknownFieldSet metric, String name, String alias, double time)
            throws InvalidProtocolBufferException {
        Long code = whole(metric, TYPE);
        String type = code == null ? null : code.toString();
        Long whole = metric.hasField(INT) ? whole(metric, INT) : whole(metric, LONG);
        Integer single = last(metric.getField(FLOAT).getFixed32List());
        Long twice = last(metric.getField(DOUBLE).getFixed64List());
        double value = Double.NaN;
        if (isSet(metric, IS_NULL)) {
            whole = null;
        } else if (whole != null) {
            value = type == null ? (double) whole : typed((double) whole, type);
        } else if (single != null || twice != null) {
            value = twice != null
                    ? Double.longBitsToDouble(twice)
                    : Float.intBitsToFloat(Objects.requireNonNull(single));
        } else {
            return;
        }
        if (pieces.size() == rows.maxChannels) {
            throw Limits.tooWide(rows.maxChannels);
        } else if (Double.isInfinite(value)) {
            throw new BadInput("the metric " + SafeText.quoted(name.isEmpty() ? alias : name) + " is infinite");
        }
        value = rows.missing.filter(value);
        List<Text> texts = List.of(
                new Text("metrics.name", GIVEN, name),
                new Text("metrics.alias", GIVEN, alias),
                new Text(
                        Piece.TYPE,
                        Text.UNRANKED,
                        type != null ? type : whole != null ? Piece.UNTYPED : Piece.FRACTIONAL));
        pieces.add(new Piece(texts, time, List.of(""), new double[] {value}, quality(metric), true, rows.picks));
        values.put(name.isEmpty() ? "alias " + alias : name, value);
    }

    /** The property {@code Quality} is 192 for good, 0 for bad and 500 for stale. */
    private static @Nullable String quality(UnknownFieldSet metric) throws InvalidProtocolBufferException {
        ByteString bytes = last(metric.getField(PROPERTIES).getLengthDelimitedList());
        if (bytes == null) {
            return null;
        }
        UnknownFieldSet properties = UnknownFieldSet.parseFrom(bytes);
        int place = properties.getField(1).getLengthDelimitedList().indexOf(ByteString.copyFromUtf8("Quality"));
        List<ByteString> given = properties.getField(2).getLengthDelimitedList();
        Long code = place < 0 || place >= given.size()
                ? null
                : whole(UnknownFieldSet.parseFrom(given.get(place)), PROPERTY_INT);
        return code == null || (code >= 64 && code < 256) ? null : "bad";
    }

    private static boolean isSet(UnknownFieldSet message, int field) {
        Long flag = whole(message, field);
        return flag != null && flag != 0;
    }

    private static @Nullable Long whole(UnknownFieldSet message, int field) {
        return last(message.getField(field).getVarintList());
    }

    private static <T> @Nullable T last(List<T> values) {
        return values.isEmpty() ? null : values.get(values.size() - 1);
    }
}
