package dev.subspan.kafka;

import dev.subspan.config.Settings;
import java.time.Duration;
import java.util.List;
import org.apache.kafka.clients.admin.Admin;

/** The service's topics. */
public record Topics(
        Topic samples, Topic assignments, Topic events, Topic deadLetters, Topic state, Topic directory, Topic runs) {

    /**
     * Finds the topics, and creates those that are absent.
     *
     * @throws SetupException if the cluster does not answer, refuses, or has a topic that would lose state
     */
    public static Topics ensure(Settings settings, Clients clients) {
        Admin admin = clients.admin();
        try {
            return new TopicSetup(settings, admin, clients.bootstrap()).run();
        } finally {
            admin.close(Duration.ZERO);
        }
    }

    public List<String> names() {
        return List.of(samples, assignments, events, deadLetters, state, directory, runs).stream()
                .map(Topic::name)
                .toList();
    }
}
