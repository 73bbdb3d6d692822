package dev.subspan.cli;

import dev.subspan.config.ModelSettings;
import dev.subspan.config.Settings;
import dev.subspan.engine.Answer;
import dev.subspan.engine.Reading;
import dev.subspan.engine.Sample;
import dev.subspan.history.SampleClock;
import dev.subspan.history.SegmentTimer;
import dev.subspan.view.History;
import dev.subspan.view.Recorder;
import java.util.ArrayDeque;
import java.util.Deque;

/** Records a stream for its report, under the corrected times that its usage is counted by. */
final class CorrectedRecorder {

    final Recorder recorder;

    private record Waiting(Sample sample, Answer answer) {}

    private final Deque<Waiting> waiting = new ArrayDeque<>();
    private final SampleClock clock;

    CorrectedRecorder(Settings settings) {
        recorder = Recorder.whole(settings.get(ModelSettings.PRESET));
        SegmentTimer.Options options = RowSegments.options(settings);
        clock = new SampleClock(options.maxGap(), options.today());
    }

    void record(Reading reading, Answer answer) {
        if (reading instanceof Sample sample && answer.status() != Answer.Status.REJECTED) {
            waiting.add(new Waiting(sample, answer));
            clock.add(sample.timestamp());
            release(false);
        } else {
            recorder.record(reading, answer);
        }
    }

    History finish() {
        release(true);
        return recorder.snapshot();
    }

    private void release(boolean all) {
        while (!waiting.isEmpty() && clock.place(all) != SampleClock.Link.UNDECIDED) {
            Waiting next = waiting.remove();
            Sample sample = next.sample();
            recorder.record(new Sample(sample.id(), clock.time(), sample.channels(), sample.values()), next.answer());
        }
    }
}
