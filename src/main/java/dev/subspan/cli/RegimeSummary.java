package dev.subspan.cli;

import dev.subspan.codec.text.SafeText;
import dev.subspan.engine.Answer;
import dev.subspan.engine.ModelView;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Counts a stream's answers, and tells each regime's share of them and what sets it apart. */
final class RegimeSummary {
    private static final int MOST_REGIMES = 12;
    private static final int MOST_CHANNELS = 3;

    /** A smaller offset, in the stream's standard deviations, or a smaller ratio of spreads, is not worth a word. */
    private static final double NOTABLE_OFFSET = 0.4;

    private static final double NOTABLE_SPREAD = 1.3;

    private final Map<Integer, long[]> counts = new HashMap<>();
    private long total;

    void add(Answer answer) {
        if (answer.cluster() >= 0) {
            counts.computeIfAbsent(answer.cluster(), id -> new long[1])[0]++;
            total++;
        }
    }

    /** One line a regime, the largest first. */
    List<String> lines(ModelView view) {
        List<ModelView.Cluster> shown = view.clusters().stream()
                .filter(regime -> count(regime) > 0)
                .sorted(Comparator.comparingLong(regime -> -count(regime)))
                .limit(MOST_REGIMES)
                .toList();
        List<String> lines = new ArrayList<>();
        for (ModelView.Cluster regime : shown) {
            lines.add("  regime " + regime.id() + (regime.name() == null ? "" : " " + SafeText.quoted(regime.name()))
                    + ": " + share(count(regime)) + (view.clusters().size() > 1 ? traits(regime, view) : ""));
        }
        long rest = total - shown.stream().mapToLong(this::count).sum();
        if (rest > 0) {
            lines.add("  " + Messages.count(counts.size() - shown.size(), "more regime") + ", small or since merged: "
                    + share(rest));
        }
        return lines;
    }

    /** To four digits. */
    static String number(double value) {
        if (!Double.isFinite(value)) {
            return Double.toString(value);
        }
        BigDecimal rounded = BigDecimal.valueOf(value).round(new MathContext(4)).stripTrailingZeros();
        return Math.abs(rounded.scale()) > 9 ? rounded.toString() : rounded.toPlainString();
    }

    private long count(ModelView.Cluster regime) {
        long[] count = counts.get(regime.id());
        return count == null ? 0 : count[0];
    }

    private String share(long count) {
        return 100 * count < total ? "under 1%" : Math.round(100.0 * count / total) + "%";
    }

    private static String traits(ModelView.Cluster regime, ModelView view) {
        String traits = regime.leading().stream()
                .map(channel -> trait(channel, regime.mean()[view.channels().indexOf(channel.channel())]))
                .filter(Objects::nonNull)
                .limit(MOST_CHANNELS)
                .collect(Collectors.joining(", "));
        if (regime.leading().isEmpty()) {
            return "";
        }
        return "; " + (traits.isEmpty() ? "it differs in how its channels move, not in their levels" : traits);
    }

    private static @Nullable String trait(ModelView.LeadingChannel channel, double mean) {
        String name = channel.channel().matches("\\d+") ? "channel " + channel.channel() : channel.channel();
        if (Math.abs(channel.offset()) >= NOTABLE_OFFSET) {
            return name + (channel.offset() > 0 ? " high (" : " low (") + number(mean) + ")";
        } else if (channel.spread() > NOTABLE_SPREAD) {
            return name + " varies more";
        }
        return channel.spread() < 1 / NOTABLE_SPREAD ? name + " steadier" : null;
    }
}
