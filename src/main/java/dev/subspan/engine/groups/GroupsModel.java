package dev.subspan.engine.groups;

import dev.subspan.engine.Answer;
import dev.subspan.engine.Detail;
import dev.subspan.engine.Event;
import dev.subspan.engine.ModelOptions;
import dev.subspan.engine.ModelView;
import dev.subspan.engine.Reading;
import dev.subspan.engine.Solve;
import dev.subspan.engine.StreamModel;
import dev.subspan.engine.TrackPoint;
import dev.subspan.engine.groups.Groups.Group;
import dev.subspan.engine.state.GroupsState;
import dev.subspan.engine.state.ModelState;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Who travels with whom in a scene. Each position brings its object's {@link Pair}s up to date. Each time that about
 * half of the objects have reported, a round finds new neighbours, learns the {@link Spacing}, and makes groups of the
 * objects that links connect. There is no solve.
 */
public final class GroupsModel implements StreamModel {

    private static final int MAX_NAME = 512;
    private static final double MAX_COORDINATE = 1e15;

    private final Detail detail;
    private final Groups groups = new Groups();
    private Scene scene = new Scene();
    private Spacing spacing;
    private @Nullable Boolean geographic;
    private long position;
    private int sinceRound;
    private boolean frozen;

    public GroupsModel(ModelOptions options) {
        detail = options.detail();
        spacing = new Spacing(detail);
    }

    public GroupsModel(GroupsState state, ModelOptions options) {
        this(options);
        groups.restore(state);
        scene.restore(state);
        spacing.restore(state.spacing());
        geographic = state.geographic();
        position = state.position();
        sinceRound = state.sinceRound();
        frozen = state.frozen();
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
        return fault == null ? answer(((TrackPoint) reading).track()) : Answer.rejected(groups.version(), fault);
    }

    private @Nullable String fault(Reading reading) {
        if (!(reading instanceof TrackPoint point)) {
            return "the groups preset takes a time, a track, and x and y or lat and lon; if the object's name is not"
                    + " in a field called track, name that field with input.id-field";
        } else if (point.timestamp() == null && !point.hasFrame()) {
            return "the position has no time; name its field with input.time-field";
        } else if (point.track().length() > MAX_NAME) {
            return "the track's name is longer than " + MAX_NAME + " characters";
        } else if (geographic != null && geographic != point.geographic()) {
            return "the scene's positions are "
                    + (geographic ? "lat and lon, not x and y" : "x and y, not lat and lon");
        }
        boolean wild = Math.abs(point.x()) > MAX_COORDINATE || Math.abs(point.y()) > MAX_COORDINATE;
        return wild ? "a coordinate is beyond " + MAX_COORDINATE : null;
    }

    private Answer take(TrackPoint point) {
        position++;
        if (point.position().isFix()) {
            follow(point);
        }
        Answer answer = answer(point.track());
        Group group = groups.get(answer.cluster());
        if (group != null) {
            group.size++;
        }
        return answer;
    }

    private void follow(TrackPoint point) {
        geographic = point.geographic();
        SceneObject object = scene.admit(point.track(), groups::newId);
        object.silentRounds = 0;
        long time = point.timestamp() == null ? point.frame() : point.timestamp();
        if (!object.add(time, Vector.of(point.position()))) {
            return;
        }
        for (Pair pair : object.pairs) {
            pair.compare(spacing);
        }
        if (2 * ++sinceRound >= scene.objects().size()) {
            sinceRound = 0;
            scene.advance();
            if (!frozen) {
                spacing.learn(scene.objects());
            }
            new Regrouping(groups, position, point.timestamp()).run(scene);
        }
    }

    /** An object that has never had a fix has no id yet. */
    private Answer answer(String track) {
        SceneObject object = scene.get(track);
        if (object == null) {
            GroupsState.Absent absent = scene.absent(track);
            return absent == null ? Answer.warming(groups.version()) : alone(absent.ownId());
        }
        Group group = groups.get(object.group);
        if (group == null) {
            return alone(object.ownId);
        }
        double doubt = 1;
        for (Pair pair : object.pairs) {
            doubt = Math.min(doubt, pair.doubt());
        }
        return Answer.scored(group.id, doubt, groups.version(), group.name, List.of());
    }

    private Answer alone(int id) {
        return Answer.scored(id, 0, groups.version(), null, List.of());
    }

    @Override
    public List<Event> drainEvents() {
        return groups.drainEvents();
    }

    @Override
    public int readingsUntilSolve() {
        return Integer.MAX_VALUE;
    }

    /** The groups are always up to date, so a solve that is asked for has nothing to decide. */
    @Override
    public Solve beginSolve() {
        var summary = new Solve.Summary(
                Solve.Summary.NO_METHOD, scene.objects().size(), groups.live().size(), 0, true);
        return progress -> () -> summary;
    }

    @Override
    public void adopt(Solve.Result result) {}

    @Override
    public boolean name(int cluster, String name) {
        Group group = groups.get(cluster);
        if (group != null) {
            group.name = name.isEmpty() ? null : name;
        }
        return group != null;
    }

    @Override
    public Detail detail() {
        return detail;
    }

    /** A frozen scene keeps its spacing. Groups still form and end, since they are what it answers. */
    @Override
    public void freeze(boolean frozen) {
        this.frozen = frozen;
    }

    @Override
    public void reset() {
        groups.clear(position);
        scene = new Scene();
        spacing = new Spacing(detail);
        geographic = null;
        sinceRound = 0;
        frozen = false;
    }

    @Override
    public int nextId() {
        return groups.nextId();
    }

    @Override
    public void reserveIds(int nextId) {
        groups.reserveIds(nextId);
    }

    /** Its clusters are the groups. The ids of lone objects are not listed. */
    @Override
    public ModelView view() {
        List<ModelView.Cluster> clusters = groups.all().stream()
                .map(group -> new ModelView.Cluster(
                        group.id, group.name, group.isRetired(), group.size, 0, new double[0], List.of()))
                .toList();
        List<String> channels = Boolean.TRUE.equals(geographic) ? List.of("lon", "lat") : List.of("x", "y");
        return new ModelView(groups.version(), position, frozen, channels, List.of(), clusters, null);
    }

    @Override
    public ModelState state() {
        return ModelState.of(new GroupsState(
                position,
                groups.version(),
                frozen,
                groups.nextId(),
                geographic,
                sinceRound,
                spacing.state(),
                scene.objects().stream().map(SceneObject::state).toList(),
                scene.absentState(),
                scene.pairsState(),
                groups.all().stream().map(Group::state).toList()));
    }

    /** The latest fixes are the model, so there is nothing to leave out. */
    @Override
    public ModelState stateWithoutSamples() {
        return state();
    }
}
