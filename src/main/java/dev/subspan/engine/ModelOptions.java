package dev.subspan.engine;

import dev.subspan.solver.Method;
import dev.subspan.solver.Preset;

/**
 * How a stream is modelled. Start from {@link #defaults}.
 *
 * @param k the number of clusters, or 0 to find it
 * @param halfLife how many of its own samples a cluster takes to forget half of its past
 * @param window how many samples a solve sees
 * @param solveEvery samples between full solves, once a stream has settled
 * @param method the full solver; {@link Method#AUTO} picks by what the window holds
 * @param maxClusters the most clusters; in a stream of samples, retired ones count
 * @param settle the most later samples that a settled answer waits for
 */
public record ModelOptions(
        Preset preset,
        int k,
        long seed,
        int halfLife,
        int window,
        int solveEvery,
        Method method,
        int maxClusters,
        int settle,
        Detail detail,
        Shortest shortest,
        HealthOptions health) {

    private static final int SETTLE = 512;

    public ModelOptions(
            Preset preset, int k, long seed, int halfLife, int window, int solveEvery, Method method, int maxClusters) {
        this(preset, k, seed, halfLife, window, solveEvery, method, maxClusters, SETTLE);
    }

    @SuppressWarnings("ParameterNumber") // It is released.
    public ModelOptions(
            Preset preset,
            int k,
            long seed,
            int halfLife,
            int window,
            int solveEvery,
            Method method,
            int maxClusters,
            int settle) {
        this(
                preset,
                k,
                seed,
                halfLife,
                window,
                solveEvery,
                method,
                maxClusters,
                settle,
                Detail.NORMAL,
                Shortest.FROM_DATA,
                HealthOptions.DEFAULTS);
    }

    public ModelOptions {
        if (k < 0 || k > maxClusters) {
            throw new IllegalArgumentException("k is " + k + ", but must be from 0 to maxClusters, " + maxClusters);
        }
        if (halfLife < 1 || window < 1 || solveEvery < 1 || maxClusters < 1) {
            throw new IllegalArgumentException("halfLife, window, solveEvery and maxClusters must be at least 1");
        }
        if (settle < 0) {
            throw new IllegalArgumentException("settle is " + settle + ", but must be at least 0");
        }
    }

    public static ModelOptions defaults(Preset preset) {
        return new ModelOptions(preset, 0, 1, 3000, 12_000, 100_000, Method.AUTO, 64);
    }

    public ModelOptions withK(int value) {
        return new ModelOptions(
                preset,
                value,
                seed,
                halfLife,
                window,
                solveEvery,
                method,
                Math.max(value, maxClusters),
                settle,
                detail,
                shortest,
                health);
    }

    public ModelOptions withSeed(long value) {
        return new ModelOptions(
                preset, k, value, halfLife, window, solveEvery, method, maxClusters, settle, detail, shortest, health);
    }

    public ModelOptions withHalfLife(int value) {
        return new ModelOptions(
                preset, k, seed, value, window, solveEvery, method, maxClusters, settle, detail, shortest, health);
    }

    public ModelOptions withWindow(int value) {
        return new ModelOptions(
                preset, k, seed, halfLife, value, solveEvery, method, maxClusters, settle, detail, shortest, health);
    }

    public ModelOptions withSolveEvery(int value) {
        return new ModelOptions(
                preset, k, seed, halfLife, window, value, method, maxClusters, settle, detail, shortest, health);
    }

    public ModelOptions withMethod(Method value) {
        return new ModelOptions(
                preset, k, seed, halfLife, window, solveEvery, value, maxClusters, settle, detail, shortest, health);
    }

    public ModelOptions withMaxClusters(int value) {
        return new ModelOptions(
                preset, k, seed, halfLife, window, solveEvery, method, value, settle, detail, shortest, health);
    }

    public ModelOptions withSettle(int value) {
        return new ModelOptions(
                preset, k, seed, halfLife, window, solveEvery, method, maxClusters, value, detail, shortest, health);
    }

    public ModelOptions withDetail(Detail value) {
        return new ModelOptions(
                preset, k, seed, halfLife, window, solveEvery, method, maxClusters, settle, value, shortest, health);
    }

    public ModelOptions withShortest(Shortest value) {
        return new ModelOptions(
                preset, k, seed, halfLife, window, solveEvery, method, maxClusters, settle, detail, value, health);
    }

    public ModelOptions withHealth(HealthOptions value) {
        return new ModelOptions(
                preset, k, seed, halfLife, window, solveEvery, method, maxClusters, settle, detail, shortest, value);
    }
}
