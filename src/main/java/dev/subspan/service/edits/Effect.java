package dev.subspan.service.edits;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What an edit or its undoing changes.
 *
 * @param cluster the regime that has the name, or that stays; null in the preview of a new regime
 * @param learned for a taught stretch, whether the model will give such samples the name
 * @param edit null in the preview of a new edit
 * @param effect all this in words
 * @param changedMillis how much past time changes its regime or its name
 */
public record Effect(
        @Nullable Integer cluster,
        @Nullable String name,
        boolean learned,
        @Nullable Long edit,
        boolean dryRun,
        String effect,
        @Nullable String warning,
        long changedMillis,
        List<Transfer> changes,
        List<Total> regimes) {

    /** Past time that passes from one id and name to another. */
    public record Transfer(
            int cluster,
            @Nullable String name,
            long millis,
            @Nullable Integer toCluster,
            @Nullable String toName) {}

    /** A regime that is concerned, under the name that it had before, with a visit of its median length. */
    public record Total(
            @Nullable Integer cluster,
            @Nullable String name,
            long beforeMillis,
            long afterMillis,
            @Nullable Long typicalStart,
            @Nullable Long typicalEnd) {}

    /** Compares the stored segments, given in time order, under the log before and after a change. */
    public static Effect of(Change change, List<Written> past, boolean dryRun) {
        return new Comparison(change, past, dryRun).effect();
    }
}
