package dev.subspan.codec.text;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/** What stands for a missing value: the usual words, and the user's own words and numbers. */
public final class Missing {

    private static final List<String> USUAL = List.of(
            "",
            "na",
            "n/a",
            "n.a.",
            "#n/a",
            "#na",
            "<na>",
            "nan",
            "-nan",
            "null",
            "none",
            "nil",
            "unavailable",
            "?",
            "-",
            "--",
            ".",
            "\\n",
            "\u2013",
            "\u2014",
            "#nv",
            "#n/d",
            "#div/0!",
            "#value!",
            "#num!",
            "#null!");

    /** What historians and instruments write in place of a number. In a column of text these are ordinary words. */
    private static final Pattern FAULT = Pattern.compile(
            "unknown|[-*#]{3,}|-?1\\.#(qnan|ind)0*|bad( input)?|no data|i/o timeout|comm fail"
                    + "|calc failed|scan off|intf shut|pt created|shutdown|burnout|(over|under) ?range|\\[-\\d+] no good data.*");

    private final Set<String> words = new HashSet<>(USUAL);
    private final double[] sentinels;

    public Missing(List<String> own) {
        double[] numbers = new double[2 * own.size()];
        int count = 0;
        for (String word : own) {
            words.add(Names.fold(word));
            double number = Numbers.written(word, '.');
            if (!Double.isNaN(number)) {
                numbers[count++] = number;
                // A 32-bit producer cannot send -999.9 exactly.
                numbers[count++] = Numbers.isWhole(number) ? number : (float) number;
            }
        }
        sentinels = Arrays.copyOf(numbers, count);
    }

    public boolean is(String text) {
        return words.contains(Names.fold(text));
    }

    /** Whether a text in a column of numbers says that there is no value. */
    public static boolean isFault(String text) {
        return FAULT.matcher(Names.fold(text)).matches();
    }

    /** The value, or NaN for a sentinel. */
    public double filter(double value) {
        for (double sentinel : sentinels) {
            if (value == sentinel) {
                return Double.NaN;
            }
        }
        return value;
    }
}
