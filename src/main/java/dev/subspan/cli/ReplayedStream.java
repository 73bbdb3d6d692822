package dev.subspan.cli;

import dev.subspan.codec.file.Batch;
import dev.subspan.codec.record.Row;
import dev.subspan.config.ModelSettings;
import dev.subspan.config.Settings;
import dev.subspan.engine.Answer;
import dev.subspan.engine.Event;
import dev.subspan.engine.HealthMonitor;
import dev.subspan.engine.HealthStatus;
import dev.subspan.engine.ModelView;
import dev.subspan.engine.Sample;
import dev.subspan.engine.Segment;
import dev.subspan.engine.StreamModel;
import dev.subspan.history.FileHistory;
import dev.subspan.solver.Preset;
import dev.subspan.view.Report;
import java.time.Instant;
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
    record Manner(boolean settled, boolean labelled, GuidedModel.Guidance guidance, Settings settings) {}

    private record Waiting(Row row, ReplayOutput.Slot slot) {}

    private record Answered(ReplayOutput.Slot slot, Answer answer) {}

    final String name;
    final StreamModel model;

    private final boolean settled;
    private final GuidedModel guided;
    private final @Nullable CorrectedRecorder recorded;
    private final RowSegments segments;
    private final List<SegmentWriter.Line> ended = new ArrayList<>();
    private final Settings settings;
    private final @Nullable Agreement agreement;
    private final RegimeSummary regimes = new RegimeSummary();
    private final Deque<Waiting> waiting = new ArrayDeque<>();
    private final List<Answered> answered = new ArrayList<>();
    private final Deque<String> health = new ArrayDeque<>();
    private final long start;
    private @Nullable Segment inherited;
    private long rows;
    private long outliers;
    private long formed;
    private long watched;
    private long departed;

    ReplayedStream(String name, StreamModel model, Manner manner, boolean reported) {
        this.name = name;
        this.model = model;
        settled = manner.settled();
        guided = new GuidedModel(model, manner.guidance());
        settings = manner.settings().forStream(name);
        recorded = reported ? new CorrectedRecorder(settings) : null;
        segments = new RowSegments(name, settings);
        agreement = manner.labelled() ? new Agreement() : null;
        start = model.outline().samples();
        if (settled) {
            // A saved model's last segment is of another file.
            model.settleAll();
            model.onSettled(this::take);
        }
        model.drainSegments();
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
        List<Answer> answers = guided.answer(own);
        for (int i = 0; i < indices.length; i++) {
            Answer answer = answers.get(i);
            into[indices[i]] = answer;
            if (!settled) {
                take(answer);
            }
            if (own.get(i).reading() instanceof Sample sample && answer.status() != Answer.Status.REJECTED) {
                addSample(batch.first() + indices[i], sample, answer);
            }
            if (recorded != null && answer.reason() != null) {
                recorded.recorder.deadLetter(batch.place(indices[i]), answer.reason());
            }
        }
        ended.addAll(segments.admit(news(), model.settleDelay()));
        List<Event> events = model.drainEvents();
        events.forEach(this::note);
        events.forEach(segments::note);
        if (recorded != null) {
            recorded.recorder.events(events);
        }
    }

    void deliver(ReplayOutput output) {
        answered.forEach(each -> each.slot().fill(each.answer()));
        answered.clear();
        output.ended(ended);
        ended.clear();
    }

    long firstUndecidedRow() {
        return segments.firstUndecidedRow();
    }

    /** Settles the rows that wait, and ends the last segment. */
    void finish(ReplayOutput output) {
        model.settleAll();
        ended.addAll(segments.finish(news()));
        deliver(output);
    }

    FileHistory history() {
        return segments.history(model.view());
    }

    Report.@Nullable Stream report() {
        return recorded == null
                ? null
                : new Report.Stream(
                        name,
                        model.view(),
                        recorded.finish(),
                        history(),
                        model.health().map(HealthMonitor::status).orElse(HealthStatus.UNWATCHED));
    }

    /** What was found, in one line. */
    String summary() {
        ModelView view = model.view();
        if (isScene()) {
            return Messages.count(rows, "row") + ", " + Messages.count(formed, "group") + " formed, "
                    + model.outline().clusters() + " left at the end"
                    + (agreement == null ? "" : "; " + agreement.describe());
        }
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

    /** A baseline whose range reaches to the end of the input is taken now. */
    void endInput() {
        guided.finish();
    }

    /** A line for each regime, and for the latest departures and recoveries. */
    List<String> details() {
        if (isScene()) {
            return List.of();
        }
        List<String> lines = new ArrayList<>(regimes.lines(model.view(), List.of(history())));
        lines.addAll(regimes.advice(model, settings, List.of(history())));
        lines.addAll(health);
        lines.addAll(HealthLines.of(model));
        return lines;
    }

    /** A saved model that was not settled first goes on in a segment whose start lies in another file. */
    private void addSample(long row, Sample sample, Answer answer) {
        if (segments.samples() == 0 && start > 0 && !settled && answer.cluster() >= 0) {
            inherited = new Segment(answer.cluster(), answer.name(), -1, 0, 1, null, null, false);
        }
        segments.add(row, sample.timestamp(), answer.distance());
    }

    /** The model's starts and ends since the last call, as far as they lie in this file. */
    private List<Segment> news() {
        List<Segment> news = new ArrayList<>(inherited == null ? List.of() : List.of(inherited));
        inherited = null;
        for (Segment each : model.drainSegments()) {
            long position = each.position() - start;
            if (position + (each.ended() ? each.samples() - 1 : 0) >= 0) {
                news.add(new Segment(
                        each.cluster(),
                        each.name(),
                        each.previous(),
                        position,
                        each.samples(),
                        each.start(),
                        each.end(),
                        each.ended()));
            }
        }
        return news;
    }

    private void take(Answer answer) {
        Waiting next = waiting.remove();
        answered.add(new Answered(next.slot(), answer));
        rows++;
        outliers += answer.status() == Answer.Status.OUTLIER ? 1 : 0;
        watched += Double.isNaN(answer.departure()) ? 0 : 1;
        departed += answer.departure() > 1 ? 1 : 0;
        regimes.add(answer);
        if (agreement != null) {
            agreement.add(next.row(), answer);
        }
        if (recorded != null) {
            recorded.record(next.row().reading(), answer);
        }
    }

    private boolean isScene() {
        return settings.get(ModelSettings.PRESET) == Preset.GROUPS;
    }

    private void note(Event event) {
        formed += event.type() == Event.Type.BORN ? 1 : 0;
        if (event.type() != Event.Type.DEPARTED && event.type() != Event.Type.RECOVERED) {
            return;
        }
        if (health.size() == MOST_HEALTH_LINES) {
            health.remove();
        }
        health.add("  " + event.type().name().toLowerCase(Locale.ROOT) + " after "
                + Messages.count(event.position() - start, "sample")
                + event.channels().stream()
                        .map(channel -> "; " + channel.describe())
                        .collect(Collectors.joining())
                + (event.type() == Event.Type.DEPARTED && event.since() != null
                        ? "; since " + Instant.ofEpochMilli(event.since())
                        : ""));
    }
}
