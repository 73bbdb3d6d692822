package dev.subspan.config;

/** The cluster and its topics. */
public final class KafkaSettings {

    public static final Setting<String> BOOTSTRAP = Setting.text(
            "kafka.bootstrap.servers",
            "",
            "The cluster, as `HOST:PORT` (`--bootstrap`). Empty runs an embedded broker.");
    public static final Setting<String> PREFIX =
            Setting.text("topics.prefix", "subspan", "The start of each topic's name, and the consumer group's name.");
    public static final Setting<Integer> PARTITIONS =
            Setting.integer("topics.partitions", 4, 1, 10_000, "The partition count of topics that Subspan creates.");

    private KafkaSettings() {}
}
