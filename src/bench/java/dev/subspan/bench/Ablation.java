package dev.subspan.bench;

import dev.subspan.SharedData.Labelled;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import javax.tools.ToolProvider;

/**
 * The scoreboard with each of the engine's rules switched off in turn. The product has no switches: a copy of one source file is
 * changed and compiled, and comes first on the class path of another JVM.
 */
public final class Ablation {
    private static final Path ENGINE = Path.of("src/main/java/dev/subspan/engine");

    /** The text must stand in the file, so that a rule which is gone or renamed fails the run. */
    private record Rule(String name, String file, String text, String replacement) {}

    private static final List<Rule> RULES = List.of(
            new Rule("none", "discover/WindowSolve", "class WindowSolve", "class WindowSolve"),
            new Rule("full-solver", "discover/WindowSolve", "asksSolver = occasion.full()", "asksSolver = false"),
            new Rule("samples", "discover/WindowSolve", "levels.suits()", "false"),
            new Rule("wave-form", "discover/LevelSolve", "!isWaveForm()", "true"),
            new Rule("slow-waves", "describe/Embedding", "LevelDrift.areSlowWaves(jumps)", "false"),
            new Rule("holdout", "discover/WindowSolve", ".forEach(holdout::hold)", ".count()"),
            new Rule("jumps", "describe/Jumps", "at.or(found);", "found.clear();"),
            new Rule("drift", "describe/LevelDrift", "verdicts.get(c).beside(usual)", "NONE"),
            new Rule("broad-window", "describe/Embedding", "scale.broad() > 0 &&", "false &&"),
            new Rule("shorter-lag", "describe/Embedding", "variance(points) < SHOWN", "lag < 0"),
            new Rule("patience", "discover/Schedule", "amiss && !changedIds", "false"),
            new Rule("runs", "discover/WindowSolve", "samples.searchRun(occasion.shortest());", ""),
            new Rule("shocks", "discover/WindowSolve", "!samples.areShocks(ownHops)", "true"),
            new Rule("brief-levels", "discover/WindowSolve", "levels.createBriefLevels();", ""));

    private Ablation() {}

    /** With no argument, every rule. */
    public static void main(String[] names) throws IOException, InterruptedException {
        System.out.println("| Switched off | Sensors | Machines | Made up | `yaleb10`; corrupt planes |");
        System.out.println("| --- | --- | --- | --- | --- |");
        for (Rule rule : RULES) {
            if (names.length == 0 || List.of(names).contains(rule.name())) {
                run(rule);
            }
        }
    }

    private static void run(Rule rule) throws IOException, InterruptedException {
        Path original = ENGINE.resolve(rule.file() + ".java");
        String source = Files.readString(original);
        if (!source.contains(rule.text())) {
            throw new IllegalStateException(original + " no longer has " + rule.text());
        }
        Path directory = Files.createDirectories(Path.of("target", "ablation", rule.name()));
        Path copy = Files.writeString(
                directory.resolve(original.getFileName()), source.replace(rule.text(), rule.replacement()));
        String classes = System.getProperty("java.class.path");
        if (ToolProvider.getSystemJavaCompiler()
                        .run(
                                null,
                                null,
                                null,
                                "-proc:none",
                                "-cp",
                                classes,
                                "-d",
                                directory.toString(),
                                copy.toString())
                != 0) {
            throw new IllegalStateException(copy + " does not compile");
        }
        String java = ProcessHandle.current().info().command().orElseThrow();
        Process child = new ProcessBuilder(
                        java, "-cp", directory + File.pathSeparator + classes, Row.class.getName(), rule.name())
                .inheritIO()
                .start();
        if (child.waitFor() != 0) {
            throw new IllegalStateException("the run without " + rule.name() + " failed");
        }
    }

    /** Prints one row: the means of first, settled and whole for each group of families, and two live accuracies. */
    public static final class Row {
        private Row() {}

        public static void main(String[] name) {
            Stream<String> means = Stream.of(
                            Scoreboard.SENSORS, Scoreboard.MACHINES, List.copyOf(Scoreboard.MADE_UP.keySet()))
                    .map(group -> Scoreboard.Figures.of(
                            group.stream()
                                    .map(family -> Scoreboard.family(family, false))
                                    .toList(),
                            false))
                    .map(mean ->
                            String.format(Locale.ROOT, "%.3f, %.3f, %.3f", mean.first(), mean.settled(), mean.whole()));
            System.out.printf(
                    Locale.ROOT,
                    "| %s | %s | %.2f; %.2f |%n",
                    name[0],
                    String.join(" | ", means.toList()),
                    live("yaleb10"),
                    live("tenth-corrupt"));
        }

        private static double live(String set) {
            Labelled data = SolvesBench.data(set);
            return SolvesBench.live(data, SolvesBench.options(set));
        }
    }
}
