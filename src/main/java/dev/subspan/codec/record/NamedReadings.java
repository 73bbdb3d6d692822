package dev.subspan.codec.record;

import dev.subspan.codec.text.BadInput;
import dev.subspan.codec.text.Limits;
import dev.subspan.codec.text.SafeText;
import dev.subspan.engine.Sample;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The readings of one time, from a form that gives their names itself. */
final class NamedReadings {

    private final Map<String, Double> values = new LinkedHashMap<>();
    private final RowBuilder rows;

    NamedReadings(RowBuilder rows) {
        this.rows = rows;
    }

    void put(String name, double value) {
        if (!name.isEmpty()) {
            values.put(name, checked(name, value));
        }
    }

    double checked(String name, double value) {
        double kept = rows.missing.filter(value);
        if (Double.isInfinite(kept)) {
            throw new BadInput("the reading of " + SafeText.quoted(name) + " is infinite");
        }
        return kept;
    }

    boolean isEmpty() {
        return values.isEmpty();
    }

    /** Adds them as one piece. {@code tag} is what the form calls their names. */
    void end(String tag, @Nullable Long time) {
        List<Piece.Text> texts = List.of(new Piece.Text(tag, Piece.Text.GIVEN, ""));
        end(
                List.of(new Piece(
                        texts,
                        time == null ? Double.NaN : (double) time,
                        List.copyOf(values.keySet()),
                        numbers(),
                        null,
                        true,
                        rows.picks)),
                time);
    }

    /** Without a value, the record is sound and holds no sample. */
    void end(List<Piece> pieces, @Nullable Long time) {
        rows.skip();
        if (values.size() > rows.maxChannels || pieces.size() > rows.maxChannels) {
            throw Limits.tooWide(rows.maxChannels);
        } else if (!isEmpty()) {
            rows.add(
                    new Sample(
                            null,
                            time == null || time < Piece.EPOCH_FROM ? null : time,
                            List.copyOf(values.keySet()),
                            numbers()),
                    rows.wantsPieces ? pieces : List.of());
        }
    }

    private double[] numbers() {
        return values.values().stream().mapToDouble(Double::doubleValue).toArray();
    }
}
