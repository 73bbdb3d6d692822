package dev.subspan.codec.text;

import java.text.Normalizer;
import java.util.Locale;

/** Names as people type them. */
public final class Names {

    private Names() {}

    /** Without outer spaces, the no-break and zero-width kinds too. */
    public static String trim(String text) {
        int from = 0;
        int to = text.length();
        while (from < to && isSpace(text.charAt(from))) {
            from++;
        }
        while (from < to && isSpace(text.charAt(to - 1))) {
            to--;
        }
        return text.substring(from, to);
    }

    /** The form in which names are compared: letter case, outer spaces and the spelling of accents do not count. */
    public static String fold(String name) {
        String folded = trim(name).toLowerCase(Locale.ROOT);
        for (int i = 0; i < folded.length(); i++) {
            if (folded.charAt(i) >= 0x80) {
                return Normalizer.normalize(folded, Normalizer.Form.NFKC);
            }
        }
        return folded;
    }

    /** Whether the text fits a pattern in which {@code *} stands for any text. */
    static boolean fits(String pattern, String text) {
        if (pattern.indexOf('*') < 0) {
            return pattern.equals(text);
        }
        String[] parts = pattern.split("\\*", -1);
        int at = text.startsWith(parts[0]) ? parts[0].length() : -1;
        for (int i = 1; i < parts.length - 1 && at >= 0; i++) {
            at = text.indexOf(parts[i], at);
            at += at < 0 ? 0 : parts[i].length();
        }
        String last = parts[parts.length - 1];
        return at >= 0 && text.length() - last.length() >= at && text.endsWith(last);
    }

    /** Lower-case words joined by underscores, without a unit in brackets: "deviceId (hex)" gives "device_id". */
    public static String words(String name) {
        StringBuilder words = new StringBuilder(name.length() + 4);
        char before = ' ';
        for (int i = 0; i < name.length() && name.charAt(i) != '(' && name.charAt(i) != '['; i++) {
            char c = name.charAt(i);
            if (Character.isLetterOrDigit(c)) {
                boolean hump = Character.isUpperCase(c) && Character.isLowerCase(before);
                if (!words.isEmpty() && (hump || !Character.isLetterOrDigit(before))) {
                    words.append('_');
                }
                words.append(Character.toLowerCase(c));
            }
            before = c;
        }
        return words.toString();
    }

    private static boolean isSpace(char c) {
        return c <= ' '
                ? Character.isWhitespace(c)
                : c >= 0xa0 && (Character.isSpaceChar(c) || c == 0xfeff || c == 0x200b);
    }
}
