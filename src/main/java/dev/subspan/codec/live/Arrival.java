package dev.subspan.codec.live;

import dev.subspan.codec.record.Piece;
import dev.subspan.engine.Sample;
import java.util.List;

/** A row with its pieces. */
public record Arrival(Sample sample, List<Piece> pieces, Origin origin) {

    Arrival with(List<Piece> others) {
        return new Arrival(sample, others, origin);
    }

    int size() {
        return Math.max(
                1, pieces.stream().mapToInt(piece -> piece.values().length).sum());
    }
}
