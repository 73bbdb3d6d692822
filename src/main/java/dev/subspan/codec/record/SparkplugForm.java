package dev.subspan.codec.record;

import com.google.protobuf.InvalidProtocolBufferException;
import dev.subspan.codec.record.Piece.Text;
import dev.subspan.codec.text.BadInput;
import dev.subspan.codec.text.Limits;
import dev.subspan.codec.text.Numbers;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;
import java.util.zip.InflaterInputStream;
import org.eclipse.tahu.protobuf.SparkplugBProto.Payload;
import org.eclipse.tahu.protobuf.SparkplugBProto.Payload.Metric;
import org.eclipse.tahu.protobuf.SparkplugBProto.Payload.PropertySet;
import org.jspecify.annotations.Nullable;

/** A Sparkplug B payload. Its metrics are readings, always to be joined; those that hold text are passed over. */
public final class SparkplugForm implements Form {

    /** The field of a text that marks a reading as one of the past, and that of an array's bytes in Base64. */
    public static final String HISTORICAL = "metrics.is_historical";

    public static final String BYTES = "the bytes";

    private static final Pattern HOUSEKEEPING = Pattern.compile("bdSeq|(?:Node Control|Device Control|Properties)/.*");

    private final RowBuilder rows;
    private final int maxBytes;
    private final List<Piece> pieces = new ArrayList<>();
    private NamedReadings values;
    private boolean hasDataSet;

    SparkplugForm(RowBuilder rows, int maxBytes) {
        this.rows = rows;
        this.maxBytes = maxBytes;
        values = new NamedReadings(rows);
    }

    public static boolean isHousekeeping(String metric) {
        return HOUSEKEEPING.matcher(metric).matches();
    }

    /** A whole number as it was sent, by its metric's type. Without one it is taken to be signed. */
    public static double typed(double sent, @Nullable String type) {
        long bits = (long) sent;
        return switch (type == null ? "" : type) {
            case "1" -> (byte) bits;
            case "2" -> (short) bits;
            case "3" -> (int) bits;
            case "8" -> sent < 0 ? sent + 0x1p64 : sent;
            case "13" -> Double.NaN;
            case "" -> bits >> Integer.SIZE == 0 ? (int) bits : sent;
            default -> sent;
        };
    }

    /** The items of an array, which are packed little-endian. Bytes of any other type have none. */
    public static double[] items(String base64, @Nullable String type) {
        ByteBuffer bytes = ByteBuffer.wrap(Base64.getDecoder().decode(base64)).order(ByteOrder.LITTLE_ENDIAN);
        int code = type == null ? 0 : Integer.parseInt(type);
        int size = code >= 22 && code <= 29
                ? 1 << ((code - 22) % 4)
                : code == 30 ? Float.BYTES : code == 31 ? Double.BYTES : 0;
        if (size > 0 && bytes.remaining() % size != 0) {
            throw new BadInput("an array's " + bytes.remaining() + " bytes are not a whole number of items");
        }
        return IntStream.range(0, size == 0 ? 0 : bytes.remaining() / size)
                .mapToDouble(i -> Numbers.packed(bytes, i * size, size, code >= 30 ? 'f' : code >= 26 ? 'u' : 'i'))
                .map(item -> Double.isFinite(item) ? item : Double.NaN)
                .toArray();
    }

    /** A payload starts with its time or its first metric, as no text does. */
    static boolean mayStart(byte first) {
        return first == Payload.TIMESTAMP_FIELD_NUMBER << 3 || first == (Payload.METRICS_FIELD_NUMBER << 3 | 2);
    }

    @Override
    public String name() {
        return "Sparkplug B";
    }

    @Override
    public void read(byte[] bytes, int from, int to) throws IOException {
        pieces.clear();
        values = new NamedReadings(rows);
        hasDataSet = false;
        Payload payload = parse(Arrays.copyOfRange(bytes, from, to));
        payload = payload.getUuid().equals("SPBV1.0_COMPRESSED") ? parse(unpacked(payload)) : payload;
        metrics(
                payload.getMetricsList(),
                "",
                "",
                payload.hasTimestamp() ? (double) payload.getTimestamp() : Double.NaN,
                false);
        if (values.isEmpty() && (hasDataSet || payload.hasBody())) {
            throw new BadInput("the Sparkplug payload holds only " + (hasDataSet ? "a data set" : "a body")
                    + ", which is not read; send the values as metrics");
        }
        rows.begin();
        values.end(List.copyOf(pieces), payload.hasTimestamp() ? payload.getTimestamp() : null);
    }

    /** Whether bytes start as a payload's do, and not as its JSON does. */
    public static boolean isBinary(byte @Nullable [] value) {
        return value != null && value.length > 0 && mayStart(value[0]);
    }

