package dev.subspan.kafka;

import dev.subspan.config.KafkaSettings;
import dev.subspan.config.Setting;
import dev.subspan.config.Settings;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.apache.kafka.clients.admin.NewTopic;

/**
 * How one topic is created. Hosted clusters bound these settings: Confluent Cloud takes no segment under 50 MiB.
 *
 * @param needed settings without which state would be lost
 * @param wished settings that only save room or time, the most useful first
 */
record TopicPlan(Setting<String> setting, Map<String, String> needed, List<Map.Entry<String, String>> wished) {

    private static final Map<String, String> COMPACTED = Map.of("cleanup.policy", "compact");

    // Small log segments, rolled often, let the cleaner drop old checkpoints before a restore has to read them.
    private static final Map.Entry<String, String> SMALL = wish("segment.bytes", 50 << 20);
    private static final Map.Entry<String, String> ROLLED =
            wish("segment.ms", Duration.ofHours(4).toMillis());

    static final TopicPlan SAMPLES = new TopicPlan(KafkaSettings.SAMPLES, Map.of(), List.of());

    static final TopicPlan SEGMENTS = new TopicPlan(
            KafkaSettings.SEGMENTS,
            Map.of(),
            List.of(wish("retention.ms", Duration.ofDays(400).toMillis())));

    static final TopicPlan DIGESTS = new TopicPlan(
            KafkaSettings.DIGESTS,
            Map.of(),
            List.of(wish("retention.ms", Duration.ofDays(35).toMillis())));

    static final TopicPlan EDITS = new TopicPlan(KafkaSettings.EDITS, COMPACTED, List.of(SMALL));

    static final List<TopicPlan> ALL = List.of(
            SAMPLES,
            new TopicPlan(KafkaSettings.ASSIGNMENTS, Map.of(), List.of()),
            new TopicPlan(KafkaSettings.EVENTS, Map.of(), List.of()),
            new TopicPlan(
                    KafkaSettings.DEAD_LETTERS, Map.of(), List.of(wish("max.message.bytes", Clients.MAX_RECORD_BYTES))),
            new TopicPlan(KafkaSettings.STATE, COMPACTED, List.of(SMALL, ROLLED)),
            new TopicPlan(KafkaSettings.DIRECTORY, COMPACTED, List.of(SMALL, ROLLED)),
            new TopicPlan(
                    KafkaSettings.RUNS,
                    Map.of(),
                    List.of(wish("retention.ms", Duration.ofMinutes(10).toMillis()), SMALL)),
            SEGMENTS,
            DIGESTS,
            EDITS);

    /** What to ask for: all the wishes, then each smaller choice of them, and last none. */
    List<NewTopic> requests(Settings settings) {
        boolean readByAll = setting.equals(KafkaSettings.DIRECTORY) || setting.equals(KafkaSettings.EDITS);
        int partitions = readByAll ? 1 : settings.get(KafkaSettings.PARTITIONS);
        Optional<Short> replicas = Optional.of(
                        settings.get(KafkaSettings.REPLICATION).shortValue())
                .filter(count -> count > 0);
        List<NewTopic> requests = new ArrayList<>();
        for (int choice = (1 << wished.size()) - 1; choice >= 0; choice--) {
            Map<String, String> config = new TreeMap<>(needed);
            for (int i = 0; i < wished.size(); i++) {
                if ((choice & (1 << (wished.size() - 1 - i))) != 0) {
                    config.put(wished.get(i).getKey(), wished.get(i).getValue());
                }
            }
            requests.add(new NewTopic(name(settings), Optional.of(partitions), replicas).configs(config));
        }
        return requests;
    }

    String name(Settings settings) {
        return KafkaSettings.topic(settings, setting);
    }

    private static Map.Entry<String, String> wish(String name, long value) {
        return Map.entry(name, Long.toString(value));
    }
}
