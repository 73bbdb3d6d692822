package dev.subspan.service.pipeline.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import com.fasterxml.jackson.core.io.NumberOutput;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Builds JSON in a buffer that it keeps: a generator for each answer would cost more than the answer does. */
final class JsonBytes {

    private static final int LONGEST_NUMBER = 32;
    private static final long MILLION = 1_000_000;
    private static final double HIGHEST_SCORE = 1e12;

    private byte[] bytes = new byte[512];
    private int length;

    static byte[] literal(String json) {
        return json.getBytes(UTF_8);
    }

    JsonBytes raw(byte[] json) {
        room(json.length);
        System.arraycopy(json, 0, bytes, length, json.length);
        length += json.length;
        return this;
    }

    JsonBytes raw(char ascii) {
        room(1);
        bytes[length++] = (byte) ascii;
        return this;
    }

    JsonBytes number(long value) {
        room(LONGEST_NUMBER);
        length = NumberOutput.outputLong(value, bytes, length);
        return this;
    }

    JsonBytes numberOrNull(@Nullable Long value) {
        return value == null ? text(null) : number(value);
    }

    JsonBytes decimal(double value) {
        return Double.isFinite(value) ? raw(literal(Double.toString(value))) : text(null);
    }

    /** Six decimals, rounded up so that the figure is above 1 exactly when the score is. */
    JsonBytes score(double value) {
        long millionths = (long) Math.ceil(Math.max(0, Math.min(value, HIGHEST_SCORE)) * MILLION);
        number(millionths / MILLION);
        int point = length;
        number(MILLION + millionths % MILLION);
        bytes[point] = '.';
        while (length > point + 2 && bytes[length - 1] == '0') {
            length--;
        }
        return this;
    }

    JsonBytes text(@Nullable String value) {
        if (value == null) {
            return raw('n').raw('u').raw('l').raw('l');
        }
        raw('"');
        room(value.length());
        for (int i = 0; i < value.length(); i++) {
            char c = value.charAt(i);
            if (c < ' ' || c > '~' || c == '"' || c == '\\') {
                return raw(literal(new String(JsonStringEncoder.getInstance().quoteAsString(value))))
                        .raw('"');
            }
            bytes[length + i] = (byte) c;
        }
        length += value.length();
        return raw('"');
    }

    /** What has been built; the next call starts afresh. */
    byte[] take() {
        byte[] built = Arrays.copyOf(bytes, length);
        length = 0;
        return built;
    }

    private void room(int more) {
        if (length + more > bytes.length) {
            bytes = Arrays.copyOf(bytes, 2 * (length + more));
        }
    }
}
