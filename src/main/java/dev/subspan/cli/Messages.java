package dev.subspan.cli;

import dev.subspan.codec.text.SafeText;
import dev.subspan.config.LogSettings;
import dev.subspan.score.Scores;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Locale;

/** Lines for the user, on standard error. */
final class Messages {

    private static volatile LogSettings.Format format = LogSettings.Format.TEXT;

    private Messages() {}

    /** A log collector that expects JSON gets these lines as JSON too. */
    static void use(LogSettings.Format chosen) {
        format = chosen;
    }

    static void say(String message) {
        print("INFO", message, "");
    }

    /** Why the program ends. */
    static void fail(String message) {
        print("ERROR", message, "");
    }

    /** A fault of the program's own, with what its makers need to find it. */
    static void crash(Exception e) {
        StringWriter trace = new StringWriter();
        e.printStackTrace(new PrintWriter(trace));
        print("ERROR", "failed: " + e, trace.toString());
    }

    /** "1 row", or "2 rows". */
    static String count(long count, String thing) {
        return count + " " + thing + (count == 1 ? "" : "s");
    }

    private static void print(String level, String message, String trace) {
        ProgressBar.erase();
        if (format == LogSettings.Format.JSON) {
            String thread = Thread.currentThread().getName();
            System.err.print(LogLayout.json(System.currentTimeMillis(), level, "subspan", thread, message, trace));
        } else {
            System.err.print("subspan: " + SafeText.line(message) + System.lineSeparator() + trace);
        }
    }

    /** Accuracy and NMI in the words that every command uses. A negative cluster is a row without an answer. */
    static String scores(int[] truth, int[] found) {
        return String.format(
                Locale.ROOT, "accuracy %.4f, NMI %.4f", Scores.accuracy(truth, found), Scores.nmi(truth, found));
    }
}
