package dev.subspan.codec.record;

import dev.subspan.codec.text.FieldRules;
import dev.subspan.codec.text.Limits;
import dev.subspan.engine.Sample;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The samples of one record's list of tagged readings. A tag that comes again starts the next sample. */
final class ListedSamples {

    private ListedSamples() {}

    /** The record's own time counts where the list makes one sample. */
    static List<Sample> of(List<Piece> pieces, @Nullable String id, @Nullable Long time, FieldRules rules) {
        List<Sample> samples = new ArrayList<>();
        Map<String, Double> open = new LinkedHashMap<>();
        Long opened = null;
        for (Piece piece : pieces) {
            Piece.Text tag = piece.tag();
            for (int i = 0; piece.listed() && tag != null && i < piece.values().length; i++) {
                String channel = Limits.name(piece.channel(tag.value(), i));
                if (open.containsKey(channel)) {
                    samples.add(sample(id, opened, open));
                    open.clear();
                }
                if (open.isEmpty()) {
                    opened = piece.time() >= Piece.EPOCH_FROM ? Long.valueOf((long) piece.time()) : time;
                }
                if (rules.wantsTag(channel, piece.unpicked())) {
                    open.put(channel, piece.isFlaggedBad() ? Double.NaN : piece.values()[i]);
                }
            }
        }
        if (!open.isEmpty()) {
            samples.add(sample(id, samples.isEmpty() && time != null ? time : opened, open));
        }
        return samples;
    }

    private static Sample sample(@Nullable String id, @Nullable Long time, Map<String, Double> values) {
        return new Sample(
                id,
                time,
                List.copyOf(values.keySet()),
                values.values().stream().mapToDouble(Double::doubleValue).toArray());
    }
}
