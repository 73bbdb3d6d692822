package dev.subspan.kafka;

import dev.subspan.config.Settings;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The service's topics.
 *
 * @param segments null where it is absent and may not be created, or may not be written to
 */
public record Topics(
        Topic samples,
        Topic assignments,
        Topic events,
        Topic deadLetters,
        Topic state,
        Topic directory,
        Topic runs,
        @Nullable Topic segments) {

    /**
     * Finds the topics, and creates those that are absent.
     *
     * @throws SetupException if the cluster does not answer, refuses, or has a topic that would lose state
     */
    public static Topics ensure(Settings settings, Clients clients) {
        try (var setup = new TopicSetup(settings, clients)) {
            return setup.all();
        }
    }

    /** Like {@link #ensure}, for a producer, which has rights to the samples topic alone. */
    public static Topic ensureSamples(Settings settings, Clients clients) {
        try (var setup = new TopicSetup(settings, clients)) {
            return setup.samples();
        }
    }

    public List<String> names() {
        return all().stream().map(Topic::name).toList();
    }

    public List<Topic> all() {
        return Stream.of(samples, assignments, events, deadLetters, state, directory, runs, segments)
                .filter(Objects::nonNull)
                .toList();
    }
}
