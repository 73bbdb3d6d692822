package dev.subspan.cli;

import dev.subspan.codec.text.SafeText;
import dev.subspan.codec.text.TimeReader;
import dev.subspan.config.Settings;
import dev.subspan.config.UsageException;
import dev.subspan.history.RelativeTime;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say which rows of a file were healthy. */
final class BaselineOptions {

    @Option(
            names = "--baseline-rows",
            paramLabel = "N",
            description = "Takes each stream's first N rows for healthy, and gives later ones a departure.")
    @Nullable
    Long rows;

    @Option(
            names = "--baseline-from",
            paramLabel = "TIME",
            description = "Takes the rows from this time on for healthy.")
    @Nullable
    String from;

    @Option(
            names = "--baseline-to",
            paramLabel = "TIME",
            description = "Takes the rows up to this time for healthy, and gives later ones a departure.")
    @Nullable
    String to;

    boolean isSet() {
        return rows != null || from != null || to != null;
    }

    /** Null if no flag asks for a baseline. */
    HealthyRange.@Nullable Bounds bounds(Settings settings) {
        if (rows != null && (from != null || to != null)) {
            throw new UsageException("--baseline-rows cannot go with --baseline-from or --baseline-to");
        } else if (rows != null && rows < 1) {
            throw new UsageException("--baseline-rows must be at least 1, but is " + rows);
        } else if (rows != null) {
            return new HealthyRange.Bounds(rows, Long.MIN_VALUE, Long.MAX_VALUE, "--baseline-rows " + rows);
        }
        long start = from == null ? Long.MIN_VALUE : time("--baseline-from", from, settings);
        long end = to == null ? Long.MAX_VALUE : time("--baseline-to", to, settings);
        if (start > end) {
            throw new UsageException("--baseline-from (" + from + ") is after --baseline-to (" + to + ")");
        }
        String flags = (from == null ? "" : "--baseline-from " + from) + (to == null ? "" : " --baseline-to " + to);
        return isSet() ? new HealthyRange.Bounds(0, start, end, flags.strip()) : null;
    }

    /** A time is read as the file's own are, in their zone. */
    private static long time(String flag, String text, Settings settings) {
        Long relative = RelativeTime.parse(text, System.currentTimeMillis());
        Long time = relative == null ? new TimeReader(settings).read(text) : relative;
        if (time == null) {
            throw new UsageException(
                    flag + " must be a time such as 2026-03-16T06:00 or now-7d, but is " + SafeText.quoted(text));
        }
        return time;
    }
}
