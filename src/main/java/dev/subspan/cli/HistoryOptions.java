package dev.subspan.cli;

import dev.subspan.codec.text.SafeText;
import dev.subspan.config.HistorySettings;
import dev.subspan.config.InputSettings;
import dev.subspan.config.Settings;
import dev.subspan.config.UsageException;
import dev.subspan.history.Period;
import dev.subspan.history.Periods;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags with which {@code replay} and {@code segment} print usage, cycles or GeoJSON in place of rows. */
final class HistoryOptions {

    @Option(names = "--usage", description = "Prints each regime's time and visits, and the time with no data.")
    boolean usage;

    @Option(names = "--by", paramLabel = "PERIOD", description = "With --usage: for each " + Period.CHOICES + ".")
    @Nullable
    String by;

    @Option(names = "--cycles", description = "Prints one line for each batch or other cycle, and how unusual it was.")
    boolean cycles;

    @Option(
            names = "--start",
            paramLabel = "REGIME",
            description = "With --cycles: the id or name that starts one; by default, the most regular.")
    @Nullable
    String start;

    @Option(
            names = "--geojson",
            description = "Prints each visit to a regime as a GeoJSON feature, with its positions.")
    boolean geoJson;

    /** Null if no table is wanted. */
    @Nullable
    HistoryTable table(Settings settings, boolean segments) {
        Period period = by == null ? null : Period.named(by);
        if (geoJson && (usage || cycles)) {
            throw new UsageException("--geojson prints segments, so it cannot go with --usage or --cycles");
        } else if ((usage && cycles) || (segments && (usage || cycles))) {
            throw new UsageException("--segments, --usage and --cycles each print a table of their own; give one");
        } else if (by != null && !usage) {
            throw new UsageException("--by needs --usage");
        } else if (start != null && !cycles) {
            throw new UsageException("--start needs --cycles");
        } else if (by != null && period == null) {
            throw new UsageException("--by must be " + Period.CHOICES + ", but is " + SafeText.quoted(by));
        }
        boolean shifted = settings.isSet(HistorySettings.TIMEZONE) && !settings.isSet(InputSettings.TIMEZONE);
        if (by != null && shifted) {
            Messages.say("any times that name no zone are read as UTC; --timezone reads them as local times");
        }
        HistoryTable.Kind kind =
                usage ? HistoryTable.Kind.USAGE : cycles ? HistoryTable.Kind.CYCLES : HistoryTable.Kind.GEOJSON;
        return usage || cycles || geoJson ? new HistoryTable(kind, period, start, Periods.of(settings)) : null;
    }
}
