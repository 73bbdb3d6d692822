package dev.subspan.cli;

import dev.subspan.codec.text.SafeText;
import dev.subspan.score.Scores;
import java.util.Locale;

/** Lines for the user, on standard error. */
final class Messages {

    private Messages() {}

    static void say(String message) {
        ProgressBar.erase();
        System.err.println("subspan: " + SafeText.line(message));
    }

    /** Accuracy and NMI in the words that every command uses. A negative cluster is a row without an answer. */
    static String scores(int[] truth, int[] found) {
        return String.format(
                Locale.ROOT, "accuracy %.4f, NMI %.4f", Scores.accuracy(truth, found), Scores.nmi(truth, found));
    }
}
