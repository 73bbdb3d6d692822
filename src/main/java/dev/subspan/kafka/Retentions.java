package dev.subspan.kafka;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.config.TopicConfig;

/** How long topics are sure to keep a record. It asks the cluster now and then, and never waits for the answer. */
public final class Retentions {
    private static final long ASK_NANOS = TimeUnit.MINUTES.toNanos(1);

    private final Admin admin;
    private final Map<String, Long> askedAt = new ConcurrentHashMap<>();
    private final Map<String, Long> millis = new ConcurrentHashMap<>();

    public Retentions(Admin admin) {
        this.admin = admin;
    }

    /**
     * 0 if the cluster will not say, or may remove records sooner, by size or by compaction. Until its first answer the
     * topic is taken to keep them for good.
     */
    @SuppressWarnings("FutureReturnValueIgnored") // The callback hears the outcome.
    public long millis(String topic) {
        Long last = askedAt.get(topic);
        long now = System.nanoTime();
        if (last == null || now - last >= ASK_NANOS) {
            askedAt.put(topic, now);
            var resource = new ConfigResource(ConfigResource.Type.TOPIC, topic);
            admin.describeConfigs(List.of(resource)).all().whenComplete((configs, failure) -> {
                if (failure == null) {
                    millis.put(topic, of(Objects.requireNonNull(configs.get(resource))));
                } else {
                    // An outage must not make a whole fleet due, so an earlier answer stands.
                    millis.putIfAbsent(topic, 0L);
                }
            });
        }
        return millis.getOrDefault(topic, Long.MAX_VALUE);
    }

    private static long of(Config config) {
        String time = value(config, TopicConfig.RETENTION_MS_CONFIG);
        if (!value(config, TopicConfig.CLEANUP_POLICY_CONFIG).equals(TopicConfig.CLEANUP_POLICY_DELETE)
                || !value(config, TopicConfig.RETENTION_BYTES_CONFIG).startsWith("-")) {
            return 0;
        }
        return time.matches("-\\d+|\\d{19}") ? Long.MAX_VALUE : time.matches("\\d+") ? Long.parseLong(time) : 0;
    }

    private static String value(Config config, String name) {
        ConfigEntry entry = config.get(name);
        return entry == null ? "" : Objects.requireNonNullElse(entry.value(), "");
    }
}
