package dev.subspan.config;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The checked settings of one run. They never change, so any thread may read them. */
public final class Settings {

    static final String KAFKA_PREFIX = "kafka.";

    private final Map<String, Entry> entries = new LinkedHashMap<>();
    private final List<Fleet> fleets;

    private Settings(List<Entry> weakestFirst) {
        for (Entry entry : weakestFirst) {
            if (!isOfFleet(entry)) {
                check(entry);
            }
            entries.put(entry.name(), entry);
        }
        Map<Boolean, List<Entry>> parted =
                entries.values().stream().collect(Collectors.partitioningBy(Settings::isOfFleet));
        List<Entry> shared = parted.getOrDefault(false, List.of());
        fleets = Fleets.of(
                parted.getOrDefault(true, List.of()),
                own -> new Settings(Stream.concat(shared.stream(), own.stream()).toList()));
    }

    public static Settings defaults() {
        return new Settings(List.of());
    }

    /** Settings from {@code NAME=VALUE} pairs alone. */
    public static Settings of(String... assignments) {
        List<Entry> entries = new ArrayList<>();
        for (String assignment : assignments) {
            entries.add(assignment(assignment));
        }
        return new Settings(entries);
    }

    /**
     * Flags beat {@code SUBSPAN_*} variables, which beat the file.
     *
     * @throws UsageException for an unknown name or a bad value in any of them
     */
    public static Settings load(@Nullable Path file, Map<String, String> environment, List<Entry> flags) {
        List<Entry> entries = new ArrayList<>(file == null ? List.of() : YamlFile.entries(file));
        entries.addAll(Environment.entries(environment));
        entries.addAll(flags);
        return new Settings(entries);
    }

    /** Splits the {@code NAME=VALUE} of a {@code --set} flag. */
    public static Entry assignment(String text) {
        int equals = text.indexOf('=');
        if (equals < 1) {
            throw new UsageException("--set needs NAME=VALUE, but got '" + text + "'");
        }
        return new Entry(text.substring(0, equals).strip(), text.substring(equals + 1), "--set");
    }

    /** Parses on each call: keep the value rather than asking for each record. */
    public <T> T get(Setting<T> setting) {
        Entry entry = entries.get(setting.name());
        return entry == null ? setting.parser().apply(setting.defaultText()) : parse(setting, entry);
    }

    /** Whether the user gave a value, even the default one. */
    public boolean isSet(Setting<?> setting) {
        return entries.containsKey(setting.name());
    }

    public <T> Settings with(Setting<T> setting, T value) {
        List<Entry> changed = new ArrayList<>(entries.values());
        changed.add(Entry.of(setting, value, "settings"));
        return new Settings(changed);
    }

    /** With one more fleet, which comes after the others, and whose streams have this value. */
    public <T> Settings withFleet(String name, String match, Setting<T> setting, T value) {
        String prefix = Fleets.PREFIX + name + ".";
        List<Entry> changed = new ArrayList<>(entries.values());
        changed.add(new Entry(prefix + "match", match, "settings"));
        changed.add(new Entry(
                prefix + setting.name(), Entry.of(setting, value, "settings").text(), "settings"));
        return new Settings(changed);
    }

    /** In the order in which they were given. */
    public List<Fleet> fleets() {
        return fleets;
    }

    /** The first fleet that a stream's name fits. */
    public @Nullable Fleet fleetOf(String stream) {
        for (Fleet fleet : fleets) {
            if (fleet.match().matcher(stream).matches()) {
                return fleet;
            }
        }
        return null;
    }

    /** The settings of a stream's fleet, or else these. */
    public Settings forStream(String stream) {
        Fleet fleet = fleetOf(stream);
        return fleet == null ? this : fleet.settings();
    }

    /** Makes something of these settings and of each fleet's at once, so that a fault shows at the start, and gives it by stream. */
    public <T> Function<String, T> perStream(Function<Settings, T> make) {
        T shared = make.apply(this);
        Map<String, T> own = new HashMap<>();
        fleets.forEach(fleet -> own.put(fleet.name(), make.apply(fleet.settings())));
        return stream -> {
            Fleet fleet = fleetOf(stream);
            return fleet == null ? shared : own.getOrDefault(fleet.name(), shared);
        };
    }

    /** The {@code kafka.*} settings that Subspan does not declare, without the prefix, for the Kafka clients. */
    public Map<String, String> kafka() {
        Map<String, String> passed = new TreeMap<>();
        entries.forEach((name, entry) -> {
            if (!Catalogue.BY_NAME.containsKey(name) && !isOfFleet(entry)) {
                passed.put(name.substring(KAFKA_PREFIX.length()), entry.text());
            }
        });
        return Collections.unmodifiableMap(passed);
    }

    /** What the user set. Secrets are hidden, and so is all that passes to Kafka, which may hold passwords. */
    @Override
    public String toString() {
        Map<String, String> shown = new TreeMap<>();
        entries.forEach((name, entry) -> {
            Setting<?> setting = Catalogue.BY_NAME.get(name);
            boolean hidden = setting == null ? !isOfFleet(entry) : setting.secret();
            shown.put(name, hidden ? "(hidden)" : entry.text());
        });
        return shown.toString();
    }

    private static boolean isOfFleet(Entry entry) {
        return entry.name().startsWith(Fleets.PREFIX);
    }

    private static void check(Entry entry) {
        Setting<?> setting = Catalogue.BY_NAME.get(entry.name());
        if (setting != null) {
            parse(setting, entry);
        } else if (!entry.name().startsWith(KAFKA_PREFIX) || entry.name().equals(KAFKA_PREFIX)) {
            throw new UsageException(entry.place() + ": unknown setting '" + entry.name() + "'; did you mean "
                    + Nearest.to(entry.name(), new TreeSet<>(Catalogue.BY_NAME.keySet())) + "?");
        }
    }

    private static <T> T parse(Setting<T> setting, Entry entry) {
        try {
            // A lone tab or space is a value: it names a separator.
            return setting.parser()
                    .apply(
                            entry.text().length() == 1
                                    ? entry.text()
                                    : entry.text().strip());
        } catch (IllegalArgumentException e) {
            throw new UsageException(entry.place() + ": " + setting.name() + " must be " + setting.accepts()
                    + (setting.secret() ? "" : ", but is '" + entry.text() + "'"));
        }
    }
}
