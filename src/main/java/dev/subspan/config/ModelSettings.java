package dev.subspan.config;

import dev.subspan.engine.Detail;
import dev.subspan.engine.ModelOptions;
import dev.subspan.engine.Shortest;
import dev.subspan.linalg.Backend;
import dev.subspan.solver.Method;
import dev.subspan.solver.Preset;

/** How streams and tables are modelled. */
public final class ModelSettings {

    private static final ModelOptions DEFAULTS = ModelOptions.defaults(Preset.SENSORS);

    public static final Setting<Preset> PRESET = Setting.choice(
            "model.preset", Preset.SENSORS, "The kind of data, which sets scaling and solver defaults (`--preset`).");
    public static final Setting<Integer> K =
            Setting.integer("model.k", 0, 0, 10_000, "The number of regimes (`--k`); 0 finds it from the data.");
    public static final Setting<Long> SEED = Setting.longInteger(
            "model.seed", DEFAULTS.seed(), Long.MIN_VALUE, Long.MAX_VALUE, "Fixes every random choice (`--seed`).");
    public static final Setting<Method> METHOD = Setting.choice(
            "model.method", DEFAULTS.method(), "The method of full solves; `auto` picks by what the data holds.");
    public static final Setting<Integer> HALF_LIFE = Setting.integer(
            "model.half-life",
            DEFAULTS.halfLife(),
            1,
            Integer.MAX_VALUE,
            "How many of its own samples a regime takes to forget half of its past.");
    public static final Setting<Integer> WINDOW =
            Setting.integer("model.window", DEFAULTS.window(), 1, 1_000_000, "How many samples a solve sees.");
    public static final Setting<Integer> SOLVE_EVERY = Setting.integer(
            "model.solve-every",
            DEFAULTS.solveEvery(),
            1,
            Integer.MAX_VALUE,
            "Samples between full solves, once a stream has settled.");
    public static final Setting<Integer> MAX_CLUSTERS = Setting.integer(
            "model.max-clusters",
            DEFAULTS.maxClusters(),
            1,
            10_000,
            "The most regimes in a stream; for samples, retired ones count. A larger `model.k` raises it.");
    public static final Setting<Integer> SETTLE = Setting.integer(
            "model.settle",
            DEFAULTS.settle(),
            0,
            100_000,
            "The most later samples that a settled answer, and so a segment, waits for.");
    public static final Setting<Detail> DETAIL = Setting.choice(
            "model.detail", DEFAULTS.detail(), "How slight a difference parts two regimes (`--detail`).");

    public static final Setting<Shortest> SHORTEST = Setting.of(
            "model.shortest",
            "auto, a number of samples, or a time such as 5m",
            "auto",
            "The shortest visit that counts as a regime (`--shortest`); `auto` finds it from the data.",
            ModelSettings::shortest);

    public static final Setting<String> TEMPLATE = Setting.text(
            "model.template", "", "A model file from which each new stream starts, under its ids and names.");
    public static final Setting<Backend> BACKEND = Setting.choice(
            "linalg.backend",
            Backend.AUTO,
            "The library for products and decompositions; `auto` is OpenBLAS where it loads, and ojAlgo elsewhere.");

    private ModelSettings() {}

    /** The preset's defaults, but for what the user set. */
    public static ModelOptions options(Settings settings) {
        ModelOptions options = ModelOptions.defaults(settings.get(PRESET)).withSeed(settings.get(SEED));
        options = settings.isSet(METHOD) ? options.withMethod(settings.get(METHOD)) : options;
        options = settings.isSet(HALF_LIFE) ? options.withHalfLife(settings.get(HALF_LIFE)) : options;
        options = settings.isSet(WINDOW) ? options.withWindow(settings.get(WINDOW)) : options;
        options = settings.isSet(SOLVE_EVERY) ? options.withSolveEvery(settings.get(SOLVE_EVERY)) : options;
        options = settings.isSet(MAX_CLUSTERS) ? options.withMaxClusters(settings.get(MAX_CLUSTERS)) : options;
        return options.withSettle(settings.get(SETTLE))
                .withK(settings.get(K))
                .withDetail(settings.get(DETAIL))
                .withShortest(settings.get(SHORTEST))
                .withHealth(HealthSettings.options(settings));
    }

    private static Shortest shortest(String text) {
        if (text.equalsIgnoreCase("auto")) {
            return Shortest.FROM_DATA;
        }
        return text.matches("\\d+")
                ? new Shortest((int) Values.whole(text, 1, Shortest.MOST_SAMPLES), 0)
                : new Shortest(0, Values.duration(text, "1ms", "365d").toMillis());
    }
}
