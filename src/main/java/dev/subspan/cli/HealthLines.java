package dev.subspan.cli;

import dev.subspan.engine.Baseline;
import dev.subspan.engine.Deviation;
import dev.subspan.engine.HealthMonitor;
import dev.subspan.engine.HealthStatus;
import dev.subspan.engine.StreamModel;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** What a replayed stream's baseline is, and how the stream stands against it at the end. */
final class HealthLines {

    private HealthLines() {}

    static List<String> of(StreamModel model) {
        List<String> lines = new ArrayList<>();
        model.health()
                .flatMap(HealthMonitor::baseline)
                .filter(baseline -> baseline.samples() > 0)
                .ifPresent(baseline -> lines.add(baseline(baseline)));
        HealthStatus status = model.health().map(HealthMonitor::status).orElse(HealthStatus.UNWATCHED);
        if (status.departed()) {
            lines.add("  at the end it is departed"
                    + (status.since() == null ? "" : " since " + Instant.ofEpochMilli(status.since()))
                    + status.channels().stream()
                            .map(Deviation::describe)
                            .map(words -> "; " + words)
                            .collect(Collectors.joining()));
        }
        if (status.trend() != null) {
            lines.add("  " + status.trend().describe());
        }
        return lines;
    }

    private static String baseline(Baseline baseline) {
        return String.format(
                Locale.ROOT,
                "  the baseline has %s, of which %.1f%% depart when they are held out of it",
                Messages.count(baseline.samples(), "sample"),
                100 * baseline.departingShare());
    }
}
