package dev.subspan.cli;

import dev.subspan.codec.file.Table;
import dev.subspan.config.ModelSettings;
import dev.subspan.config.Settings;
import dev.subspan.config.SolverSettings;
import dev.subspan.config.UsageException;
import dev.subspan.score.Scores;
import dev.subspan.solver.Preset;
import dev.subspan.solver.Progress;
import dev.subspan.solver.Solution;
import dev.subspan.solver.Solver;
import dev.subspan.solver.SolverOptions;
import java.util.Arrays;
import java.util.function.Consumer;

/** Reads, solves and writes one file. */
record ClusterJob(ClusterOutputs.Plan plan, Settings settings) {

    /** More are not classes, and matching them to clusters would take too long. */
    private static final int MOST_CLASSES = 5000;

    /** A line for the user, and the scores, which are NaN without labels. */
    record Outcome(String summary, double accuracy, double nmi) {

        boolean scored() {
            return !Double.isNaN(accuracy);
        }
    }

    String name() {
        return plan.input().equals("-") ? "standard input" : plan.input();
    }

    Outcome run(Progress progress, Consumer<String> notes) {
        progress.step("reading", Double.NaN);
        Table table = Table.read(plan.input(), settings, notes);
        Solution solution;
        try {
            solution = Solver.solve(table.rows(), options(table), progress);
        } catch (Solver.UnsuitableInput e) {
            throw new UsageException(name() + ": " + e.getMessage(), e);
        }
        progress.step("writing", Double.NaN);
        new SolutionWriter(table, solution).write(plan, notes);
        return outcome(table, solution);
    }

    /** Track points need no {@code --preset}. */
    private SolverOptions options(Table table) {
        boolean points = table.sampleOfRow().length != table.rows().length;
        boolean implied = points && !settings.isSet(ModelSettings.PRESET);
        return SolverSettings.options(implied ? settings.with(ModelSettings.PRESET, Preset.TRACKING) : settings);
    }

    private static Outcome outcome(Table table, Solution solution) {
        int rows = table.rows().length;
        int asked = solution.options().k();
        String summary = Messages.count(rows, rows == table.sampleOfRow().length ? "row" : "track")
                + (solution.solvedRows() < rows ? " (" + solution.solvedRows() + " solved, the rest assigned)" : "")
                + ", " + Messages.count(solution.clusters(), "cluster")
                + (solution.clusters() < asked ? " of the " + asked + " asked for" : "")
                + ", "
                + Messages.count(
                        Arrays.stream(solution.scores())
                                .filter(score -> score > 1)
                                .count(),
                        "outlier")
                + ", by " + solution.description()
                + (solution.converged() ? "" : ", stopped unconverged after " + solution.steps() + " steps");
        int[] truth = table.labels();
        if (truth == null) {
            return new Outcome(summary, Double.NaN, Double.NaN);
        } else if (Arrays.stream(truth).anyMatch(label -> label >= MOST_CLASSES)) {
            String why = "; no accuracy or NMI: the labels have more than " + MOST_CLASSES + " classes";
            return new Outcome(summary + why, Double.NaN, Double.NaN);
        }
        int[] found = solution.labels();
        return new Outcome(
                summary + "; " + Messages.scores(truth, found),
                Scores.accuracy(truth, found),
                Scores.nmi(truth, found));
    }
}
