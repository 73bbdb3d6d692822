package dev.subspan.engine.tracking;

import dev.subspan.engine.Answer;
import dev.subspan.engine.Event;
import dev.subspan.engine.ModelOptions;
import dev.subspan.engine.ModelView;
import dev.subspan.engine.Reading;
import dev.subspan.engine.Solve;
import dev.subspan.engine.StreamModel;
import dev.subspan.engine.TrackPoint;
import dev.subspan.engine.state.ModelState;
import dev.subspan.engine.state.TrackingState;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Groups of tracks that move together. The first point of a frame closes the one before: the {@link Follower} then
 * refits the groups, and every few frames a quick {@link Regrouping} looks for better ones. A point is answered with its
 * track's group, so no answer depends on a full solve.
 */
public final class TrackingModel implements StreamModel {

    private static final int FIRST_REGROUPING = 4;
    private static final int REGROUP_EVERY = 8;
    private static final int MAX_NAME = 512;
    private static final double MAX_COORDINATE = 1e15;

    private final ModelOptions options;
    private final Tracks tracks = new Tracks();
    private final Groups groups = new Groups(() -> this.position);
    private Frames frames = new Frames();
    private long position;
    private long epoch;
    private long age;
    private long regroupedAt;
    private int untilSolve;
    private boolean frozen;
    private Solve.@Nullable Summary lastSolve;

    public TrackingModel(ModelOptions options) {
        this.options = options;
        untilSolve = options.solveEvery();
    }

    public TrackingModel(TrackingState state, ModelOptions options) {
        this.options = options;
        tracks.restore(state.tracks());
        groups.restore(state);
        frames = new Frames(state.frames());
        position = state.position();
        epoch = state.epoch();
        age = state.schedule().age();
        regroupedAt = state.schedule().regroupedAt();
        untilSolve = Math.min(state.schedule().untilSolve(), options.solveEvery());
        frozen = state.frozen();
        TrackingState.LastSolve last = state.lastSolve();
        lastSolve = last == null
                ? null
                : new Solve.Summary(last.method(), last.samples(), last.clusters(), last.steps(), last.converged());
    }

    @Override
    public List<Answer> accept(List<? extends Reading> readings) {
        List<Answer> answers = new ArrayList<>(readings.size());
        for (Reading reading : readings) {
            String fault = fault(reading);
            answers.add(fault == null ? take((TrackPoint) reading) : Answer.rejected(groups.version(), fault));
        }
        return answers;
    }

    @Override
    public Answer score(Reading reading) {
        String fault = fault(reading);
        if (fault != null) {
            return Answer.rejected(groups.version(), fault);
        }
        TrackPoint point = (TrackPoint) reading;
        return answer(tracks.get(point.track()), point, false);
    }

    private static @Nullable String fault(Reading reading) {
        if (!(reading instanceof TrackPoint point)) {
            return "the tracking preset takes points with frame, track, x and y, not samples";
        }
        if (!point.hasFrame()) {
            return "the tracking preset takes points with a frame; positions of whole objects need the groups preset";
        }
        if (point.track().length() > MAX_NAME) {
            return "the track's name is longer than " + MAX_NAME + " characters";
        }
        boolean wild = Math.abs(point.x()) > MAX_COORDINATE || Math.abs(point.y()) > MAX_COORDINATE;
        return wild ? "a coordinate is beyond " + MAX_COORDINATE : null;
    }

    private Answer take(TrackPoint point) {
        if (!enter(point.frame())) {
            return Answer.rejected(
                    groups.version(),
                    "frame " + point.frame() + " comes after frame " + frames.latest() + ", and is not one of the last "
                            + Frames.WINDOW + ": send points in order of frame");
        }
        Track track = isHidden(point) ? tracks.get(point.track()) : tracks.admit(point.track());
        if (track == null && !isHidden(point)) {
            return Answer.rejected(groups.version(), "too many tracks: a stream holds " + Tracks.LIMIT);
        }
        Answer answer = answer(track, point, true);
        if (track != null && !isHidden(point)) {
            track.put(frames.lag(point.frame()), point.x(), point.y());
        }
        position++;
        untilSolve = Math.max(0, untilSolve - 1);
        return answer;
    }

    /** Makes a place in the window for a frame, if it can have one. */
    private boolean enter(long frame) {
        if (frames.isNew(frame)) {
            open(frame);
        } else if (frames.wasSkipped(frame) && tracks.count(0) <= 1) {
            // One point with a wild frame number must not shut out the true frames.
            frames.renumberOpen(frame);
            tracks.all().forEach(track -> track.hide(0));
        } else if (frames.lag(frame) < 0) {
            if (!frames.restarts(frame, tracks.count(0))) {
                return false;
            }
            forget("the frame numbers began anew");
            open(frame);
        }
        frames.fitted();
        return true;
    }

