package dev.subspan.service.pipeline.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.subspan.codec.record.SparkplugMessage;
import dev.subspan.config.ServiceSettings;
import java.util.Arrays;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** Says which stream a record belongs to. */
public final class StreamNames {

    public static final int MAX_LENGTH = 256;

    public static final String DEFAULT = "default";

    private final boolean oneStream;
    private byte @Nullable [] lastKey;
    private String lastName = DEFAULT;

    public StreamNames(ServiceSettings.Scope scope) {
        oneStream = scope == ServiceSettings.Scope.TOPIC;
    }

    /** The field's value beats the key. A key that is not plain text is written in hexadecimal. */
    public String of(byte @Nullable [] key, @Nullable String field) {
        if (oneStream) {
            return DEFAULT;
        } else if (field != null && !field.isEmpty()) {
            // Through UTF-8 and back, as the name will be stored: half of a surrogate pair does not survive that.
            return new String(field.getBytes(UTF_8), UTF_8);
        } else if (!Arrays.equals(key, lastKey)) {
            lastKey = key;
            lastName = key == null || key.length == 0 ? DEFAULT : text(key);
        }
        return lastName;
    }

    /** A number from 0 to 1 that a name fixes. Those of a fleet's names spread evenly, so its work can be spread too. */
    public static double share(String name) {
        return ((name.hashCode() * 0x9E3779B97F4A7C15L) >>> 11) * 0x1p-53;
    }

    private static String text(byte[] key) {
        String text = new String(key, UTF_8);
        for (int i = 0; i < text.length(); i++) {
            if (text.charAt(i) == '\uFFFD' || Character.isISOControl(text.charAt(i))) {
                return "0x" + HexFormat.of().formatHex(key);
            }
        }
        return SparkplugMessage.stream(text);
    }
}
