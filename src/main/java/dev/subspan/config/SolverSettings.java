package dev.subspan.config;

import dev.subspan.solver.SolverOptions;
import dev.subspan.solver.Tuning;

/** How {@code cluster} solves a file. */
public final class SolverSettings {

    public static final Setting<Integer> SAMPLE = Setting.integer(
            "cluster.sample",
            0,
            0,
            20_000,
            "The most rows that are solved together; the rest are assigned. 0 leaves it to the method.");
    public static final Setting<Double> LAMBDA = Setting.decimal(
            "cluster.lambda",
            0,
            0,
            1e6,
            "The weight of a named method's error term, where larger takes less for error. 0 leaves it to the preset.");
    public static final Setting<Tuning.ErrorNorm> ERROR_NORM = Setting.choice(
            "cluster.error-norm",
            Tuning.DEFAULTS.norm(),
            "What `lrr` takes for error: whole rows, single entries, or small noise everywhere.");
    public static final Setting<Double> P = Setting.decimal(
            "cluster.p", 0, 0, 1, "The Schatten exponent of `lrs` and `orlrs`. 0 leaves it to the preset.");
    public static final Setting<Tuning.Flats> FLATS = Setting.choice(
            "cluster.flats",
            Tuning.DEFAULTS.flats(),
            "Whether the subspaces of `lrs` and `orlrs` pass through the origin (`linear`) or may miss it (`affine`).");
    public static final Setting<Tuning.Start> START = Setting.choice(
            "cluster.start",
            Tuning.DEFAULTS.start(),
            "What `lrs` and `orlrs` improve: the answer of `auto`, or a plain spectral cut of their `own`.");

    private SolverSettings() {}

    public static SolverOptions options(Settings settings) {
        return SolverOptions.defaults(settings.get(ModelSettings.PRESET))
                .withMethod(settings.get(ModelSettings.METHOD))
                .withK(settings.get(ModelSettings.K))
                .withMaxK(settings.isSet(ModelSettings.MAX_CLUSTERS) ? settings.get(ModelSettings.MAX_CLUSTERS) : 0)
                .withSeed(settings.get(ModelSettings.SEED))
                .withSampleSize(settings.get(SAMPLE))
                .withTuning(new Tuning(
                        settings.get(LAMBDA),
                        settings.get(ERROR_NORM),
                        settings.get(P),
                        settings.get(FLATS),
                        settings.get(START)));
    }
}
