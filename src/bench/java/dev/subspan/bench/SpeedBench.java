package dev.subspan.bench;

import java.util.List;
import java.util.Locale;

/** The speed table. Arguments pick some of its parts. */
public final class SpeedBench {

    private static final List<String> PARTS = List.of("engine", "replay", "scoring", "service");

    private SpeedBench() {}

    public static void main(String[] args) throws Exception {
        System.out.println("| Work | Subspan | Beside | Ratio |\n| --- | --- | --- | --- |");
        for (String part : args.length == 0 ? PARTS : List.of(args)) {
            switch (part) {
                case "engine" -> EngineSpeed.engine();
                case "replay" -> EngineSpeed.replay();
                case "scoring" -> EngineSpeed.scoring();
                case "service" -> ServiceBench.main(args);
                default -> throw new IllegalArgumentException("no part '" + part + "'; there are " + PARTS);
            }
        }
    }

    static void row(String work, String format, double ours, String peer, double theirs, double ratio) {
        String line = "| %s | " + format + " | %s: " + format + " | %.2f |%n";
        System.out.printf(Locale.ROOT, line, work, ours, peer, theirs, ratio);
    }
}
