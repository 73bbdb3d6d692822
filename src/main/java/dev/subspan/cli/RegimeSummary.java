package dev.subspan.cli;

import dev.subspan.codec.text.SafeText;
import dev.subspan.config.ModelSettings;
import dev.subspan.config.Settings;
import dev.subspan.engine.Answer;
import dev.subspan.engine.ModelView;
import dev.subspan.engine.StreamModel;
import dev.subspan.history.FileHistory;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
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

    /** A mean this much smaller than the channel's largest is rounding. */
    private static final double ROUNDING = 1e-9;

    private static final double LEAST_MEAN = 1e-12;

    /** Where one regime has this share of the rows, it is worth a solve to look for finer ones. */
    private static final double NEARLY_ALL = 0.9;

    private final Map<Integer, long[]> counts = new HashMap<>();
    private long total;

    void add(Answer answer) {
        if (answer.cluster() >= 0) {
            add(answer.cluster(), 1);
        }
    }

    private void add(int cluster, long weight) {
        counts.computeIfAbsent(cluster, id -> new long[1])[0] += weight;
        total += weight;
    }

    /** Like {@link #lines(ModelView)}, but where streams have segments the shares are those of their usage. */
    List<String> lines(ModelView view, List<FileHistory> streams) {
        var used = new RegimeSummary();
        for (FileHistory stream : streams) {
            stream.usage().regimes().forEach(row -> used.add(row.cluster(), row.totalMillis()));
        }
        return (used.total == 0 ? this : used).lines(view);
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

    /** What the user might try, or should know of a setting. */
    List<String> advice(StreamModel model, Settings settings, List<FileHistory> streams) {
        List<String> lines = new ArrayList<>();
        if (settings.get(ModelSettings.SHORTEST).millis() > 0
                && streams.stream().noneMatch(FileHistory::timed)) {
            lines.add("  --shortest is a time, but the rows have no running time; give it in samples");
        }
        if (counts.values().stream().anyMatch(count -> count[0] > NEARLY_ALL * total) && model.hidesFinerRegimes()) {
            lines.add("  nearly all rows are in one regime, but the signal repeats: try --detail fine");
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
                .map(channel -> trait(channel, regime, view))
                .filter(Objects::nonNull)
                .limit(MOST_CHANNELS)
                .collect(Collectors.joining(", "));
        if (regime.leading().isEmpty()) {
            return "";
        }
        return "; " + (traits.isEmpty() ? "it differs in how its channels move, not in their levels" : traits);
    }

    private static @Nullable String trait(ModelView.LeadingChannel channel, ModelView.Cluster regime, ModelView view) {
        String name = channel.channel().matches("\\d+") ? "channel " + channel.channel() : channel.channel();
        String level = " (" + number(mean(regime, view.channels().indexOf(channel.channel()), view)) + ")";
        List<ModelView.LeadingChannel> rest = view.clusters().stream()
                .filter(other -> other.id() != regime.id())
                .flatMap(other -> other.leading().stream())
                .filter(other -> other.channel().equals(channel.channel()))
                .toList();
        if (Math.abs(channel.offset()) >= NOTABLE_OFFSET) {
            return name + (channel.offset() > 0 ? " high" : " low") + level;
        } else if (rest.size() == view.clusters().size() - 1
                && rest.stream().allMatch(other -> Math.abs(other.offset() - channel.offset()) >= NOTABLE_OFFSET)
                && rest.stream().anyMatch(other -> other.offset() > channel.offset())
                && rest.stream().anyMatch(other -> other.offset() < channel.offset())) {
            return name + " in between" + level;
        }
        // Beside the whole stream, whose levels differ, every regime is steady. Only the others' spreads are a measure.
        DoubleSummaryStatistics others =
                rest.stream().mapToDouble(ModelView.LeadingChannel::spread).summaryStatistics();
        if (channel.spread() > NOTABLE_SPREAD * (others.getCount() == 0 ? 1 : others.getMax())) {
            return name + " varies more";
        }
        return others.getCount() > 0 && NOTABLE_SPREAD * channel.spread() < others.getMin() ? name + " steadier" : null;
    }

    private static double mean(ModelView.Cluster regime, int channel, ModelView view) {
        double largest = view.clusters().stream()
                .mapToDouble(each -> Math.abs(each.mean()[channel]))
                .filter(Double::isFinite)
                .max()
                .orElse(0);
        double mean = regime.mean()[channel];
        return Math.abs(mean) < Math.max(LEAST_MEAN, ROUNDING * largest) ? 0 : mean;
    }
}
