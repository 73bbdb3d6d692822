package dev.subspan.cli;

import dev.subspan.codec.mapping.Mapping;
import dev.subspan.codec.text.SafeText;
import dev.subspan.engine.Reading;
import dev.subspan.engine.Sample;
import dev.subspan.engine.TrackPoint;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What {@code inspect} has found, and its page. */
final class Inspection {

    private static final int FIRST_SAMPLES = 5;
    private static final int FIRST_CHANNELS = 8;
    private static final int MOST_LINES = 200;
    private static final int MOST_GAPS = 10_000;
    private static final MathContext DIGITS = new MathContext(7);

    private static final class Tally {
        long count;

        @Nullable
        Long lastTime;
    }

    private record First(String stream, Reading reading) {}

    private final Set<String> notes = new LinkedHashSet<>();

    private final Map<String, Tally> streams = new LinkedHashMap<>();
    private final Map<String, DoubleSummaryStatistics> channels = new LinkedHashMap<>();
    private final Set<String> tracks = new HashSet<>();
    private final LongSummaryStatistics frames = new LongSummaryStatistics();
    private final LongSummaryStatistics times = new LongSummaryStatistics();
    private final List<Long> gaps = new ArrayList<>();
    private final List<First> first = new ArrayList<>();
    private Mapping mapping = new Mapping(1, "", List.of(), List.of(), Map.of(), Map.of(), Map.of());
    private long count;
    private long backwards;

    void mapping(Mapping found) {
        mapping = found;
    }

    List<String> channels() {
        return List.copyOf(channels.keySet());
    }

    void note(String line) {
        if (notes.size() < MOST_LINES) {
            notes.add(line);
        }
    }

    void add(String name, Reading reading) {
        count++;
        Tally stream = streams.computeIfAbsent(name, key -> new Tally());
        stream.count++;
        Long time = reading.timestamp();
        if (time != null) {
            times.accept(time);
            if (stream.lastTime != null && gaps.size() < MOST_GAPS) {
                gaps.add(time - stream.lastTime);
            }
            backwards += stream.lastTime != null && time < stream.lastTime ? 1 : 0;
            stream.lastTime = time;
        }
        if (reading instanceof TrackPoint point) {
            tracks.add(point.track());
            if (point.hasFrame()) {
                frames.accept(point.frame());
            }
        }
        valuesOf(reading).forEach((channel, value) -> {
            DoubleSummaryStatistics seen = channels.computeIfAbsent(channel, key -> new DoubleSummaryStatistics());
            if (!value.isNaN()) {
                seen.accept(value);
            }
        });
        if (first.size() < FIRST_SAMPLES) {
            first.add(new First(name, reading));
        }
    }

    String text() {
        StringBuilder page = new StringBuilder();
        if (count > 0) {
            table(
                    page,
                    "",
                    "",
                    List.of(
                            List.of("Form", mapping.form()),
                            tracks.isEmpty()
                                    ? List.of("Samples", Long.toString(count))
                                    : List.of(
                                            "Points",
                                            count + " of " + Messages.count(tracks.size(), "track") + framesInWords()),
                            List.of(
                                    "Streams",
                                    SafeText.list(streams.entrySet().stream()
                                            .map(each -> each.getKey() + " (" + each.getValue().count + ")")
                                            .toList())),
                            List.of("Time", time())));
            table(page, "Channels (" + channels.size() + ")", "  ", channelRows());
        }
        List<List<String>> reasons = mapping.leftOut().entrySet().stream()
                .map(each -> List.of(each.getKey(), each.getValue()))
                .toList();
        table(page, "Left out (" + reasons.size() + ")", "  ", reasons);
        table(page, "First samples", "  ", firstRows());
        table(
                page,
                "Settings that pin this, as YAML for --config",
                "  ",
                mapping.settings().entrySet().stream()
                        .filter(each -> count > 0 && tracks.isEmpty())
                        .map(each ->
                                List.of(each.getKey() + ": '" + each.getValue().replace("'", "''") + "'"))
                        .toList());
        table(page, "Notes", "  ", notes.stream().map(List::of).toList());
        return page.toString();
    }

