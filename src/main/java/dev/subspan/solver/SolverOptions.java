package dev.subspan.solver;

/**
 * What to solve for. Start from {@link #defaults} and change what differs.
 *
 * @param k the number of clusters; 0 finds it from the data
 * @param maxK the most clusters that may be found when {@code k} is 0; 0 leaves that to the preset
 * @param sampleSize the most rows that are solved together, the rest being assigned; 0 leaves that to the method
 * @param scaled whether the samples are already scaled, so that the preset's scaling is left out
 */
public record SolverOptions(
        Preset preset, Method method, int k, int maxK, long seed, int sampleSize, boolean scaled, Tuning tuning) {

    public SolverOptions {
        if (k < 0 || maxK < 0 || sampleSize < 0) {
            throw new IllegalArgumentException(
                    "k, maxK and sampleSize must not be negative: " + k + ", " + maxK + ", " + sampleSize);
        }
    }

    /** {@link Method#AUTO}, with the number of clusters found from the data. */
    public static SolverOptions defaults(Preset preset) {
        return new SolverOptions(preset, Method.AUTO, 0, 0, 1, 0, false, Tuning.DEFAULTS);
    }

    public SolverOptions withMethod(Method value) {
        return new SolverOptions(preset, value, k, maxK, seed, sampleSize, scaled, tuning);
    }

    public SolverOptions withK(int value) {
        return new SolverOptions(preset, method, value, maxK, seed, sampleSize, scaled, tuning);
    }

    public SolverOptions withMaxK(int value) {
        return new SolverOptions(preset, method, k, value, seed, sampleSize, scaled, tuning);
    }

    public SolverOptions withSeed(long value) {
        return new SolverOptions(preset, method, k, maxK, value, sampleSize, scaled, tuning);
    }

    public SolverOptions withSampleSize(int value) {
        return new SolverOptions(preset, method, k, maxK, seed, value, scaled, tuning);
    }

    public SolverOptions withScaled(boolean value) {
        return new SolverOptions(preset, method, k, maxK, seed, sampleSize, value, tuning);
    }

    public SolverOptions withTuning(Tuning value) {
        return new SolverOptions(preset, method, k, maxK, seed, sampleSize, scaled, value);
    }
}
