package dev.subspan.cli;

import dev.subspan.codec.file.Table;
import dev.subspan.codec.state.ModelFile;
import dev.subspan.config.ModelSettings;
import dev.subspan.config.Settings;
import dev.subspan.config.SolverSettings;
import dev.subspan.config.UsageException;
import dev.subspan.engine.Sample;
import dev.subspan.engine.StreamModel;
import dev.subspan.solver.Preset;
import dev.subspan.solver.Progress;
import dev.subspan.solver.Solution;
import dev.subspan.solver.Solver;
import dev.subspan.solver.SolverOptions;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/** Reads, solves and writes one file. */
record ClusterJob(ClusterOutputs.Plan plan, Settings settings) implements FileJob {

    @Override
    public String name() {
        return OutputPlaces.nameOf(plan.input());
    }

    @Override
    public Outcome run(Progress progress, Consumer<String> notes) {
        progress.step("reading", Double.NaN);
        Table table = Table.read(plan.input(), settings, notes);
        if (plan.model() != null && options(table).preset() == Preset.TRACKING) {
            throw new UsageException(name() + ": --save-model is for samples, not for tracks");
        }
        Solution solution;
        try {
            solution = Solver.solve(table.rows(), withinReach(table, notes).options(table), progress);
        } catch (Solver.UnsuitableInput e) {
            throw new UsageException(name() + ": " + e.getMessage(), e);
        }
        progress.step("writing", Double.NaN);
        new SolutionWriter(table, solution).write(plan, notes);
        if (plan.model() != null) {
            ModelFile.write(plan.model(), model(table, solution));
        }
        return outcome(table, solution);
    }

    /** Equal rows are never parted to make up the number of clusters. */
    private ClusterJob withinReach(Table table, Consumer<String> notes) {
        int asked = options(table).k();
        int distinct = (int) Arrays.stream(table.rows())
                .map(DoubleBuffer::wrap)
                .distinct()
                .limit(asked)
                .count();
        if (distinct == asked || distinct == table.rows().length) {
            return this;
        }
        notes.accept(name() + ": there are only " + Messages.count(distinct, "distinct row")
                + ", and so as many clusters, not " + asked);
        return new ClusterJob(plan, settings.with(ModelSettings.K, distinct));
    }

    private StreamModel model(Table table, Solution solution) {
        List<Sample> samples = Arrays.stream(table.rows())
                .map(row -> new Sample(null, null, table.channels(), row))
                .toList();
        try {
            return StreamModel.fromClusters(samples, solution.labels(), ModelSettings.options(settings));
        } catch (IllegalArgumentException e) {
            throw new UsageException(name() + ": --save-model: " + e.getMessage(), e);
        }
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
        return Outcome.of(summary, table.labels(), solution.labels());
    }
}
