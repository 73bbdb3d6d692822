package dev.subspan.codec.live;

import dev.subspan.codec.instant.StreamJoiner;
import dev.subspan.codec.instant.TagValue;
import dev.subspan.codec.record.Piece;
import dev.subspan.engine.Sample;
import java.util.List;
import java.util.function.Predicate;

/** A row with its pieces. */
public record Arrival(Sample sample, List<Piece> pieces, Origin origin) {

    private static final String DEATH = "death";

    /** Says that the stream's values are stale from then on. */
    public static Arrival death(long time, Origin origin) {
        return new Arrival(new Sample(DEATH, time, List.of(), new double[0]), List.of(), origin);
    }

    boolean isDeath() {
        return pieces.isEmpty() && sample.values().length == 0 && DEATH.equals(sample.id());
    }

    Arrival with(List<Piece> others) {
        return new Arrival(sample, others, origin);
    }

    List<TagValue> readings(StreamJoiner joiner, Predicate<Piece> wanted) {
        return joiner.readings(pieces.stream().filter(wanted).toList(), null, origin.offset(), origin.source());
    }

    int size() {
        return Math.max(
                1, pieces.stream().mapToInt(piece -> piece.values().length).sum());
    }
}
