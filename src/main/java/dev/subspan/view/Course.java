package dev.subspan.view;

import dev.subspan.engine.Answer;
import dev.subspan.engine.Event;
import dev.subspan.engine.Sample;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A whole file's signal, with the stretches in which its answers stayed the same.
 *
 * @param timed false where the samples have no times, so that their positions stand in
 * @param counts how many samples were answered with each id, outliers included
 * @param byRow of a timed course, the same by position, for times that turn out not to order the samples
 */
public record Course(
        boolean timed,
        Signal signal,
        List<Run> segments,
        List<Count> counts,
        @Nullable Course byRow) {

    public record Count(int cluster, long count) {}

    public record Run(int cluster, long start, long end, long samples) {}

    /** One axis alone: that of time if it is wanted and there is one. */
    Course along(boolean time) {
        return time || byRow == null ? new Course(timed, signal, segments, counts, null) : byRow;
    }

    /** Builds one in bounded memory. */
    static final class Builder {
        private final Axis rows = new Axis();
        private final Axis times = new Axis();
        private final Map<Integer, Long> counts = new TreeMap<>();
        private @Nullable Long latest;

        void add(long position, Sample sample, Answer answer) {
            latest = sample.timestamp() == null ? latest : sample.timestamp();
            rows.add(position, sample, answer);
            if (latest != null) {
                times.add(latest, sample, answer);
            }
            if (answer.cluster() >= 0) {
                counts.merge(answer.cluster(), 1L, Long::sum);
            }
        }

        void add(Event event, String type) {
            Long time = event.sampleTime() == null ? latest : event.sampleTime();
            rows.add(event.position(), event, type);
            if (time != null) {
                times.add(time, event, type);
            }
        }

        Course build() {
            List<Count> counted = counts.entrySet().stream()
                    .map(each -> new Count(each.getKey(), each.getValue()))
                    .toList();
            var byRow = new Course(false, rows.signal(), List.copyOf(rows.runs), counted, null);
            return latest == null ? byRow : new Course(true, times.signal(), List.copyOf(times.runs), counted, byRow);
        }
    }

    private static final class Axis {
        private static final int POINTS = 3000;

        private final Thinner values = new Thinner(POINTS);
        private final Sketch marks = new Sketch(POINTS);
        private final List<Signal.Mark> events = new ArrayList<>();
        private List<Run> runs = new ArrayList<>();
        private long shortest = 1;

        void add(long time, Sample sample, Answer answer) {
            values.add(time, sample);
            marks.departure(time, answer.departure());
            if (answer.status() == Answer.Status.OUTLIER) {
                marks.outliers(time, 1, answer.score(), answer.blame());
            }
            if (answer.cluster() >= 0) {
                append(new Run(answer.cluster(), time, time, 1), false);
            }
            while (runs.size() > POINTS) {
                shortest *= 2;
                List<Run> finer = runs;
                runs = new ArrayList<>();
                finer.forEach(run -> append(run, run.samples() < shortest && isLastShort()));
            }
        }

        void add(long time, Event event, String type) {
            if (events.size() < POINTS && Signal.MARKED.contains(type)) {
                events.add(new Signal.Mark(time, type, event.clusters(), event.detail(), event.channels()));
            }
        }

        Signal signal() {
            return marks.with(values, List.copyOf(events), List.of());
        }

        private boolean isLastShort() {
            return !runs.isEmpty() && runs.get(runs.size() - 1).samples() < shortest;
        }

        private void append(Run run, boolean join) {
            Run last = runs.isEmpty() ? null : runs.get(runs.size() - 1);
            if (last != null && (join || last.cluster() == run.cluster())) {
                int cluster = last.samples() >= run.samples() ? last.cluster() : run.cluster();
                runs.set(runs.size() - 1, new Run(cluster, last.start(), run.end(), last.samples() + run.samples()));
            } else {
                runs.add(run);
            }
        }
    }
}
