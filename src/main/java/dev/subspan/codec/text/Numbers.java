package dev.subspan.codec.text;

import com.fasterxml.jackson.core.io.NumberInput;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Numbers as text. Each parser gives NaN for what is not a number, and an infinity where the text says so. */
public final class Numbers {

    private static final int LONGEST = 400;
    private static final int LONGEST_DECIMAL = 64;
    private static final Pattern INFINITE = Pattern.compile("(?i)[+-]?(inf|infinity|\u221e|1\\.#INF0*)");
    private static final Pattern GROUPED_POINT = grouped(",", "\\.");
    private static final Pattern GROUPED_COMMA = grouped(".", ",");

    private Numbers() {}

    /** A number as programs write it: a sign, digits with a point, and an exponent. */
    public static double plain(String text) {
        if (isPlain(text)) {
            return NumberInput.parseDouble(text, true);
        }
        boolean mayBeInfinite = text.length() < 10 && INFINITE.matcher(text).matches();
        return mayBeInfinite ? Double.POSITIVE_INFINITY : Double.NaN;
    }

    /** A number as people and spreadsheets write it too: grouped in thousands, with a true minus or a percent sign. */
    public static double written(String cell, char decimalMark) {
        if (cell.isEmpty() || cell.length() > LONGEST || Character.isLetter(cell.charAt(0))) {
            return plain(cell);
        }
        String text = signed(cell.replace('\u2212', '-').replace('\u2013', '-'));
        boolean percent = text.endsWith("%");
        text = percent ? Names.trim(text.substring(0, text.length() - 1)) : text;
        double value = ungrouped(text, decimalMark);
        if (Double.isNaN(value)) {
            Matcher groups = (decimalMark == ',' ? GROUPED_COMMA : GROUPED_POINT).matcher(text);
            value = groups.matches() ? ungrouped(text.replace(groups.group(1), ""), decimalMark) : value;
        }
        return percent ? value / 100 : value;
    }

    /** Whether the text is a number with either decimal mark. */
    public static boolean isWritten(String cell) {
        return !Double.isNaN(written(cell, '.')) || !Double.isNaN(written(cell, ','));
    }

    /** 1 for on and 0 for off. The value of a reading may also be true or open, and false or closed. */
    public static double state(String text, boolean ofReading) {
        return switch (text.length() > "closed".length() ? "" : text.toLowerCase(Locale.ROOT)) {
            case "on" -> 1;
            case "off" -> 0;
            case "true", "open" -> ofReading ? 1 : Double.NaN;
            case "false", "closed" -> ofReading ? 0 : Double.NaN;
            default -> Double.NaN;
        };
    }

    /** A number among bytes, of the kind {@code f} for a float, {@code u} for an unsigned whole number, or any other for a signed one. */
    public static double packed(ByteBuffer bytes, int at, int size, char kind) {
        if (kind == 'f') {
            return size == 8 ? bytes.getDouble(at) : size == 4 ? bytes.getFloat(at) : half(bytes.getShort(at));
        }
        long signed = size == 1
                ? bytes.get(at)
                : size == 2 ? bytes.getShort(at) : size == 4 ? bytes.getInt(at) : bytes.getLong(at);
        return kind == 'u' && signed < 0 ? (double) signed + Math.scalb(1.0, 8 * size) : (double) signed;
    }

    /** The digits are a whole number in two's complement, with its highest byte first. */
    public static double decimal(byte[] digits, int scale) {
        return digits.length == 0 || digits.length > LONGEST_DECIMAL
                ? Double.NaN
                : plain(new BigInteger(digits) + "e" + -(long) scale);
    }

    public static double half(short bits) {
        int exponent = (bits >> 10) & 0x1f;
        int fraction = bits & 0x3ff;
        double size = exponent == 0x1f
                ? (fraction == 0 ? Double.POSITIVE_INFINITY : Double.NaN)
                : Math.scalb((double) (exponent == 0 ? 2 * fraction : 0x400 + fraction), exponent - 25);
        return bits < 0 ? -size : size;
    }

    public static boolean isWhole(double value) {
        return value == Math.rint(value) && Math.abs(value) < 0x1p63;
    }

    /** A whole number is written without a fraction. */
    public static String text(double value) {
        return isWhole(value) ? Long.toString((long) value) : Double.toString(value);
    }

    /** Accountants write -5 as (5) or 5-, and loggers pad it after its sign. */
    private static String signed(String text) {
        if (text.startsWith("+ ") || text.startsWith("- ")) {
            return text.charAt(0) + text.substring(1).strip();
        } else if (text.startsWith("(") && text.endsWith(")")) {
            return "-" + text.substring(1, text.length() - 1);
        }
        return text.endsWith("-") ? "-" + text.substring(0, text.length() - 1) : text;
    }

    private static double ungrouped(String text, char decimalMark) {
        if (decimalMark == '.') {
            return plain(text);
        }
        boolean foreign = text.indexOf('.') >= 0 || text.endsWith(",");
        return foreign ? Double.NaN : plain(text.replace(',', '.'));
    }

    private static boolean isPlain(String text) {
        int start = afterSign(text, 0);
        int at = afterDigits(text, start);
        int digits = at - start;
        if (at < text.length() && text.charAt(at) == '.') {
            at = afterDigits(text, at + 1);
            digits = at - start - 1;
        }
        if (at < text.length() && (text.charAt(at) == 'e' || text.charAt(at) == 'E')) {
            int exponent = afterSign(text, at + 1);
            at = afterDigits(text, exponent);
            digits = at == exponent ? 0 : digits;
        }
        return digits > 0 && at == text.length() && at <= LONGEST;
    }

    private static int afterSign(String text, int at) {
        return at < text.length() && (text.charAt(at) == '-' || text.charAt(at) == '+') ? at + 1 : at;
    }

    private static int afterDigits(String text, int from) {
        int at = from;
        while (at < text.length() && text.charAt(at) >= '0' && text.charAt(at) <= '9') {
            at++;
        }
        return at;
    }

    /** Groups of three, or of two before the last as in India. */
    private static Pattern grouped(String groupMark, String decimalMark) {
        return Pattern.compile("[+-]?[1-9]\\d{0,2}([" + groupMark + " '\u2019\u00a0\u202f\u2009])"
                + "(?:(?:\\d{3}\\1){0,9}|(?:\\d{2}\\1){1,9})\\d{3}(?:" + decimalMark + "\\d+)?");
    }
}
