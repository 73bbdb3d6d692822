package dev.subspan.service.edits;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a user asks for.
 *
 * @param name null removes a regime's name
 * @param from with {@code to}, a range of sample times
 * @param baseline what to do with the baseline, for that type alone
 */
public record Request(
        Type type,
        @Nullable String name,
        List<Integer> clusters,
        @Nullable Long from,
        @Nullable Long to,
        @Nullable Baseline baseline) {

    public enum Type {
        NAME,
        TEACH,
        MERGE,
        RELABEL,
        BASELINE
    }

    public enum Baseline {
        SET,
        ADD,
        CLEAR
    }

    /** An empty name removes the name. */
    public static Request name(int cluster, String name) {
        return new Request(Type.NAME, name.isEmpty() ? null : name, List.of(cluster), null, null, null);
    }

    public static Request teach(String name, long from, long to) {
        return new Request(Type.TEACH, name, List.of(), from, to, null);
    }

    public static Request merge(List<Integer> clusters) {
        return new Request(Type.MERGE, null, List.copyOf(clusters), null, null, null);
    }

    public static Request relabel(String name, long from, long to) {
        return new Request(Type.RELABEL, name, List.of(), from, to, null);
    }

    public static Request baseline(Baseline action, @Nullable Long from, @Nullable Long to) {
        return new Request(Type.BASELINE, null, List.of(), from, to, action);
    }

    public Request named(String other) {
        return new Request(type, other, clusters, from, to, baseline);
    }

    long start() {
        return from == null ? Long.MIN_VALUE : from;
    }

    long end() {
        return to == null ? Long.MAX_VALUE : to;
    }
}
