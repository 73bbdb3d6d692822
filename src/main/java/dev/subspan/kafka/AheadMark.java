package dev.subspan.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Says that a stream's checkpoint has learned from records that its partition has not reached yet. It is stored as text:
 * the offset, a space, and {@code held} or {@code written}.
 *
 * @param until the stream has learned from its records before this offset
 * @param written whether their answers are written already, as those of joined readings are
 */
public record AheadMark(long until, boolean written) {

    static final AheadMark NONE = new AheadMark(0, false);

    private static final Pattern TEXT = Pattern.compile("(\\d{1,18}) (held|written)");

    byte[] encode() {
        return (until + (written ? " written" : " held")).getBytes(UTF_8);
    }

    /** Null for a record that is deleted or damaged. */
    static @Nullable AheadMark decode(byte @Nullable [] value) {
        Matcher text = TEXT.matcher(value == null ? "" : new String(value, UTF_8));
        return text.matches()
                ? new AheadMark(Long.parseLong(text.group(1)), text.group(2).equals("written"))
                : null;
    }
}
