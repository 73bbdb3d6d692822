package dev.subspan.view;

import dev.subspan.engine.Answer;
import dev.subspan.engine.Event;
import dev.subspan.engine.Reading;
import dev.subspan.engine.Sample;
import dev.subspan.engine.TrackPoint;
import dev.subspan.solver.Preset;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Keeps what is worth drawing of one stream, in bounded memory. One thread at a time may use it. */
public final class Recorder {

    private static final int LONGEST_TEXT = 300;

    private final Timeline timeline;
    private final ThinnedSamples samples;
    private final Trails trails;
    private final int listLength;
    private final Deque<History.Outlier> outliers = new ArrayDeque<>();
    private final Deque<History.Change> events = new ArrayDeque<>();
    private final Deque<History.DeadLetter> deadLetters = new ArrayDeque<>();
    private final Course.@Nullable Builder course;
    private @Nullable ScenePaths scene;
    private long position;

    private Recorder(
            long position,
            Timeline timeline,
            ThinnedSamples samples,
            Trails trails,
            int listLength,
            Course.@Nullable Builder course) {
        this.course = course;
        this.position = position;
        this.timeline = timeline;
        this.samples = samples;
        this.trails = trails;
        this.listLength = listLength;
    }

    /**
     * For a stream with no end: covers about the last 60,000 readings.
     *
     * @param position how many readings the stream's model has accepted so far
     */
    public static Recorder live(long position) {
        return new Recorder(
                position, new Timeline(240, 256), new ThinnedSamples(480, 128), new Trails(500, 24), 30, null);
    }

    /** The same, for a stream of this preset. */
    public static Recorder live(long position, Preset preset) {
        Recorder recorder = live(position);
        recorder.scene = preset == Preset.GROUPS ? new ScenePaths(8000, 8) : null;
        return recorder;
    }

    /** For a file: covers all of it, more coarsely the longer it is. */
    public static Recorder whole() {
        int unlimited = 1 << 30;
        return new Recorder(
                0,
                new Timeline(600, unlimited),
                new ThinnedSamples(4000, unlimited),
                new Trails(3000, 100),
                200,
                new Course.Builder());
    }

    /** The same, for a stream of this preset. */
    public static Recorder whole(Preset preset) {
        Recorder recorder = whole();
        recorder.scene = preset == Preset.GROUPS ? new ScenePaths(50_000, 1 << 30) : null;
        return recorder;
    }

    public void record(List<? extends Reading> readings, List<Answer> answers) {
        for (int i = 0; i < readings.size(); i++) {
            record(readings.get(i), answers.get(i));
        }
    }

    /** Passes over a rejected reading, which is for {@link #deadLetter}. */
    public void record(Reading reading, Answer answer) {
        if (answer.status() == Answer.Status.REJECTED) {
            return;
        }
        timeline.add(position, reading, answer);
        if (reading instanceof Sample sample) {
            samples.add(position, sample, answer);
            if (course != null) {
                course.add(position, sample, answer);
            }
        } else if (reading instanceof TrackPoint point && scene != null) {
            scene.add(point, answer);
        } else if (reading instanceof TrackPoint point) {
            trails.add(point, answer);
        }
        if (answer.status() == Answer.Status.OUTLIER) {
            String id = reading instanceof TrackPoint point ? point.track() : reading.id();
            float score = Timeline.drawable(answer.score());
            keep(
                    outliers,
                    new History.Outlier(position, reading.timestamp(), id, answer.cluster(), score, answer.blame()));
        }
        position++;
    }

    public void events(List<Event> changes) {
        for (Event event : changes) {
            String type = event.type().name().toLowerCase(Locale.ROOT);
            if (event.type() == Event.Type.SOLVED) {
                // Solves recur for ever, and would push out the births and merges that people look for.
                events.removeIf(earlier -> earlier.type().equals(type));
            }
            if (course != null) {
                course.add(event, type);
            }
            keep(
                    events,
                    new History.Change(event.position(), event.sampleTime(), type, event.clusters(), event.detail()));
        }
    }

    /** Notes a record that was refused, and its place in words: "partition 0, offset 41" or "line 7". */
    public void deadLetter(String place, String reason) {
        String brief = reason.length() > LONGEST_TEXT ? reason.substring(0, LONGEST_TEXT) + "…" : reason;
        keep(deadLetters, new History.DeadLetter(place, brief));
    }

    /** A copy for any thread. This is where the projection is computed. */
    public History snapshot() {
        return new History(
                timeline.spans(),
                samples.project(),
                trails.tracks(),
                List.copyOf(outliers),
                List.copyOf(events),
                List.copyOf(deadLetters),
                course == null ? null : course.build(),
                scene == null ? null : scene.scene());
    }

    private <T> void keep(Deque<T> newestFirst, T item) {
        if (newestFirst.size() == listLength) {
            newestFirst.removeLast();
        }
        newestFirst.addFirst(item);
    }
}
