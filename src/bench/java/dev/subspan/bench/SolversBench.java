package dev.subspan.bench;

import dev.subspan.bench.SolverTasks.Task;
import dev.subspan.solver.Method;
import dev.subspan.solver.Solution;
import dev.subspan.solver.Solver;
import dev.subspan.solver.SolverOptions;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/**
 * Prints every method's figure on every labelled set, with the processor time of its solves. The arguments, both
 * optional, are a list of methods ({@code auto,lrr}, or {@code all}) and a pattern that picks rows.
 */
public final class SolversBench {

    private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();

    private SolversBench() {}

    public static void main(String[] args) {
        List<Method> methods = args.length == 0 || args[0].equals("all")
                ? List.of(Method.values())
                : Arrays.stream(args[0].split(","))
                        .map(name -> Method.valueOf(name.toUpperCase(Locale.ROOT)))
                        .toList();
        String pattern = ".*(" + (args.length > 1 ? args[1] : "") + ").*";
        System.out.println(methods.stream()
                .map(method -> method.name().toLowerCase(Locale.ROOT))
                .collect(Collectors.joining(" | ", "| Data | Published | ", " |")));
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

    private static String cell(Task task, List<SolverTasks.Case> cases, Method method) {
        double sum = 0;
        long start = THREADS.getCurrentThreadCpuTime();
        for (SolverTasks.Case one : cases) {
            SolverOptions options =
                    SolverOptions.defaults(task.preset()).withMethod(method).withK(one.k());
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
