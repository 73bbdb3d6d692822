package dev.subspan.engine.describe;

/** Some hops in runs of one length. The last run ends with the last hop, and the first takes any that are left over. */
public record Steps(int hops, int length) {
    public int count() {
        return Math.max(1, hops / length);
    }

    /** The step that a hop is in. */
    public int of(int hop) {
        return Math.max(0, count() - 1 - (hops - 1 - hop) / length);
    }

    /** A step's middle hop. */
    public int hop(int step) {
        return Math.max(0, hops - (count() - step) * length + length / 2);
    }

    /** Each step's middle hop. */
    int[] middles() {
        int[] middles = new int[count()];
        for (int step = 0; step < middles.length; step++) {
            middles[step] = hop(step);
        }
        return middles;
    }

    /** For each step, the end of the window of so many hops that is centred on it, or of the nearest that is whole. */
    int[] ends(int window) {
        int[] ends = new int[count()];
        for (int step = 0; step < ends.length; step++) {
            ends[step] = Math.min(hops, Math.max(window, hop(step) + (window + length % 2) / 2 + length % 2));
        }
        return ends;
    }
}