    private static Payload parse(byte[] bytes) {
        try {
            Payload payload = Payload.parseFrom(bytes);
            if (!payload.hasTimestamp() && payload.getMetricsCount() == 0 && !payload.hasBody()) {
                throw new InvalidProtocolBufferException("it has neither a time nor a metric");
            }
            return payload;
        } catch (InvalidProtocolBufferException e) {
            throw new BadInput("the record is neither text nor Sparkplug B; for other binary forms, set input.format");
        }
    }

    /** Tahu packs a payload into the body of another, by DEFLATE unless a metric names GZIP. */
    private byte[] unpacked(Payload outer) throws IOException {
        boolean gzip = outer.getMetricsList().stream()
                .anyMatch(metric -> metric.getStringValue().equalsIgnoreCase("GZIP"));
        try (InputStream in = gzip
                ? new GZIPInputStream(outer.getBody().newInput())
                : new InflaterInputStream(outer.getBody().newInput())) {
            byte[] bytes = in.readNBytes(maxBytes + 1);
            if (bytes.length > maxBytes) {
                throw new BadInput(
                        "unpacked, the record is " + Limits.tooLong(maxBytes).reason());
            }
            return bytes;
        }
    }

    /** A template holds its members as a payload does. They go by its name, which is null if only its alias was sent. */
    private void metrics(
            List<Metric> metrics, @Nullable String path, String aliasPath, double time, boolean historical) {
        for (Metric metric : metrics) {
            double at = metric.hasTimestamp() ? (double) metric.getTimestamp() : time;
            String alias = metric.hasAlias() ? Long.toUnsignedString(metric.getAlias()) : "";
            String name = path == null || metric.getName().isEmpty() ? "" : Limits.name(path + metric.getName());
            String key = aliasPath.isEmpty()
                    ? alias
                    : Limits.name(aliasPath + (metric.getName().isEmpty() ? alias : metric.getName()));
            hasDataSet |= metric.hasDatasetValue();
            if (metric.hasTemplateValue() && !metric.getTemplateValue().getIsDefinition()) {
                metrics(
                        metric.getTemplateValue().getMetricsList(),
                        name.isEmpty() ? null : name + "/",
                        key.isEmpty() ? "" : key + "/",
                        at,
                        historical || metric.getIsHistorical());
            } else if (!(key.isEmpty() && name.isEmpty())) {
                metric(metric, name, key, at, historical || metric.getIsHistorical());
            }
        }
    }

    private void metric(Metric metric, String name, String alias, double time, boolean historical) {
        String type = metric.getDatatype() > 0 ? Integer.toString(metric.getDatatype()) : null;
        boolean whole = !metric.getIsNull() && (metric.hasIntValue() || metric.hasLongValue());
        double sent = switch (metric.getIsNull() ? Metric.ValueCase.VALUE_NOT_SET : metric.getValueCase()) {
            case INT_VALUE -> (double) Integer.toUnsignedLong(metric.getIntValue());
            case LONG_VALUE -> (double) metric.getLongValue();
            case FLOAT_VALUE -> metric.getFloatValue();
            case DOUBLE_VALUE -> metric.getDoubleValue();
            case BOOLEAN_VALUE -> metric.getBooleanValue() ? 1 : 0;
            default -> Double.NaN;
        };
        if (metric.hasStringValue()
                || metric.hasDatasetValue()
                || metric.hasTemplateValue()
                || (metric.hasBooleanValue() && !rows.picks)) {
            return;
        }
        double value = values.checked(name.isEmpty() ? alias : name, whole && type != null ? typed(sent, type) : sent);
        List<Text> texts = new ArrayList<>(List.of(
                new Text("metrics.name", Text.GIVEN, name),
                new Text("metrics.alias", Text.GIVEN, alias),
                new Text(Piece.TYPE, Text.UNRANKED, type != null ? type : whole ? Piece.UNTYPED : Piece.FRACTIONAL)));
        if (historical) {
            texts.add(new Text(HISTORICAL, Text.UNRANKED, "true"));
        }
        String bytes = Base64.getEncoder().encodeToString(metric.getBytesValue().toByteArray());
        if (!bytes.isEmpty()) {
            texts.add(new Text(BYTES, Text.UNRANKED, bytes));
        }
        pieces.add(new Piece(
                texts,
                time,
                List.of(""),
                new double[] {value},
                isBad(metric.getProperties()) ? "bad" : null,
                true,
                rows.picks));
        String channel = name.isEmpty() ? "alias " + alias : name;
        double[] items = items(bytes, type);
        IntStream.range(0, items.length).forEach(i -> values.put(channel + "." + i, items[i]));
        if (items.length == 0 && !isHousekeeping(name)) {
            values.put(channel, value);
        }
    }

    /** The property {@code Quality} is 192 for good, 0 for bad and 500 for stale. */
    private static boolean isBad(PropertySet properties) {
        int place = properties.getKeysList().indexOf("Quality");
        return place >= 0
                && place < properties.getValuesCount()
                && properties.getValues(place).hasIntValue()
                && (properties.getValues(place).getIntValue() < 64
                        || properties.getValues(place).getIntValue() >= 256);
    }
}
