package dev.subspan.history;

import org.jspecify.annotations.Nullable;

/** What intervals are grouped by. */
record Regime(int cluster, @Nullable String name) {

    static Regime of(Interval interval) {
        return new Regime(interval.cluster(), interval.name());
    }

    /** As a sentence names it. */
    String words() {
        return name == null ? "regime " + cluster : name;
    }
}
