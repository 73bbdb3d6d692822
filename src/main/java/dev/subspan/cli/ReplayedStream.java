package dev.subspan.cli;

import dev.subspan.codec.file.Batch;
import dev.subspan.codec.record.Row;
import dev.subspan.engine.Answer;
import dev.subspan.engine.Event;
import dev.subspan.engine.ModelView;
import dev.subspan.engine.Segment;
import dev.subspan.engine.StreamModel;
import dev.subspan.view.Recorder;
import dev.subspan.view.Report;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** One stream of a replayed file: its model, and what is kept for the report and the summary. */
final class ReplayedStream {
    private static final int MOST_HEALTH_LINES = 6;

    /** What all streams of a run have in common. */
    record Manner(boolean settled, boolean labelled, Tutor.Guidance guidance) {}

    private record Waiting(Row row, ReplayOutput.Slot slot) {}

    private record Answered(ReplayOutput.Slot slot, Answer answer, List<Segment> segments) {}

    final String name;
    final StreamModel model;

    private final boolean settled;
    private final Tutor tutor;
    private final @Nullable Recorder recorder;
    private final @Nullable Agreement agreement;
    private final RegimeSummary regimes = new RegimeSummary();
    private final Deque<Waiting> waiting = new ArrayDeque<>();
    private final List<Answered> answered = new ArrayList<>();
    private final Deque<String> health = new ArrayDeque<>();
    private final long start;
    private long rows;
    private long outliers;
    private long watched;
    private long departed;

    ReplayedStream(String name, StreamModel model, Manner manner, boolean recorded) {
        this.name = name;
        this.model = model;
        settled = manner.settled();
        tutor = new Tutor(model, manner.guidance());
        recorder = recorded ? Recorder.whole() : null;
        agreement = manner.labelled() ? new Agreement() : null;
        start = model.outline().samples();
        if (settled) {
            // A saved model's last segment is of another file.
            finish();
            model.onSettled(answer -> take(answer, model.drainSegments()));
        }
    }

    /**
     * Answers some of a batch's rows, in the order given. Each first answer goes into the row's own place. The output is
     * not touched until {@link #deliver}, so streams may do this side by side.
     */
    void answer(Batch batch, int[] indices, List<ReplayOutput.Slot> slots, Answer[] into) {
        List<Row> own = new ArrayList<>(indices.length);
        for (int index : indices) {
            own.add(batch.rows().get(index));
            waiting.add(new Waiting(batch.rows().get(index), slots.get(index)));
        }
        List<Answer> answers = tutor.answer(own);
        for (int i = 0; i < indices.length; i++) {
            Answer answer = answers.get(i);
            into[indices[i]] = answer;
            if (!settled) {
                take(answer, List.of());
            }
            if (recorder != null && answer.reason() != null) {
                recorder.deadLetter(batch.place(indices[i]), answer.reason());
            }
        }
        if (!settled) {
            model.drainSegments();
        }
        List<Event> events = model.drainEvents();
        events.forEach(this::note);
        if (recorder != null) {
            recorder.events(events);
        }
    }

    void deliver() {
        answered.forEach(each -> each.slot().fill(each.answer(), each.segments()));
        answered.clear();
    }

    /** Settles the rows that wait, and returns the segment that ends with them. */
    List<Segment> finish() {
        if (settled) {
            model.settleAll();
        }
        deliver();
        return model.drainSegments();
    }

    Report.@Nullable Stream report() {
        return recorder == null ? null : new Report.Stream(name, model.view(), recorder.snapshot());
    }

    /** What was found, in one line. */
    String summary() {
        ModelView view = model.view();
        List<String> ignored = view.ignoredChannels();
        return Messages.count(rows, "row") + ", "
                + Messages.count(view.clusters().size(), "cluster") + ", "
                + Messages.count(outliers, "outlier")
                + (watched == 0
                        ? ""
                        : "; " + departed + " of the " + watched + " rows after the baseline depart from it")
                + (agreement == null ? "" : "; " + agreement.describe())
                + (view.clusters().isEmpty() ? "; too few rows to warm up on: `cluster` solves a short file whole" : "")
                + (ignored.isEmpty()
                        ? ""
                        : "; fields that came too late to be channels: " + String.join(", ", ignored));
    }

    /** A line for each regime, and for the latest departures and recoveries. */
    List<String> details() {
        List<String> lines = new ArrayList<>(regimes.lines(model.view()));
        lines.addAll(health);
        return lines;
    }

    private void take(Answer answer, List<Segment> segments) {
        Waiting next = waiting.remove();
        answered.add(new Answered(next.slot(), answer, segments));
        rows++;
        outliers += answer.status() == Answer.Status.OUTLIER ? 1 : 0;
        watched += Double.isNaN(answer.departure()) ? 0 : 1;
        departed += answer.departure() > 1 ? 1 : 0;
        regimes.add(answer);
        if (agreement != null) {
            agreement.add(next.row(), answer);
        }
        if (recorder != null) {
            recorder.record(next.row().reading(), answer);
        }
    }

    private void note(Event event) {
        if (event.type() != Event.Type.DEPARTED && event.type() != Event.Type.RECOVERED) {
            return;
        }
        if (health.size() == MOST_HEALTH_LINES) {
            health.remove();
        }
        health.add("  " + event.type().name().toLowerCase(Locale.ROOT) + " after "
                + Messages.count(event.position() - start, "sample")
                + event.channels().stream()
                        .map(channel -> "; " + channel.name() + " " + RegimeSummary.number(channel.actual())
                                + ", expected " + RegimeSummary.number(channel.expected()))
                        .collect(Collectors.joining()));
    }
}
