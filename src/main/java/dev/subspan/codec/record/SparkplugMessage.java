package dev.subspan.codec.record;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.InvalidProtocolBufferException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.eclipse.tahu.protobuf.SparkplugBProto.Payload;
import org.jspecify.annotations.Nullable;

/** What a Sparkplug message is, apart from its readings: its kind and stream by its MQTT topic, its time, and its session. */
public final class SparkplugMessage {

    /** The kinds of message, as a record's key gives them if it is an MQTT topic. */
    public enum Kind {
        BIRTH,
        DATA,
        DEATH,
        /** A command, or the state of a host. */
        CONTROL,
        UNKNOWN
    }

    private static final Pattern TOPIC = Pattern.compile("spBv1\\.0/([^/]+)/[ND](BIRTH|DATA|DEATH|CMD)/(.+)");

    private SparkplugMessage() {}

    /** The stream of a record whose key is a Sparkplug topic, the same for births and data. Any other key stays. */
    public static String stream(String key) {
        Matcher topic = key.startsWith("spBv1.0/") ? TOPIC.matcher(key) : null;
        return topic != null && topic.matches() ? topic.group(1) + "/" + topic.group(3) : key;
    }

    /** The stream of the edge node that a device's stream belongs to. Any other stays. */
    public static String node(String stream) {
        int slash = stream.indexOf('/', stream.indexOf('/') + 1);
        return slash < 0 ? stream : stream.substring(0, slash);
    }

    public static Kind kind(byte @Nullable [] bytes) {
        if (bytes == null || bytes.length < 4 || bytes[0] != 's' || bytes[2] != 'B') {
            return Kind.UNKNOWN;
        }
        String key = new String(bytes, UTF_8);
        Matcher topic = TOPIC.matcher(key);
        if (!topic.matches()) {
            return key.startsWith("spBv1.0/STATE/") ? Kind.CONTROL : Kind.UNKNOWN;
        }
        return topic.group(2).equals("CMD") ? Kind.CONTROL : Kind.valueOf(topic.group(2));
    }

    /** Whether a key is the topic of an edge node's own message, and not of a device's. */
    public static boolean isOfNode(byte @Nullable [] key) {
        return key != null && new String(key, UTF_8).matches("spBv1\\.0/[^/]+/N.*");
    }

    /** When a payload was sent, or null if it does not say. */
    public static @Nullable Long sent(byte[] bytes) {
        Payload payload = parsed(bytes);
        return payload.hasTimestamp() ? payload.getTimestamp() : null;
    }

    /** Whether a node's death is of the session that a birth began. It is, unless both have a {@code bdSeq} and those differ. */
    public static boolean isSameSession(byte[] birth, byte[] death) {
        return Stream.of(birth, death)
                        .flatMap(bytes -> parsed(bytes).getMetricsList().stream())
                        .filter(metric -> metric.getName().equals("bdSeq"))
                        .map(metric -> metric.hasIntValue() ? metric.getIntValue() : metric.getLongValue())
                        .distinct()
                        .count()
                < 2;
    }

    private static Payload parsed(byte[] bytes) {
        try {
            return Payload.parseFrom(bytes);
        } catch (InvalidProtocolBufferException e) {
            return Payload.getDefaultInstance();
        }
    }
}
