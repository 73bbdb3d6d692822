package dev.subspan.engine.tracking;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.subspan.engine.Answer;
import dev.subspan.engine.Answer.Status;
import dev.subspan.engine.Event;
import dev.subspan.engine.Event.Type;
import dev.subspan.engine.ModelOptions;
import dev.subspan.engine.Sample;
import dev.subspan.engine.Solve;
import dev.subspan.engine.StreamModel;
import dev.subspan.engine.TrackPoint;
import dev.subspan.score.Scores;
import dev.subspan.solver.Method;
import dev.subspan.solver.Preset;
import dev.subspan.solver.Progress;
import dev.subspan.solver.motion.Film;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class TrackingModelTest {

    private static final ModelOptions OPTIONS = ModelOptions.defaults(Preset.TRACKING);
    /** Tracks from 0 are the background's, from 40 the first body's, and from 60 the second's. */
    private static final int TRACKS = 80;

    private final Film film = new Film(1, 0.15, 40, 20, 20);
    private StreamModel model = StreamModel.create(OPTIONS);
    private int frame;

    private static TrackPoint point(long frame, String track, double x, double y) {
        return new TrackPoint(null, null, frame, track, x, y);
    }

    private static int index(TrackPoint point) {
        return Integer.parseInt(point.track());
    }

    private static TrackPoint hidden(TrackPoint point) {
        return point(point.frame(), point.track(), Double.NaN, Double.NaN);
    }

    private List<TrackPoint> nextFrame() {
        int now = frame++;
        return IntStream.range(0, TRACKS)
                .mapToObj(j -> {
                    double[] place = film.see(j, now);
                    return point(now, "" + j, place[0], place[1]);
                })
                .toList();
    }

    /** Plays some frames, each point edited, and returns the last frame's answers. */
    private List<Answer> play(int frames, UnaryOperator<TrackPoint> edit) {
        List<Answer> answers = List.of();
        for (int i = 0; i < frames; i++) {
            answers = model.accept(nextFrame().stream().map(edit).toList());
        }
        return answers;
    }

    private List<Answer> play(int frames) {
        return play(frames, point -> point);
    }

    private static int[] ids(List<Answer> answers) {
        return answers.stream().mapToInt(Answer::cluster).toArray();
    }

    private List<Type> eventTypes() {
        return model.drainEvents().stream().map(Event::type).toList();
    }

    /** The ids once the three bodies are known. */
    private int[] settle() {
        int[] ids = ids(play(24));
        assertThat(Scores.accuracy(film.labels(), ids)).isEqualTo(1);
        model.drainEvents();
        return ids;
    }

    @Test
    void warmsThenKeepsThreeIdsWithNoSolve() {
        assertThat(play(3)).allMatch(answer -> answer.status() == Status.WARMING);
        int[] ids = settle();
        for (int i = 0; i < 100; i++) {
            assertThat(ids(play(1))).isEqualTo(ids);
        }
        assertThat(eventTypes()).isEmpty();
        assertThat(model.nextId()).isEqualTo(3);
        assertThat(model.view().clusters()).hasSize(3).allMatch(cluster -> cluster.size() > 1000);
    }

    @Test
    void idsOutliveTheirTracksInBoundedMemory() {
        int[] ids = settle();
        UnaryOperator<TrackPoint> renamed =
                p -> point(p.frame(), p.track() + "/" + (p.frame() + 7 * index(p)) / 25, p.x(), p.y());
        UnaryOperator<TrackPoint> staggered =
                p -> (p.frame() + 7 * index(p)) / 25 == (24 + 7 * index(p)) / 25 ? p : renamed.apply(p);
        List<Answer> last = play(150, staggered);

        assertThat(IntStream.range(0, TRACKS).filter(j -> last.get(j).status() != Status.WARMING))
                .hasSizeGreaterThan(65)
                .allMatch(j -> last.get(j).cluster() == ids[j]);
        assertThat(eventTypes()).isEmpty();
        assertThat(model.state().tracking().tracks()).hasSizeLessThan(3 * TRACKS);
    }

    @Test
    void occludedTracksKeepTheirGroup() {
        int[] ids = settle();
        assertThat(ids(play(15, p -> index(p) % 3 == 0 ? hidden(p) : p))).isEqualTo(ids);
        List<Answer> after = play(3);
        assertThat(ids(after)).isEqualTo(ids);
        assertThat(after).allMatch(answer -> answer.status() == Status.ASSIGNED);
    }

    @Test
    void aBodyThatLeavesRetiresAndReturnsUnderItsIdAndName() {
        int[] ids = settle();
        assertThat(model.name(ids[60], "cart")).isTrue();
        play(50, p -> index(p) >= 60 ? hidden(p) : p);
        assertThat(eventTypes()).containsExactly(Type.RETIRED);

        List<Answer> back = play(30);
        assertThat(ids(back)).isEqualTo(ids);
        assertThat(back.get(60).name()).isEqualTo("cart");
        assertThat(eventTypes()).containsExactly(Type.RETURNED);
    }

    @Test
    void aBodyThatStopsMergesAndGetsItsIdBack() {
        int[] ids = settle();
        List<Answer> resting = play(60, p -> {
            double[] ground = film.see(index(p) % 20, p.frame());
            return index(p) >= 60 ? point(p.frame(), p.track(), ground[0], ground[1]) : p;
        });
        assertThat(resting.get(60).cluster()).isEqualTo(ids[0]);
        assertThat(model.drainEvents()).singleElement().matches(event -> event.type() == Type.MERGED);

        assertThat(ids(play(60))).isEqualTo(ids);
        assertThat(model.nextId()).isEqualTo(3);
    }

    @Test
    void aNewBodyNeverGetsTheIdOfOneThatLeft() {
        int[] before = ids(play(24, p -> index(p) >= 60 ? hidden(p) : p));
        int[] after = ids(play(50, p -> index(p) >= 40 && index(p) < 60 ? hidden(p) : p));
        assertThat(after[0]).isEqualTo(before[0]);
        assertThat(after[70]).isNotIn(before[0], before[40], -1);
    }

    @Test
    void aPointThatJumpsIsAnOutlierAtOnce() {
        int[] ids = settle();
        List<Answer> answers = play(1, p -> index(p) == 30 ? point(p.frame(), p.track(), p.x() + 20, p.y()) : p);
        assertThat(IntStream.range(0, TRACKS).filter(j -> answers.get(j).status() == Status.OUTLIER))
                .containsExactly(30);
        assertThat(ids(play(20))).isEqualTo(ids);
    }

    @Test
    void respectsK() {
        model = StreamModel.create(OPTIONS.withK(2));
        assertThat(IntStream.of(ids(play(20))).distinct()).hasSize(2);
    }

    @Test
    void aRestoredModelAnswersAlikeHoweverThePointsAreCut() {
        ModelOptions options = OPTIONS.withSolveEvery(700);
        List<TrackPoint> points = new ArrayList<>();
        while (frame < 45) {
            nextFrame().forEach(p -> points.add((p.frame() + index(p)) % 11 == 0 ? hidden(p) : p));
        }
        StreamModel whole = StreamModel.create(options);
        List<Answer> expected = whole.acceptAndSolve(points);

        model = StreamModel.create(options);
        List<Answer> answers = new ArrayList<>();
        List<Event> events = new ArrayList<>();
        for (int from = 0; from < points.size(); from += 137) {
            model.score(points.get(from));
            answers.addAll(model.acceptAndSolve(points.subList(from, Math.min(points.size(), from + 137))));
            events.addAll(model.drainEvents());
            model = StreamModel.restore(model.state(), options);
        }
        assertThat(answers).isEqualTo(expected);
        assertThat(events).isEqualTo(whole.drainEvents()).anyMatch(event -> event.type() == Type.SOLVED);
        assertThatThrownBy(() -> StreamModel.restore(model.state(), ModelOptions.defaults(Preset.SENSORS)))
                .hasMessageContaining("track points");
    }

    @ParameterizedTest
    @EnumSource(names = {"AUTO", "LRR", "LRS", "ORLRS", "ILRR", "LATRSLRR"})
    void anyMethodCanSolveAWindowWithGaps(Method method) {
        model = StreamModel.create(OPTIONS.withMethod(method));
        model.adopt(model.beginSolve().run(Progress.NONE));
        int[] ids = ids(play(13, p -> (p.frame() + index(p)) % 9 == 0 ? hidden(p) : p));
        model.adopt(model.beginSolve().run(Progress.NONE));
        assertThat(model.view().lastSolve().method()).isEqualToIgnoringCase(method.name());
        assertThat(model.view().lastSolve().samples()).isEqualTo(TRACKS);
        assertThat(ids(play(1))).isEqualTo(ids);
    }

    @Test
    void aFrozenModelFollowsTracksButFindsNoNewGroup() {
        int[] ids = ids(play(24, p -> index(p) >= 60 ? hidden(p) : p));
        model.drainEvents();
        model.freeze(true);
        List<Answer> answers = play(30);
        assertThat(answers.get(45).cluster()).isEqualTo(ids[45]);
        assertThat(answers.subList(60, TRACKS)).allMatch(answer -> answer.status() == Status.OUTLIER);
        assertThat(eventTypes()).isEmpty();
        assertThat(model.readingsUntilSolve()).isPositive();

        model.freeze(false);
        assertThat(Scores.accuracy(film.labels(), ids(play(2)))).isEqualTo(1);
        assertThat(eventTypes()).containsExactly(Type.BORN);
    }

    @Test
    void aResetVoidsSolvesAndNeverReusesIds() {
        settle();
        Solve.Result late = model.beginSolve().run(Progress.NONE);
        model.reset();
        model.adopt(late);
        assertThat(eventTypes()).containsExactly(Type.RETIRED);
        assertThat(model.view().clusters()).isEmpty();
        model.reserveIds(10);
        assertThat(IntStream.of(settle())).allMatch(id -> id >= 10);
    }

    @Test
    void badPointsAreRejectedAndHarmNothing() {
        int[] ids = settle();
        assertThat(model.accept(List.of(
                        Sample.of(1, 2),
                        point(23, "0", Double.POSITIVE_INFINITY, 0),
                        point(23, "n".repeat(600), 0, 0),
                        point(-5, "0", 0, 0))))
                .allMatch(answer -> answer.status() == Status.REJECTED && answer.reason() != null);
        model.accept(List.of(point(Long.MAX_VALUE, "0", 1, 1)));
        List<Answer> after = play(5);
        assertThat(ids(after)).isEqualTo(ids);
        assertThat(after).allMatch(answer -> answer.status() == Status.ASSIGNED);
    }

    @Test
    void aTrackerThatCountsAnewStartsANewScene() {
        play(24, p -> point(p.frame() + 1000, p.track(), p.x(), p.y()));
        model.drainEvents();
        frame = 0;
        assertThat(IntStream.of(ids(play(24)))).allMatch(id -> id >= 3);
        assertThat(eventTypes()).startsWith(Type.RETIRED);
    }

    @Test
    void tracksAreLimitedButMakeRoom() {
        List<TrackPoint> flood = IntStream.rangeClosed(0, Tracks.LIMIT)
                .mapToObj(j -> point(-5, "flood" + j, j, j))
                .toList();
        assertThat(model.accept(flood).get(Tracks.LIMIT).reason()).contains("too many tracks");
        settle();
    }
}
