package dev.subspan.engine.discover;

import dev.subspan.engine.Detail;
import dev.subspan.engine.describe.Scale;

/**
 * When and why a solve runs.
 *
 * @param epoch see {@link Schedule#epoch}
 * @param scale the stream's time scale so far
 * @param last the position of the solve before
 * @param stagger the factor on the gaps between routine solves
 * @param mustReachK whether a k was given that the stream has had time to reach
 */
public record Occasion(
        Kind kind,
        long position,
        long last,
        double stagger,
        long epoch,
        boolean ordered,
        Scale scale,
        boolean mustReachK,
        Wish wish) {

    /** A stream is searched for short visits at gaps that grow with it, from the first of these to the second. */
    private static final int FIRST_GAP = 256;

    private static final int LONGEST_GAP = 4096;

    public enum Kind {
        /** It runs between two samples, and must be quick. */
        EARLY,
        /** It is scheduled, and may take its time. */
        FULL,
        /** It has all of a recording in view. */
        WHOLE
    }

    /**
     * What the user asks for.
     *
     * @param shortest the fewest samples in a visit, or 0 to leave that to the data
     * @param afresh whether that has changed since the standing regimes were found
     */
    public record Wish(Detail detail, int shortest, boolean afresh) {}

    Detail detail() {
        return wish.detail();
    }

    int shortest() {
        return wish.shortest();
    }

    boolean full() {
        return kind != Kind.EARLY;
    }

    boolean whole() {
        return kind == Kind.WHOLE;
    }

    /** Whether the length of the windows is chosen afresh, as it is each time that the stream has doubled. */
    boolean choosesWindows() {
        return full() || scale.brief() == 0 || Long.highestOneBit(age(position)) > age(last);
    }

    boolean triesSamples() {
        long gap = Math.max(FIRST_GAP, Math.min(LONGEST_GAP, Long.highestOneBit(age(position)) / 2));
        return full() || wish.afresh() || scale.isSamples() || age(position) / gap > age(last) / gap;
    }

    /** A position by the stream's own clock. */
    private long age(long at) {
        return (long) (at / stagger);
    }
}
