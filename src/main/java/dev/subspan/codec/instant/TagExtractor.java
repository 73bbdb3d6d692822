package dev.subspan.codec.instant;

import dev.subspan.codec.record.Piece;
import dev.subspan.codec.text.BadInput;
import dev.subspan.codec.text.FieldRules;
import dev.subspan.codec.text.Limits;
import dev.subspan.codec.text.SafeText;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Turns one stream's pieces into named, timed and checked readings, by a plan. */
public final class TagExtractor {

    /**
     * All that it knows.
     *
     * @param reported the channels of the open instant, where there are no times
     * @param lastTimes each channel's latest time and the offset that was added to it, where the clock is coarse
     */
    public record State(List<String> reported, Map<String, double[]> lastTimes, double untimed) {}

    /** Keeps the readings of one tick of a coarse clock apart and in order. It is a power of two, so sums are exact. */
    private static final double TIE_BREAK = 0x1p-11;

    private static final double UNTIMED_STEP = 1000;

    private final Plan plan;
    private final FieldRules rules;
    private final Set<String> reported = new HashSet<>();
    private final Map<String, double[]> lastTimes = new HashMap<>();
    private double untimed;

    TagExtractor(Plan plan, FieldRules rules) {
        this.plan = plan;
        this.rules = rules;
    }

    TagExtractor(Plan plan, FieldRules rules, State state) {
        this(plan, rules);
        reported.addAll(state.reported);
        state.lastTimes.forEach((channel, times) -> lastTimes.put(channel, times.clone()));
        untimed = state.untimed;
    }

    State state() {
        Map<String, double[]> times = new TreeMap<>();
        lastTimes.forEach((channel, last) -> times.put(channel, last.clone()));
        return new State(reported.stream().sorted().toList(), times, untimed);
    }

    /** Throws {@link BadInput} at a value without a time, where the others have one. */
    List<TagValue> read(List<Piece> pieces, @Nullable String label, long place, int source) {
        List<TagValue> readings = new ArrayList<>();
        for (Piece piece : pieces) {
            String tag = plan.naming().tag(piece);
            boolean bad = plan.quality().isBad(piece);

            for (int i = 0; i < piece.values().length; i++) {
                String channel = Limits.name(piece.channel(tag, i));
                double value = bad ? Double.NaN : piece.values()[i];
                if (!rules.wantsTag(channel, piece.unpicked())) {
                    continue;
                }
                double time = timeOf(piece, channel);
                if (!Double.isNaN(time)) {
                    readings.add(new TagValue(time, channel, value, label, place, source));
                } else if (!Double.isNaN(value)) {
                    throw new BadInput("the reading of " + SafeText.quoted(channel) + " has no time that can be read");
                }
            }
        }
        if (!plan.timed() && pieces.size() > 1) {
            nextUntimed();
        }
        return readings;
    }

    private double timeOf(Piece piece, String channel) {
        if (!plan.timed()) {
            if (reported.contains(channel)) {
                nextUntimed();
            }
            reported.add(channel);
            return untimed;
        } else if (!plan.coarse()) {
            return piece.time();
        }
        double[] last = lastTimes.computeIfAbsent(channel, key -> new double[] {Double.NaN, 0});
        last[1] = last[0] == piece.time() ? last[1] + TIE_BREAK : 0;
        last[0] = piece.time();
        return last[0] + last[1];
    }

    private void nextUntimed() {
        reported.clear();
        untimed += UNTIMED_STEP;
    }
}
