package dev.subspan.codec.instant;

import dev.subspan.codec.record.Piece;
import java.util.Comparator;

/** A piece in a survey, with its stream and its place in the order of arrival. */
record Seen(String stream, Piece piece, long order) {

    /** Pieces without a time stay in the order in which they came. */
    static final Comparator<Seen> BY_TIME =
            Comparator.comparingDouble((Seen seen) -> seen.piece.time()).thenComparingLong(Seen::order);
}