    private void open(long frame) {
        frames.open(frame);
        tracks.slide();
        if (frames.closed() == 0) {
            return;
        }
        age++;
        follow();
        // A young window learns much from each frame.
        int wait = age <= Frames.WINDOW || groups.live().isEmpty() ? FIRST_REGROUPING : REGROUP_EVERY;
        if (!frozen && age - regroupedAt >= wait) {
            regroupedAt = age;
            takeOver(snapshot().runQuickly());
            groups.prune(tracks.all());
        }
    }

    private Answer answer(@Nullable Track track, TrackPoint point, boolean learn) {
        Group group = track == null ? null : groups.get(track.nearest);
        if (track == null || group == null) {
            return Answer.warming(groups.version());
        }
        double score = track.score;
        if (!isHidden(point) && track.has(1) && frames.lag(point.frame()) == 0) {
            double dx = point.x() - track.x(1);
            double dy = point.y() - track.y(1);
            score = Math.max(score, group.step.score(track.shape, dx, dy, group.tolerance, learn && score <= 1));
        }
        group.size += learn && !frozen ? 1 : 0;
        return Answer.scored(group.id, score, groups.version(), group.name, List.of());
    }

    private static boolean isHidden(TrackPoint point) {
        return Double.isNaN(point.x()) || Double.isNaN(point.y());
    }

    private void follow() {
        Follower.follow(tracks, groups, tracks.span(frames.closed()), frozen);
    }

    private Regrouping snapshot() {
        Regrouping.Stamp stamp = new Regrouping.Stamp(epoch, age, groups.version());
        return Regrouping.of(tracks, tracks.span(frames.closed()), options, stamp);
    }

    private void takeOver(Regrouping.Found found) {
        new Identities(tracks, groups)
                .adopt(found.parts().stream()
                        .map(names -> names.stream()
                                .map(tracks::get)
                                .filter(Objects::nonNull)
                                .toList())
                        .filter(part -> !part.isEmpty())
                        .toList());
        follow();
    }

    @Override
    public List<Event> drainEvents() {
        return groups.drainEvents();
    }

    @Override
    public int readingsUntilSolve() {
        return frozen ? Integer.MAX_VALUE : untilSolve;
    }

    @Override
    public Solve beginSolve() {
        untilSolve = options.solveEvery();
        return snapshot();
    }

    @Override
    public void adopt(Solve.Result result) {
        if (frozen
                || !(result instanceof Regrouping.Found found)
                || found.stamp().epoch() != epoch) {
            return;
        }
        // Motions change, so a late solve knows less than the regroupings since.
        if (found.stamp().version() == groups.version() && age - found.stamp().age() <= REGROUP_EVERY) {
            takeOver(found);
        }
        Solve.Summary summary = found.summary();
        lastSolve = summary;
        groups.announce(Event.Type.SOLVED, groups.liveIds(), summary.method() + " on " + summary.samples() + " tracks");
    }

    @Override
    public boolean name(int cluster, String name) {
        Group group = groups.get(cluster);
        if (group != null) {
            group.name = name.isEmpty() ? null : name;
        }
        return group != null;
    }

    @Override
    public void freeze(boolean frozen) {
        this.frozen = frozen;
    }

    @Override
    public void reset() {
        forget("the model was reset");
        frozen = false;
        lastSolve = null;
        untilSolve = options.solveEvery();
    }

    private void forget(String why) {
        groups.clear(why);
        tracks.clear();
        frames = new Frames();
        epoch++;
        age = 0;
        regroupedAt = 0;
    }

    @Override
    public int nextId() {
        return groups.nextId();
    }

    @Override
    public void reserveIds(int nextId) {
        groups.reserveIds(nextId);
    }

    @Override
    public ModelView view() {
        List<ModelView.Cluster> clusters =
                groups.all().stream().map(group -> group.view(tracks.all())).toList();
        return new ModelView(groups.version(), position, frozen, List.of("x", "y"), List.of(), clusters, lastSolve);
    }

    @Override
    public ModelState state() {
        Solve.Summary last = lastSolve;
        return new ModelState(
                null,
                new TrackingState(
                        position,
                        groups.version(),
                        epoch,
                        frozen,
                        groups.nextId(),
                        frames.state(),
                        new TrackingState.Schedule(age, regroupedAt, untilSolve),
                        groups.all().stream().map(Group::state).toList(),
                        tracks.all().stream().map(Track::state).toList(),
                        last == null
                                ? null
                                : new TrackingState.LastSolve(
                                        last.method(),
                                        last.samples(),
                                        last.clusters(),
                                        last.steps(),
                                        last.converged())));
    }

    /** The trajectories are the model, so there is nothing to leave out. */
    @Override
    public ModelState stateWithoutSamples() {
        return state();
    }
}
