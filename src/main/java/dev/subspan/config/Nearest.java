package dev.subspan.config;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.stream.IntStream;

/** Finds the name that a user most likely meant. */
public final class Nearest {

    private static final int COMPARED_LENGTH = 100;

    private Nearest() {}

    /** The candidate with the fewest edits from the name, where one that contains it counts as close; or "". */
    public static String to(String name, Collection<String> candidates) {
        String wanted = fold(name);
        return candidates.stream()
                .min(Comparator.comparingDouble(candidate -> distance(wanted, fold(candidate))))
                .orElse("");
    }

    private static String fold(String name) {
        return name.substring(0, Math.min(name.length(), COMPARED_LENGTH))
                .toLowerCase(Locale.ROOT)
                .replace('_', '.')
                .replace('-', '.');
    }

    private static double distance(String wanted, String candidate) {
        int edits = edits(wanted, candidate);
        if (candidate.endsWith("." + wanted)) {
            return 0.5 + edits / 1000.0;
        }
        return wanted.length() > 3 && candidate.contains(wanted) ? Math.min(edits, 2.5 + edits / 1000.0) : edits;
    }

    private static int edits(String a, String b) {
        int[] row = IntStream.rangeClosed(0, b.length()).toArray();
        for (int i = 0; i < a.length(); i++) {
            int diagonal = row[0]++;
            for (int j = 1; j <= b.length(); j++) {
                int replaced = diagonal + (a.charAt(i) == b.charAt(j - 1) ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.min(replaced, Math.min(row[j], row[j - 1]) + 1);
            }
        }
        return row[b.length()];
    }
}
