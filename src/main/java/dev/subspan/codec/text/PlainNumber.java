package dev.subspan.codec.text;

import com.fasterxml.jackson.core.io.NumberInput;

/** Reads a number where it lies among bytes, with no allocation, to the same bits as {@link Double#parseDouble}. */
public final class PlainNumber {

    private static final int EXACT_DIGITS = 15;
    private static final double[] POWERS = {
        1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15
    };

    private final char[] copy = new char[64];
    private int end;

    /** The number that starts at {@code from}, or NaN if none does or its spelling is rare. */
    public double read(byte[] bytes, int from, int to, int decimalMark) {
        int at = from;
        boolean negative = at < to && bytes[at] == '-';
        at += negative ? 1 : 0;
        int start = at;
        long mantissa = 0;
        int digit;
        while (at < to && (digit = bytes[at] - '0') >= 0 && digit <= 9) {
            mantissa = mantissa * 10 + digit;
            at++;
        }
        int digits = at - start;
        int decimals = 0;
        if (at < to && bytes[at] == decimalMark) {
            start = ++at;
            while (at < to && (digit = bytes[at] - '0') >= 0 && digit <= 9) {
                mantissa = mantissa * 10 + digit;
                at++;
            }
            decimals = at - start;
            digits += decimals;
        }
        end = at;
        if (digits == 0) {
            return Double.NaN;
        } else if (digits > EXACT_DIGITS || (at < to && (bytes[at] | 0x20) == 'e')) {
            return readLong(bytes, from, to, decimalMark);
        }
        // Both operands are exact, so the quotient is rounded once, and rightly.
        double value = mantissa / POWERS[decimals];
        return negative ? -value : value;
    }

    /** Where the last number ended. */
    public int end() {
        return end;
    }

    private double readLong(byte[] bytes, int from, int to, int decimalMark) {
        if (bytes[end - 1] == decimalMark) {
            return Double.NaN;
        } else if (end < to && (bytes[end] | 0x20) == 'e') {
            int at = end + 1;
            at += at < to && (bytes[at] == '-' || bytes[at] == '+') ? 1 : 0;
            while (at < to && bytes[at] >= '0' && bytes[at] <= '9') {
                end = ++at;
            }
        }
        int length = end - from;
        if (length > copy.length) {
            return Double.NaN;
        }
        for (int i = 0; i < length; i++) {
            copy[i] = bytes[from + i] == decimalMark ? '.' : (char) bytes[from + i];
        }
        return NumberInput.parseDouble(copy, 0, length, true);
    }
}
