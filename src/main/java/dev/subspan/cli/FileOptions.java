package dev.subspan.cli;

import dev.subspan.config.FileSettings;
import dev.subspan.config.InputSettings;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of commands that read files. */
final class FileOptions {

    static final String KINDS =
            "CSV, TSV, JSON Lines, Excel, Parquet, GPX or .npy, plain or packed; - is standard input.";

    @Option(names = "--transpose", description = "Each column is a sample, as in gene tables.")
    @Nullable
    Boolean transpose;

    @Option(
            names = "--separator",
            paramLabel = "S",
            description = "comma, semicolon, tab, pipe or space; found by default.")
    @Nullable
    String separator;

    @Option(names = "--decimal", paramLabel = "MARK", description = "point or comma; found by default.")
    @Nullable
    String decimal;

    @Option(names = "--header", paramLabel = "yes|no", description = "Whether the first row names the columns.")
    @Nullable
    String header;

    @Option(names = "--skip-lines", paramLabel = "N", description = "Lines to pass over at the top.")
    @Nullable
    String skipLines;

    @Option(
            names = "--encoding",
            paramLabel = "NAME",
            description = "The text encoding; found from the file by default.")
    @Nullable
    String encoding;

    @Option(names = "--missing", paramLabel = "A,B", description = "More values that mean missing, such as -9999.")
    @Nullable
    List<String> missing;

    @Option(
            names = "--join",
            paramLabel = "yes|no",
            description = "Whether rows are readings to be joined by time; found by default.")
    @Nullable
    String join;

    @Option(names = "--tag-column", paramLabel = "C", description = "The column that names each reading's sensor.")
    @Nullable
    List<String> tags;

    @Option(names = "--interval", paramLabel = "TIME", description = "The width of an instant, such as 1s.")
    @Nullable
    String interval;

    @Option(names = "--hold", paramLabel = "TIME", description = "How long a channel keeps its last value, such as 5m.")
    @Nullable
    String hold;

    @Option(names = "--counters", paramLabel = "HOW", description = "drop (the default), rate or keep.")
    @Nullable
    String counters;

    @Option(names = "--sheet", paramLabel = "NAME", description = "The sheet of an Excel workbook.")
    @Nullable
    String sheet;

    @Option(
            names = "--time-format",
            paramLabel = "F",
            description = "dmy, mdy, excel, or a pattern such as 'dd/MM/yyyy HH:mm'.")
    @Nullable
    String timeFormat;

    @Option(
            names = "--timezone",
            paramLabel = "ZONE",
            description = "The zone of times that name none; UTC by default.")
    @Nullable
    String timezone;

    @Option(
            names = "--angles",
            paramLabel = "A,B",
            description = "The channels that are angles, or none; found by default.")
    @Nullable
    List<String> angles;

    SharedOptions addTo(SharedOptions shared) {
        return shared.flag("--transpose", FileSettings.TRANSPOSE, transpose)
                .flag("--separator", FileSettings.SEPARATOR, separator)
                .flag("--decimal", FileSettings.DECIMAL, decimal)
                .flag("--header", FileSettings.HEADER, header)
                .flag("--skip-lines", FileSettings.SKIP_LINES, skipLines)
                .flag("--encoding", FileSettings.ENCODING, encoding)
                .flag("--sheet", FileSettings.SHEET, sheet)
                .flag("--time-format", InputSettings.TIME_FORMAT, timeFormat)
                .flag("--timezone", InputSettings.TIMEZONE, timezone)
                .flag("--angles", InputSettings.ANGLES, angles)
                .flag("--join", InputSettings.JOIN, join)
                .flag("--tag-column", InputSettings.TAG_FIELD, tags)
                .flag("--interval", InputSettings.INTERVAL, interval)
                .flag("--hold", InputSettings.HOLD, hold)
                .flag("--counters", InputSettings.COUNTERS, counters)
                .flag("--missing", InputSettings.MISSING, missing);
    }
}
