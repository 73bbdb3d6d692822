package dev.subspan.cli;

import dev.subspan.codec.file.Batch;
import dev.subspan.engine.Answer;
import dev.subspan.engine.Event;
import dev.subspan.engine.ModelView;
import dev.subspan.engine.Reading;
import dev.subspan.engine.StreamModel;
import dev.subspan.view.Recorder;
import dev.subspan.view.Report;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One stream of a replayed file: its model, and what is kept for the report and the scores. */
final class ReplayedStream {

    final String name;
    final StreamModel model;

    private final @Nullable Recorder recorder;
    private final @Nullable Agreement agreement;
    private long rows;
    private long outliers;

    ReplayedStream(String name, StreamModel model, boolean recorded, boolean labelled) {
        this.name = name;
        this.model = model;
        recorder = recorded ? Recorder.whole() : null;
        agreement = labelled ? new Agreement() : null;
    }

    /** Answers some of a batch's rows, in the order given, each into its own place. */
    void answer(Batch batch, int[] indices, Answer[] into) {
        List<Reading> readings = new ArrayList<>(indices.length);
        for (int index : indices) {
            readings.add(batch.rows().get(index).reading());
        }
        List<Answer> answers = model.acceptAndSolve(readings);
        List<Event> events = model.drainEvents();
        for (int i = 0; i < indices.length; i++) {
            Answer answer = answers.get(i);
            into[indices[i]] = answer;
            outliers += answer.status() == Answer.Status.OUTLIER ? 1 : 0;
            if (agreement != null) {
                agreement.add(batch.rows().get(indices[i]), answer);
            }
            if (recorder != null && answer.reason() != null) {
                recorder.deadLetter(batch.place(indices[i]), answer.reason());
            }
        }
        rows += indices.length;
        if (recorder != null) {
            recorder.record(readings, answers);
            recorder.events(events);
        }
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
                + (agreement == null ? "" : "; " + agreement.describe())
                + (view.clusters().isEmpty() ? "; too few rows to warm up on: `cluster` solves a short file whole" : "")
                + (ignored.isEmpty()
                        ? ""
                        : "; fields that came too late to be channels: " + String.join(", ", ignored));
    }
}
