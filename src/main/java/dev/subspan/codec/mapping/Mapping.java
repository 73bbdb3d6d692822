package dev.subspan.codec.mapping;

import dev.subspan.codec.instant.Plan;
import dev.subspan.codec.text.Hint;
import dev.subspan.codec.text.Role;
import dev.subspan.config.InputSettings;
import dev.subspan.config.Setting;
import dev.subspan.config.Settings;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How a file or a stream is read.
 *
 * @param version counts from 1, and rises when a live stream has proved a decision wrong
 * @param time the fields that hold the time
 * @param kinds {@code angle}, {@code signed} or {@code rate}, for the channels that are not taken as they come
 * @param leftOut each field that is not used, and why
 * @param settings those that would make the same decisions without a look at the data
 */
public record Mapping(
        int version,
        String form,
        List<String> time,
        List<String> channels,
        Map<String, String> kinds,
        Map<String, String> leftOut,
        Map<String, String> settings) {

    /** Gathers the decisions as they are made. */
    public static final class Builder {

        private static final int MOST_FIELDS = 1000;

        private final Set<String> forms = new LinkedHashSet<>();
        private final Set<String> time = new LinkedHashSet<>();
        private final Map<String, String> kinds = new LinkedHashMap<>();
        private final Map<String, String> leftOut = new LinkedHashMap<>();
        private final Map<String, String> pinned = new TreeMap<>();
        private final Set<String> counters = new LinkedHashSet<>();
        private int version = 1;

        public void form(String words) {
            forms.add(words);
        }

        /** What a field that is no channel was taken for. A channel is one that held text. */
        public void field(String name, Role role) {
            if (role == Role.TIME && time.size() < MOST_FIELDS) {
                time.add(name);
            } else if (role != Role.STREAM && role != Role.LABEL && role != Role.TAG && !leftOut.containsKey(name)) {
                leaveOut(name, role.reason());
            }
        }

        public void leaveOut(String name, String reason) {
            if (leftOut.size() < MOST_FIELDS) {
                leftOut.put(name, reason);
            }
        }

        public void pin(Setting<?> setting, String value) {
            pinned.put(setting.name(), value);
        }

        /** Null for whole samples. */
        public void join(@Nullable Plan plan) {
            // Streams that differ in this cannot share a setting.
            pinned.merge(
                    InputSettings.JOIN.name(),
                    plan == null ? "no" : "yes",
                    (before, now) -> before.equals(now) ? now : "auto");
            if (plan != null) {
                form("readings joined into instants");
                leftOut.keySet()
                        .removeIf(field -> field.matches(".*\\.\\d+\\..*")
                                || Hint.of(field) == Hint.VALUE
                                || Hint.of(field) == Hint.QUALITY
                                || plan.naming().fields().contains(field));
                time.removeIf(field -> field.matches(".*\\.\\d+\\..*"));
                // A field in a list has no name that a setting could give.
                if (plan.naming().guessed().isEmpty()
                        && plan.naming().fields().size() == 1
                        && plan.naming().fields().get(0).matches("\\w+")) {
                    pin(InputSettings.TAG_FIELD, plan.naming().fields().get(0));
                }
            }
        }

        public void channels(ChannelMapper.State state) {
            version = Math.max(version, 1 + state.changes());
            counters.addAll(state.dropped());
            state.dropped().forEach(channel -> leaveOut(channel, "behaves as a clock or a counter"));
            state.rates().keySet().forEach(channel -> kinds.put(channel, "rate"));
            state.wraps().forEach((channel, wrap) -> kinds.put(channel, wrap.isAngle() ? "angle" : "signed"));
        }

        /** What the user has set stands, and is not repeated. */
        public Mapping build(List<String> channels, Settings given) {
            Map<String, String> settings = new TreeMap<>(pinned);
            if (time.size() <= 2) {
                settings.put(InputSettings.TIME_FIELD.name(), String.join(",", time));
            }
            settings.put(InputSettings.ANGLES.name(), ofKind("angle"));
            settings.put(InputSettings.SIGNED.name(), ofKind("signed"));
            Stream.of(InputSettings.TIME_FIELD, InputSettings.TAG_FIELD, InputSettings.ANGLES, InputSettings.SIGNED)
                    .filter(given::isSet)
                    .forEach(setting -> settings.remove(setting.name()));
            if (!counters.isEmpty()) {
                settings.put(
                        InputSettings.EXCLUDE.name(),
                        Stream.concat(given.get(InputSettings.EXCLUDE).stream(), counters.stream())
                                .collect(Collectors.joining(",")));
            }
            if (!given.isSet(InputSettings.COUNTERS)) {
                settings.put(InputSettings.COUNTERS.name(), "keep");
            }
            if ("auto".equals(settings.get(InputSettings.JOIN.name()))) {
                settings.keySet().removeAll(Set.of(InputSettings.TAG_FIELD.name(), InputSettings.TIME_FIELD.name()));
            }
            settings.values().removeIf(String::isEmpty);
            Map<String, String> unused = new LinkedHashMap<>(leftOut);
            channels.forEach(unused::remove);
            time.forEach(unused::remove);
            return new Mapping(
                    version,
                    String.join(", ", forms),
                    List.copyOf(time),
                    channels,
                    new LinkedHashMap<>(kinds),
                    unused,
                    settings);
        }

        private String ofKind(String kind) {
            return kinds.keySet().stream()
                    .filter(channel -> kind.equals(kinds.get(channel)))
                    .collect(Collectors.joining(","));
        }
    }
}
