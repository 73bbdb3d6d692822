package dev.subspan.config;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import java.util.stream.Collectors;

/** Reads the settings under {@code fleets.NAME}. */
final class Fleets {

    static final String PREFIX = "fleets.";

    private static final String MATCH = "match";
    private static final Pattern NAME = Pattern.compile("[\\p{L}\\p{N}_-]{1,100}");

    private Fleets() {}

    /** What may follow a fleet's name. */
    static SortedSet<String> parts() {
        SortedSet<String> parts = Catalogue.BY_NAME.keySet().stream()
                .filter(name -> name.startsWith("model.") || name.startsWith("health."))
                .filter(name -> !name.equals(ServiceSettings.SCOPE.name()))
                .collect(Collectors.toCollection(TreeSet::new));
        parts.add(MATCH);
        return parts;
    }

    /**
     * The fleets, in the order in which they were first named.
     *
     * @param settings makes a fleet's settings of its own entries
     */
    static List<Fleet> of(Collection<Entry> entries, Function<List<Entry>, Settings> settings) {
        Map<String, Map<String, Entry>> fleets = new LinkedHashMap<>();
        for (Entry entry : entries) {
            String[] parts = entry.name().substring(PREFIX.length()).split("\\.", 2);
            if (parts.length < 2 || !NAME.matcher(parts[0]).matches()) {
                throw new UsageException(
                        entry.place() + ": a fleet is set as in fleets.pumps.match, and its name has only"
                                + " letters, digits, hyphens and underscores, but got '" + entry.name() + "'");
            }
            if (!parts().contains(parts[1])) {
                throw new UsageException(entry.place() + ": a fleet cannot set '" + parts[1] + "'; "
                        + (Catalogue.BY_NAME.containsKey(parts[1])
                                ? "it is the same for all streams"
                                : "did you mean " + Nearest.to(parts[1], parts()) + "?"));
            }
            fleets.computeIfAbsent(parts[0], name -> new LinkedHashMap<>())
                    .put(parts[1], new Entry(parts[1], entry.text(), entry.place()));
        }
        List<Fleet> made = new ArrayList<>();
        fleets.forEach((name, own) -> {
            Entry match = own.remove(MATCH);
            if (match == null) {
                throw new UsageException(own.values().iterator().next().place() + ": the fleet '" + name
                        + "' needs a match, such as \"pump-.*\", for the names of its streams");
            }
            made.add(new Fleet(name, pattern(name, match), settings.apply(List.copyOf(own.values()))));
        });
        return List.copyOf(made);
    }

    private static Pattern pattern(String fleet, Entry match) {
        try {
            return Pattern.compile(match.text().strip());
        } catch (PatternSyntaxException e) {
            throw new UsageException(
                    match.place() + ": " + PREFIX + fleet
                            + ".match must be a regular expression, such as \"pump-.*\", but is '" + match.text()
                            + "': " + e.getDescription(),
                    e);
        }
    }
}
