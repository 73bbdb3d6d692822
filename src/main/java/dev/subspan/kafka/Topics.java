package dev.subspan.kafka;

import dev.subspan.config.Settings;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The service's topics.
 *
 * @param segments null where it is absent and may not be created, or may not be written to
 * @param digests likewise
 * @param edits likewise
 */
public record Topics(
        Topic samples,
        Topic assignments,
        Topic events,
        Topic deadLetters,
        Topic state,
        Topic directory,
        Topic runs,
        @Nullable Topic segments,
        @Nullable Topic digests,
        @Nullable Topic edits) {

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

    /** What a topic is for, as its setting is named. */
    public String role(String name) {
        if (isOfSamples(name) || !names().contains(name)) {
            return "samples";
        } else if (edits != null && edits.name().equals(name)) {
            return "edits";
        }
        return Map.of(
                        assignments.name(),
                        "assignments",
                        events.name(),
                        "events",
                        deadLetters.name(),
                        "dead-letters",
                        state.name(),
                        "state",
                        directory.name(),
                        "directory",
                        runs.name(),
                        "runs")
                .getOrDefault(name, digests != null && digests.name().equals(name) ? "digests" : "segments");
    }

    boolean isOfSamples(String name) {
        return samples.name().equals(name);
    }

    Topics map(UnaryOperator<Topic> change) {
        return new Topics(
                change.apply(samples),
                change.apply(assignments),
                change.apply(events),
                change.apply(deadLetters),
                change.apply(state),
                change.apply(directory),
                change.apply(runs),
                segments == null ? null : change.apply(segments),
                digests == null ? null : change.apply(digests),
                edits == null ? null : change.apply(edits));
    }

    public List<Topic> all() {
        return Stream.of(samples, assignments, events, deadLetters, state, directory, runs, segments, digests, edits)
                .filter(Objects::nonNull)
                .toList();
    }
}
