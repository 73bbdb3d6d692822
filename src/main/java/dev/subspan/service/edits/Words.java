package dev.subspan.service.edits;

import dev.subspan.codec.text.SafeText;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Edits, regimes and lengths of time, in words. */
final class Words {

    private Words() {}

    /** The names are those from before the edit. */
    static String summary(Request request, Naming naming) {
        List<Integer> ids = request.clusters();
        String name = SafeText.quoted(Objects.requireNonNullElse(request.name(), ""));
        return switch (request.type()) {
            case NAME ->
                request.name() == null
                        ? "Removed the name of " + regime(ids.get(0), naming)
                        : (naming.name(ids.get(0)) == null ? "Named " : "Renamed ") + regime(ids.get(0), naming) + " "
                                + (naming.name(ids.get(0)) == null ? "" : "to ") + name;
            case MERGE ->
                "Merged "
                        + ids.stream().skip(1).map(id -> regime(id, naming)).collect(Collectors.joining(" and "))
                        + " into " + regime(ids.get(0), naming);
            case TEACH -> "Taught " + time(request.end() - request.start()) + " as " + name;
            case RELABEL -> "Relabelled " + time(request.end() - request.start()) + " as " + name;
            case BASELINE -> baseline(request);
        };
    }

    static String regime(int id, Naming naming) {
        return regime(id, naming.name(id));
    }

    static String regime(int id, @Nullable String name) {
        if (name == null) {
            return "regime " + id;
        }
        return SafeText.quoted(name) + (Naming.isLabel(id) ? "" : " (regime " + id + ")");
    }

    /** In hours, however many, since users count in them. */
    static String time(long millis) {
        double seconds = millis / 1000.0;
        return seconds >= 3600
                ? amount(seconds / 3600, "h")
                : seconds >= 60 ? amount(seconds / 60, "min") : amount(seconds, "s");
    }

    private static String amount(double value, String unit) {
        return String.format(Locale.ROOT, "%.1f", value).replace(".0", "") + " " + unit;
    }

    private static String baseline(Request request) {
        String range =
                request.from() == null || request.to() == null ? "the past" : time(request.end() - request.start());
        return switch (Objects.requireNonNull(request.baseline())) {
            case SET -> "Took " + range + " for the baseline";
            case ADD -> "Added " + range + " to the baseline";
            case CLEAR -> "Ended the baseline";
        };
    }
}