    private String time() {
        if (times.getCount() == 0) {
            return "none that is a date; the rows are taken in their order";
        }
        List<Long> sorted = gaps.stream().sorted().toList();
        return Instant.ofEpochMilli(times.getMin()) + " to " + Instant.ofEpochMilli(times.getMax())
                + (sorted.isEmpty()
                        ? ""
                        : ", usually " + number((double) sorted.get(sorted.size() / 2) / 1000) + " s apart")
                + (backwards == 0 ? "" : "; it goes back " + Messages.count(backwards, "time"))
                + (times.getCount() == count ? "" : "; none in " + Messages.count(count - times.getCount(), "sample"))
                + (mapping.time().isEmpty()
                        ? ""
                        : "; from "
                                + SafeText.list(mapping.time().stream()
                                        .map(SafeText::quoted)
                                        .toList()));
    }

    private List<List<String>> channelRows() {
        List<List<String>> rows = new ArrayList<>();
        rows.add(List.of("name", "least", "mean", "most", "missing"));
        channels.forEach((name, seen) -> rows.add(
                seen.getCount() == 0
                        ? List.of(name, "", "", "", "all")
                        : List.of(
                                name,
                                number(seen.getMin()),
                                number(seen.getAverage()),
                                number(seen.getMax()),
                                Long.toString(count - seen.getCount()),
                                mapping.kinds().getOrDefault(name, ""))));
        return rows;
    }

    private List<List<String>> firstRows() {
        List<String> shown = first.stream()
                .flatMap(each -> valuesOf(each.reading).keySet().stream())
                .distinct()
                .limit(FIRST_CHANNELS)
                .toList();
        List<List<String>> rows = new ArrayList<>();
        for (int i = first.isEmpty() ? 0 : -1; i < first.size(); i++) {
            boolean header = i < 0;
            First each = first.get(Math.max(0, i));
            List<String> cells = new ArrayList<>();
            if (streams.size() > 1) {
                cells.add(header ? "stream" : each.stream);
            }
            Long time = each.reading.timestamp();
            if (times.getCount() > 0) {
                cells.add(
                        header
                                ? "time"
                                : time == null ? "" : Instant.ofEpochMilli(time).toString());
            }
            if (each.reading instanceof TrackPoint point) {
                if (point.hasFrame()) {
                    cells.add(header ? "frame" : Long.toString(point.frame()));
                }
                cells.add(header ? "track" : point.track());
            }
            Map<String, Double> values = valuesOf(each.reading);
            shown.forEach(name -> cells.add(header ? name : number(values.getOrDefault(name, Double.NaN))));
            cells.add(channels.size() > shown.size() ? "..." : "");
            rows.add(cells);
        }
        return rows;
    }

    private String framesInWords() {
        return frames.getCount() == 0 ? "" : ", in frames " + frames.getMin() + " to " + frames.getMax();
    }

    /** Channels without names go by their places, from 0. */
    private static Map<String, Double> valuesOf(Reading reading) {
        Map<String, Double> values = new LinkedHashMap<>();
        if (reading instanceof TrackPoint point) {
            values.put(point.geographic() ? "lon" : "x", point.x());
            values.put(point.geographic() ? "lat" : "y", point.y());
        } else if (reading instanceof Sample sample) {
            List<String> names = sample.channels();
            for (int i = 0; i < sample.values().length; i++) {
                values.put(names == null ? Integer.toString(i) : names.get(i), sample.values()[i]);
            }
        }
        return values;
    }

    private static String number(double value) {
        if (!Double.isFinite(value)) {
            return "-";
        }
        BigDecimal rounded = BigDecimal.valueOf(value).round(DIGITS).stripTrailingZeros();
        return Math.abs(rounded.scale()) > 12 ? rounded.toString() : rounded.toPlainString();
    }

    private static void table(StringBuilder page, String title, String indent, List<List<String>> all) {
        if (all.isEmpty()) {
            return;
        }
        page.append(page.isEmpty() ? "" : "\n").append(title.isEmpty() ? "" : title + "\n");
        List<List<String>> rows = all.stream()
                .limit(MOST_LINES)
                .map(row -> row.stream().map(SafeText::line).toList())
                .toList();
        int[] widths = new int[rows.stream().mapToInt(List::size).max().orElse(0)];
        rows.forEach(row -> Arrays.setAll(
                widths, i -> Math.max(widths[i], i < row.size() ? row.get(i).length() : 0)));
        for (List<String> row : rows) {
            StringBuilder line = new StringBuilder(indent);
            for (int i = 0; i < row.size(); i++) {
                line.append(row.get(i)).append(" ".repeat(widths[i] - row.get(i).length() + 2));
            }
            page.append(line.toString().stripTrailing()).append('\n');
        }
        if (all.size() > rows.size()) {
            page.append(indent).append("and ").append(all.size() - rows.size()).append(" more\n");
        }
    }
}
