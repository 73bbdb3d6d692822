package dev.subspan.service.history;

import dev.subspan.history.Distances;
import dev.subspan.history.Interval;
import dev.subspan.history.Intervals;
import dev.subspan.service.api.HistoryApi.Range;
import dev.subspan.service.api.HistoryApi.Stretch;
import dev.subspan.service.edits.Corrections;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A stream's segments as users are shown them: cut and joined by its edits, and with their time in a range. */
final class Stretches {

    /** {@code end} is the time of its last sample; {@code time} is what it accounts for, with its samples. */
    private record Part(Corrections.Piece piece, int previous, long start, long end, boolean ended, Interval time) {}

    private final List<Part> parts = new ArrayList<>();

    private Stretches() {}

    static List<Stretch> of(Past past, Range range) {
        var all = new Stretches();
        List<Interval> unsettled = past.unsettled();
        for (int i = 0; i < past.spans().size(); i++) {
            Span span = past.spans().get(i);
            Interval open = unsettled.stream()
                    .filter(part -> part.position() == span.position())
                    .max(Comparator.comparingLong(Interval::end))
                    .orElse(span.lasting(span.from()));
            long until = Math.max(span.from(), span.ended() ? past.until(i) : open.end());
            Double distance = span.ended() ? span.lasting(until).distance() : open.distance();
            all.add(span, until, distance, past);
        }
        return all.within(range);
    }

    private void add(Span span, long until, @Nullable Double distance, Past past) {
        var whole = new Interval(span.from(), until, span.cluster(), null, span.position(), span.samples(), distance);
        long position = span.position();
        for (Corrections.Piece piece : past.corrections().apply(span.cluster(), position, span.from(), until)) {
            boolean isLast = piece.end() == until;
            Interval own = whole.within(piece.start(), piece.end());
            long start = piece.start() == span.from() ? span.start() : piece.start();
            long end = !isLast ? piece.end() - 1 : span.ended() ? span.end() : past.last();
            var time = new Interval(
                    piece.start(), piece.end(), piece.cluster(), null, position, own.samples(), own.distance());
            append(new Part(piece, span.previous(), start, Math.max(start, end), span.ended() || !isLast, time));
            position += own.samples();
        }
    }

    private void append(Part next) {
        Part last = parts.isEmpty() ? null : parts.get(parts.size() - 1);
        if (last == null || last.time.position() + last.time.samples() != next.time.position()) {
            parts.add(next);
        } else if (last.time.end() == next.time.start()
                && last.piece.cluster() == next.piece.cluster()
                && last.piece.regime().equals(next.piece.regime())) {
            Interval time = last.time.plus(next.time);
            parts.set(parts.size() - 1, new Part(last.piece, last.previous, last.start, next.end, next.ended, time));
        } else {
            parts.add(new Part(next.piece, last.piece.cluster(), next.start, next.end, next.ended, next.time));
        }
    }

    private List<Stretch> within(Range range) {
        List<Part> near = parts.stream()
                .filter(part -> range.overlaps(part.time.start(), Math.max(part.end, part.time.end() - 1)))
                .toList();
        // Each is tagged with its index, to find what is left of it under later ones.
        List<Interval> tagged = new ArrayList<>();
        List<List<Interval>> standing = new ArrayList<>();
        for (Part part : near) {
            tagged.add(part.time.as(tagged.size(), null));
            standing.add(new ArrayList<>(1));
        }
        Intervals.of(tagged)
                .within(range.start(), range.end())
                .forEach(each -> standing.get(each.cluster()).add(each));
        List<Stretch> stretches = new ArrayList<>();
        for (int i = 0; i < near.size(); i++) {
            stretches.add(stretch(near.get(i), standing.get(i)));
        }
        return stretches;
    }

    private static Stretch stretch(Part part, List<Interval> standing) {
        Corrections.Regime regime = part.piece.regime();
        Interval first = standing.isEmpty() ? null : standing.get(0);
        Double distance = null;
        for (Interval each : standing) {
            distance = Distances.sum(distance, each.distance());
        }
        return new Stretch(
                part.piece.cluster(),
                regime.name(),
                known(part.previous),
                part.time.position(),
                part.time.samples(),
                part.start,
                part.ended ? part.end : null,
                regime.cluster() == part.piece.cluster() ? null : regime.cluster(),
                first == null ? null : first.start(),
                first == null ? null : standing.get(standing.size() - 1).end(),
                standing.stream().mapToLong(Interval::millis).sum(),
                Distances.rounded(distance));
    }

    private static @Nullable Integer known(int id) {
        return id < 0 ? null : id;
    }
}
