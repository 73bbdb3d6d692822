package dev.subspan.config;

import java.lang.reflect.Field;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Every declared setting. */
final class Catalogue {

    record Group(String title, List<Setting<?>> settings) {}

    static final List<Group> GROUPS = List.of(
            group("Model", ModelSettings.class),
            group("Health", HealthSettings.class),
            group("History", HistorySettings.class),
            group("Whole files", SolverSettings.class),
            group("Records", InputSettings.class),
            group("Files", FileSettings.class),
            group("Kafka", KafkaSettings.class),
            group("Service", ServiceSettings.class),
            group("HTTP", HttpSettings.class),
            group("Logs", LogSettings.class));

    static final Map<String, Setting<?>> BY_NAME = GROUPS.stream()
            .flatMap(group -> group.settings().stream())
            .collect(Collectors.toUnmodifiableMap(Setting::name, setting -> setting));

    private Catalogue() {}

    private static Group group(String title, Class<?> declarations) {
        return new Group(
                title,
                Arrays.stream(declarations.getFields())
                        .filter(field -> field.getType() == Setting.class)
                        .<Setting<?>>map(Catalogue::read)
                        .sorted(Comparator.comparing(Setting::name))
                        .toList());
    }

    private static Setting<?> read(Field constant) {
        try {
            return (Setting<?>) constant.get(null);
        } catch (IllegalAccessException e) {
            throw new LinkageError(constant + " is not public", e);
        }
    }
}
