package dev.subspan.view;

import dev.subspan.engine.Answer;
import dev.subspan.engine.Event;
import dev.subspan.engine.Sample;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/**
 * A whole file's signal, with the stretches in which its answers stayed the same.
 *
 * @param timed false where the samples have no times, so that their positions stand in
 * @param counts how many samples were answered with each id, outliers included
 */
public record Course(boolean timed, Signal signal, List<Run> segments, List<Count> counts) {

    public record Count(int cluster, long count) {}

    public record Run(int cluster, long start, long end, long samples) {}

    /** Builds one in bounded memory. */
    static final class Builder {
        private static final int POINTS = 3000;

        private final Thinner values = new Thinner(POINTS);
        private final Sketch marks = new Sketch(POINTS);
        private final List<Signal.Mark> events = new ArrayList<>();
        private final Map<Integer, Long> counts = new TreeMap<>();
        private List<Run> runs = new ArrayList<>();
        private long shortest = 1;
        private boolean timed;
        private long latest;

        void add(long position, Sample sample, Answer answer) {
            Long time = sample.timestamp();
            timed = position == 0 ? time != null : timed;
            latest = !timed ? position : time == null ? latest : time;
            values.add(latest, sample);
            marks.departure(latest, answer.departure());
            if (answer.status() == Answer.Status.OUTLIER) {
                marks.outliers(latest, 1, answer.score(), answer.blame());
            }
            if (answer.cluster() >= 0) {
                counts.merge(answer.cluster(), 1L, Long::sum);
                append(new Run(answer.cluster(), latest, latest, 1), false);
            }
            while (runs.size() > POINTS) {
                shortest *= 2;
                List<Run> finer = runs;
                runs = new ArrayList<>();
                finer.forEach(run -> append(run, run.samples() < shortest && isLastShort()));
            }
        }

        void add(Event event, String type) {
            if (events.size() < POINTS && Signal.MARKED.contains(type)) {
                long time = timed ? Objects.requireNonNullElse(event.sampleTime(), latest) : event.position();
                events.add(new Signal.Mark(time, type, event.clusters(), event.detail(), event.channels()));
            }
        }

        Course build() {
            List<Count> counted = counts.entrySet().stream()
                    .map(each -> new Count(each.getKey(), each.getValue()))
                    .toList();
            return new Course(timed, marks.with(values, List.copyOf(events), List.of()), List.copyOf(runs), counted);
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
