package dev.subspan.config;

import java.time.Duration;

/** The pipelines, their checkpoints and the solver pool. */
public final class ServiceSettings {

    /** Which records share a model. */
    public enum Scope {
        KEY,
        TOPIC
    }

    public static final Setting<Scope> SCOPE = Setting.choice(
            "model.scope",
            Scope.KEY,
            "`key` gives each stream a model; `topic` puts all records in the stream `default`.");
    public static final Setting<String> INSTANCE = Setting.of(
            "service.instance",
            "up to 100 letters, digits, dots, hyphens and underscores",
            "",
            "This instance's name: unique in the group, and best kept across restarts. Empty means host and HTTP port.",
            ServiceSettings::instance);
    public static final Setting<Integer> PIPELINES = Setting.integer(
            "service.pipelines", 1, 1, 256, "How many pipelines run in this process, each on a thread of its own.");
    public static final Setting<Duration> COMMIT_INTERVAL = Setting.duration(
            "service.commit-interval", "100ms", "1ms", "5s", "The time between commits, which make answers visible.");
    public static final Setting<Duration> START_TIMEOUT = Setting.duration(
            "service.start-timeout", "20s", "1s", "1d", "How long to wait for the cluster at start before giving up.");
    public static final Setting<Duration> CHECKPOINT_INTERVAL = Setting.duration(
            "checkpoint.interval",
            "5m",
            "100ms",
            "1d",
            "The longest that a stream's learning goes unsaved. Unless set, a checkpoint also waits for five times its size in input, for up to 12 hours.");
    public static final Setting<Integer> CHECKPOINT_RECORDS = Setting.integer(
            "checkpoint.records",
            200_000,
            1,
            Integer.MAX_VALUE,
            "How far a partition may run past a stream's unsaved learning, which a restore reads again. Unless set, also up to 40,000 for each of its active streams.");
    public static final Setting<Integer> MAX_STREAMS = Setting.integer(
            "streams.max",
            100_000,
            1,
            10_000_000,
            "The most streams in the group that are not idle. One more makes dead letters.");
    public static final Setting<Integer> MAX_ACTIVE = Setting.integer(
            "streams.max-active",
            10_000,
            1,
            10_000_000,
            "The most streams in this process's memory. Past it, or their share of the heap, streams take turns there.");
    public static final Setting<Duration> IDLE_AFTER = Setting.duration(
            "streams.idle-after", "1h", "100ms", "365d", "How long a stream stays in memory without a sample.");
    public static final Setting<Integer> SOLVER_THREADS =
            Setting.integer("solver.threads", 1, 1, 256, "How many full solves run at once in this process.");
    public static final Setting<Duration> SOLVER_REST = Setting.duration(
            "solver.min-interval",
            "5s",
            "0",
            "1d",
            "The least time between scheduled solves of a stream of samples that is past five times `model.solve-every`.");
    public static final Setting<Duration> SOLVER_DEADLINE =
            Setting.duration("solver.deadline", "2m", "1ms", "1d", "How long a full solve may run.");

    private ServiceSettings() {}

    private static String instance(String text) {
        Values.require(text.matches("[a-zA-Z0-9._-]{0,100}"));
        return text;
    }
}
