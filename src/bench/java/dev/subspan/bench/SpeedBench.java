package dev.subspan.bench;

import java.util.List;
import java.util.Locale;

/** The speed table. Arguments pick some of its parts. */
public final class SpeedBench {

    private static final List<String> PARTS = List.of(
            "engine",
            "replay",
            "scoring",
            "lrr",
            "hopkins",
            "ilrr",
            "million",
            "reading",
            "streams",
            "start",
            "service",
            "pipelines",
            "fleet",
            "mature",
            "restore");

    private SpeedBench() {}

    public static void main(String[] args) throws Exception {
        Thread.currentThread().setUncaughtExceptionHandler((thread, failure) -> {
            failure.printStackTrace();
            System.exit(1);
        });
        System.out.println("| Work | Subspan | Beside | Ratio |\n| --- | --- | --- | --- |");
        for (String part : args.length == 0 ? PARTS : List.of(args)) {
            switch (part) {
                case "engine" -> EngineSpeed.engine();
                case "replay" -> EngineSpeed.replay();
                case "scoring" -> EngineSpeed.scoring();
                case "lrr" -> SolverSpeed.lrr();
                case "hopkins" -> TrackingSpeed.hopkins();
                case "ilrr" -> TrackingSpeed.ilrr();
                case "million" -> SolverSpeed.million();
                case "reading" -> CodecBench.run();
                case "streams" -> FleetSpeed.replay();
                case "start" -> FleetSpeed.start();
                case "service" -> ServiceBench.wide();
                case "pipelines" -> ServiceBench.pipelines();
                case "mature" -> ServiceBench.mature();
                case "fleet" -> ServiceBench.fleet();
                case "restore" -> FleetSpeed.restore();
                default -> throw new IllegalArgumentException("no part '" + part + "'; there are " + PARTS);
            }
        }
        // The broker's threads would keep the process alive.
        System.exit(0);
    }

    static void row(String work, String format, double ours, String peer, double theirs, double ratio) {
        String line = "| %s | " + format + " | %s: " + format + " | %.2f |%n";
        System.out.printf(Locale.ROOT, line, work, ours, peer, theirs, ratio);
    }
}
