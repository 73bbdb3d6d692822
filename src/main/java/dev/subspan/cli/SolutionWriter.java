package dev.subspan.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.subspan.codec.file.ResultWriter;
import dev.subspan.codec.file.Table;
import dev.subspan.codec.text.SafeText;
import dev.subspan.config.UsageException;
import dev.subspan.engine.Answer;
import dev.subspan.engine.Solve;
import dev.subspan.linalg.Matrix;
import dev.subspan.solver.Preset;
import dev.subspan.solver.Solution;
import dev.subspan.solver.Subspace;
import dev.subspan.view.Report;
import dev.subspan.view.SolvedFile;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.jspecify.annotations.Nullable;

/** Writes what {@code cluster} found in one file. */
record SolutionWriter(Table table, Solution solution) {

    interface Content {
        void writeTo(OutputStream out) throws IOException;
    }

    void write(ClusterOutputs.Plan plan, Consumer<String> notes) {
        if (plan.results() == null) {
            ProgressBar.erase();
            results(new StandardOutput(), plan.errors());
        }
        save(plan.results(), out -> results(out, plan.errors()));
        save(plan.cleaned(), this::cleaned);
        save(plan.bases(), this::bases);
        if (plan.affinity() == null && plan.report() == null) {
            return;
        }
        Solution.Affinity affinity = solution.affinity().orElse(null);
        if (affinity != null) {
            save(plan.affinity(), out -> affinity(out, affinity));
        } else if (plan.affinity() != null) {
            notes.accept(plan.affinity() + " is not written: " + solution.description() + " makes no affinity");
        }
        if (plan.report() != null) {
            report(plan.report(), OutputPlaces.fileName(plan.input()), affinity);
        }
    }

    static void save(@Nullable Path file, Content content) {
        if (file == null) {
            return;
        }
        try (OutputStream plain = Files.newOutputStream(file);
                OutputStream out = new BufferedOutputStream(
                        file.toString().endsWith(".gz") ? new GZIPOutputStream(plain) : plain)) {
            content.writeTo(out);
        } catch (IOException e) {
            throw UsageException.cannot("write", file, e);
        } catch (UncheckedIOException e) {
            throw UsageException.cannot("write", file, new IOException(e.getMessage(), e));
        }
    }

    private void results(OutputStream out, boolean withErrors) {
        int[] labels = solution.labels();
        double[] scores = solution.scores();
        double[] errors = withErrors ? solution.errors() : new double[0];
        ResultWriter writer = new ResultWriter(out, withErrors ? List.of("error") : List.of());
        for (int sample : table.sampleOfRow()) {
            Answer.Status status = scores[sample] > 1 ? Answer.Status.OUTLIER : Answer.Status.ASSIGNED;
            String[] extra = withErrors ? new String[] {Float.toString((float) errors[sample])} : new String[0];
            writer.write(labels[sample], status, scores[sample], extra);
        }
        writer.flush();
    }

    private void cleaned(OutputStream out) throws IOException {
        header(out, "");
        for (double[] row : solution.cleaned()) {
            line(out, "", row);
        }
    }

    private void bases(OutputStream out) throws IOException {
        header(out, "cluster,vector,");
        List<Subspace> subspaces = solution.subspaces();
        for (int cluster = 0; cluster < subspaces.size(); cluster++) {
            Subspace subspace = subspaces.get(cluster);
            line(out, cluster + ",mean,", subspace.mean());
            for (int vector = 0; vector < subspace.dimension(); vector++) {
                line(out, cluster + "," + vector + ",", subspace.basis()[vector]);
            }
        }
    }

    private static void affinity(OutputStream out, Solution.Affinity affinity) throws IOException {
        int[] rows = affinity.rows();
        List<Integer> order = IntStream.range(0, rows.length)
                .boxed()
                .sorted(Comparator.comparingInt(i -> rows[i]))
                .toList();
        out.write(order.stream()
                .map(i -> "," + rows[i])
                .collect(Collectors.joining("", "row", "\n"))
                .getBytes(UTF_8));
        for (int i : order) {
            line(
                    out,
                    rows[i] + ",",
                    order.stream().mapToDouble(j -> affinity.weights()[i][j]).toArray());
        }
    }

    private void header(OutputStream out, String start) throws IOException {
        out.write(table.channels().stream()
                .map(SafeText::csvCell)
                .collect(Collectors.joining(",", start, "\n"))
                .getBytes(UTF_8));
    }

    private static void line(OutputStream out, String start, double[] values) throws IOException {
        StringBuilder text = new StringBuilder(start);
        for (double value : values) {
            (value == 0 ? text.append('0') : text.append(value)).append(',');
        }
        text.setCharAt(text.length() - 1, '\n');
        out.write(text.toString().getBytes(UTF_8));
    }

    private void report(Path page, String title, Solution.@Nullable Affinity affinity) {
        int[] labels = solution.labels();
        String method = solution.method().name().toLowerCase(Locale.ROOT);
        SolvedFile file = new SolvedFile(
                table.channels(),
                Matrix.ofColumns(table.rows()),
                solution.options().preset() == Preset.TRACKING,
                labels,
                solution.scores(),
                solution.subspaces().stream().mapToInt(Subspace::dimension).toArray(),
                new Solve.Summary(
                        method, solution.solvedRows(), solution.clusters(), solution.steps(), solution.converged()),
                affinity == null
                        ? null
                        : new SolvedFile.Affinity(
                                Matrix.ofColumns(affinity.weights()),
                                Arrays.stream(affinity.rows())
                                        .map(row -> labels[row])
                                        .toArray()));
        try {
            Report.write(page, title, file);
        } catch (IOException e) {
            throw UsageException.cannot("write", page, e);
        }
    }
}
