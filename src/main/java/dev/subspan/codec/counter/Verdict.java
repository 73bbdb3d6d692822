package dev.subspan.codec.counter;

import dev.subspan.codec.counter.Counters.Kind;
import dev.subspan.codec.text.FieldRules;
import dev.subspan.config.InputSettings.Counting;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * What becomes of the channels that behave as clocks or counters.
 *
 * @param spared those that stay because nothing else would be left
 */
public record Verdict(List<String> dropped, List<String> rated, List<String> spared) {

    public static final String REASON = "behaves as a clock or a counter";

    public static Verdict of(Map<String, Kind> kinds, Counting counting, FieldRules rules) {
        List<String> counters = kinds.keySet().stream()
                .filter(channel -> kinds.getOrDefault(channel, Kind.SENSOR).counts())
                .filter(channel -> counting == Counting.RATE || !rules.picks(channel))
                .toList();
        List<String> totals = counters.stream()
                .filter(channel -> counting == Counting.RATE && kinds.get(channel) == Kind.TOTAL)
                .toList();
        if (totals.isEmpty() && counters.size() == kinds.size()) {
            return new Verdict(List.of(), List.of(), counters);
        }
        Set<String> rated = Set.copyOf(totals);
        return new Verdict(
                counters.stream().filter(channel -> !rated.contains(channel)).toList(), totals, List.of());
    }
}
