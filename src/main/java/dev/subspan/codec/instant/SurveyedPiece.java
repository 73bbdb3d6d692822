package dev.subspan.codec.instant;

import dev.subspan.codec.record.Piece;
import java.util.Comparator;

/** A piece in a survey, with its stream and its place in the order of arrival. */
record SurveyedPiece(String stream, Piece piece, long order) {

    /** Pieces without a time stay in the order in which they came. */
    static final Comparator<SurveyedPiece> BY_TIME = Comparator.comparingDouble(
                    (SurveyedPiece seen) -> seen.piece.time())
            .thenComparingLong(SurveyedPiece::order);
}
