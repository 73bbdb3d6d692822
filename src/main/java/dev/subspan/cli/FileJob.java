package dev.subspan.cli;

import dev.subspan.score.Scores;
import dev.subspan.solver.Progress;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads, solves and writes a file whole. */
interface FileJob {

    /** A line for the user, more for when there is only one job, and the scores, which are NaN without labels. */
    record Outcome(String summary, List<String> details, double accuracy, double nmi) {

        /** More are not classes, and matching them to clusters would take too long. */
        private static final int MOST_CLASSES = 5000;

        static Outcome of(String summary, int @Nullable [] truth, int[] found) {
            if (truth == null) {
                return new Outcome(summary, List.of(), Double.NaN, Double.NaN);
            } else if (Arrays.stream(truth).anyMatch(label -> label >= MOST_CLASSES)) {
                return of(
                        summary + "; no accuracy or NMI: the labels have more than " + MOST_CLASSES + " classes",
                        null,
                        found);
            }
            return new Outcome(
                    summary + "; " + Messages.scores(truth, found),
                    List.of(),
                    Scores.accuracy(truth, found),
                    Scores.nmi(truth, found));
        }

        Outcome with(List<String> lines) {
            return new Outcome(summary, lines, accuracy, nmi);
        }

        boolean scored() {
            return !Double.isNaN(accuracy);
        }
    }

    String name();

    Outcome run(Progress progress, Consumer<String> notes);
}
