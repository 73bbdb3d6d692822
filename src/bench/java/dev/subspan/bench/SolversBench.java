package dev.subspan.bench;

import dev.subspan.bench.SolverTasks.Task;
import dev.subspan.solver.Method;
import dev.subspan.solver.Solution;
import dev.subspan.solver.Solver;
import dev.subspan.solver.SolverOptions;
import dev.subspan.solver.Tuning;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/**
 * Prints every method's figure on every labelled set, with the processor time of its solves. The arguments, both
 * optional, are a list of methods ({@code auto,lrs:start=own}, or {@code all}) and a pattern that picks rows.
 */
public final class SolversBench {

    private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();

    private static final String ALL =
            "auto,lrr,lrs,lrs:start=own,orlrs,orlrs:start=own,ilrr,latrslrr,kmeans,sim,rpca,ssc,lrsc,knn";

    /** A method and its settings, as in {@code orlrs:start=own:lambda=0.5:p=1}. */
    private record Column(String name, Method method, Tuning tuning) {

        static Column of(String name) {
            String[] words = name.toUpperCase(Locale.ROOT).split("[:=]", -1);
            Tuning tuning = Tuning.DEFAULTS;
            for (int at = 1; at < words.length; at += 2) {
                tuning = switch (words[at]) {
                    case "START" -> tuning.withStart(Tuning.Start.valueOf(words[at + 1]));
                    case "LAMBDA" -> tuning.withLambda(Double.parseDouble(words[at + 1]));
                    case "P" -> tuning.withP(Double.parseDouble(words[at + 1]));
                    default -> throw new IllegalArgumentException("not start, lambda or p: " + words[at]);
                };
            }
            return new Column(name, Method.valueOf(words[0]), tuning);
        }
    }

    private SolversBench() {}

    public static void main(String[] args) {
        List<Column> methods = Arrays.stream((args.length == 0 || args[0].equals("all") ? ALL : args[0]).split(","))
                .map(Column::of)
                .toList();
        String pattern = ".*(" + (args.length > 1 ? args[1] : "") + ").*";
        System.out.println(
                methods.stream().map(Column::name).collect(Collectors.joining(" | ", "| Data | Published | ", " |")));
        System.out.println("| --- ".repeat(methods.size() + 2) + "|");
        for (Task task : SolverTasks.all()) {
            if (task.name().matches(pattern)) {
                List<SolverTasks.Case> cases = task.cases().get();
                System.out.print("| " + task.name() + " | " + task.published() + " |");
                methods.forEach(method -> System.out.print(" " + cell(task, cases, method) + " |"));
                System.out.println();
            }
        }
    }

    private static String cell(Task task, List<SolverTasks.Case> cases, Column column) {
        double sum = 0;
        long start = THREADS.getCurrentThreadCpuTime();
        for (SolverTasks.Case one : cases) {
            SolverOptions options = SolverOptions.defaults(task.preset())
                    .withMethod(column.method())
                    .withTuning(column.tuning())
                    .withK(one.k());
            Solution solution;
            try {
                solution = Solver.solve(one.data().rows(), options);
            } catch (Solver.UnsuitableInput e) {
                return "n/a";
            }
            sum += task.measure().of(one.data(), solution);
        }
        double seconds = (THREADS.getCurrentThreadCpuTime() - start) / 1e9;
        return String.format(Locale.ROOT, task.measure().format + " (%.1f s)", sum / cases.size(), seconds);
    }
}
