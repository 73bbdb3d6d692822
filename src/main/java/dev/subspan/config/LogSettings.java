package dev.subspan.config;

/** What is logged to standard error, and how. */
public final class LogSettings {

    /** How a log line is written. */
    public enum Format {
        TEXT,
        JSON
    }

    /** The least severe lines that are logged. */
    public enum Level {
        OFF,
        ERROR,
        WARN,
        INFO,
        DEBUG
    }

    public static final Setting<Format> FORMAT =
            Setting.choice("log.format", Format.TEXT, "`json` writes one object a line, for a log collector.");
    public static final Setting<Level> LEVEL =
            Setting.choice("log.level", Level.INFO, "The level of Subspan's own logs.");
    public static final Setting<Level> KAFKA_LEVEL = Setting.choice(
            "log.kafka-level", Level.ERROR, "The level of the logs of the Kafka clients and the embedded broker.");

    private LogSettings() {}
}
