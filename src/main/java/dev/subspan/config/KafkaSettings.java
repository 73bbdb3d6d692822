package dev.subspan.config;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The cluster and its topics. */
public final class KafkaSettings {

    public static final Setting<String> BOOTSTRAP = Setting.text(
            "kafka.bootstrap.servers",
            "",
            "The cluster, as `HOST:PORT` (`--bootstrap`). Empty runs an embedded broker.");
    public static final Setting<Integer> BROKER_PORT = Setting.integer(
            "broker.port", 9092, 0, 65_535, "The embedded broker's port (`--kafka-port`); 0 takes a free one.");
    public static final Setting<String> DATA_DIR =
            Setting.text("broker.data-dir", "subspan-data", "Where the embedded broker keeps its data (`--data-dir`).");
    public static final Setting<String> PREFIX = Setting.of(
            "topics.prefix",
            "up to 200 letters, digits, dots, hyphens and underscores",
            "subspan",
            "The start of each topic's name, and the consumer group's name.",
            text -> name(text, "{1,200}"));
    public static final Setting<Integer> PARTITIONS =
            Setting.integer("topics.partitions", 4, 1, 10_000, "The partition count of topics that Subspan creates.");
    public static final Setting<Integer> REPLICATION = Setting.integer(
            "topics.replication",
            0,
            0,
            100,
            "The replicas of topics that Subspan creates; 0 is the cluster's default.");

    public static final Setting<String> SAMPLES = Setting.of(
            "topics.samples",
            "a topic's name, or a list",
            "",
            "The topics of samples. Empty means `PREFIX.samples`. The first must stay first, and is where `send` writes.",
            text -> Values.list(text).stream()
                    .map(each -> name(each, "{1,249}"))
                    .distinct()
                    .collect(Collectors.joining(",")));
    public static final Setting<String> SAMPLES_PATTERN = Setting.of(
            "topics.samples-pattern",
            "a regular expression",
            "",
            "More topics of samples: those whose whole name fits, now or later, but for Subspan's own.",
            text -> Pattern.compile(text).pattern());
    public static final Setting<String> ASSIGNMENTS = topic("assignments", "answers");
    public static final Setting<String> EVENTS = topic("events", "changes to regimes");
    public static final Setting<String> SEGMENTS = topic("segments", "settled stretches of one regime");
    public static final Setting<String> DIGESTS = topic("digests", "summaries of each stream's signal");
    public static final Setting<String> EDITS = topic("edits", "names, merges and other edits");
    public static final Setting<String> DEAD_LETTERS = topic("dead-letters", "refused records");
    public static final Setting<String> STATE = topic("state", "checkpoints");
    public static final Setting<String> DIRECTORY = topic("directory", "streams' homes and shared models");
    public static final Setting<String> RUNS = topic("runs", "samples on their way to a shared model");

    private static final String TOPICS = "topics.";

    private KafkaSettings() {}

    /** The name of the topic that one of these settings stands for, such as {@link #SAMPLES}. */
    public static String topic(Settings settings, Setting<String> topic) {
        String own = settings.get(topic).split(",", -1)[0];
        return own.isEmpty() ? settings.get(PREFIX) + "." + topic.name().substring(TOPICS.length()) : own;
    }

    /** The topics of samples that are listed by name. */
    public static List<String> samples(Settings settings) {
        return settings.get(SAMPLES).isEmpty() ? List.of(topic(settings, SAMPLES)) : Values.list(settings.get(SAMPLES));
    }

    private static Setting<String> topic(String suffix, String content) {
        return Setting.of(
                TOPICS + suffix,
                "a topic's name",
                "",
                "The topic of " + content + ". Empty means `PREFIX." + suffix + "`.",
                text -> name(text, "{0,249}"));
    }

    private static String name(String text, String length) {
        Values.require(text.matches("[a-zA-Z0-9._-]" + length));
        return text;
    }
}
