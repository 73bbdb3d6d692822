package dev.subspan.engine.groups;

import dev.subspan.engine.state.GroupsState;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntSupplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The objects that are in a scene, and the pairs of neighbours among them. It has no clock but their times. */
final class Scene {

    static final int MOST_OBJECTS = 10_000;
    static final int MOST_ABSENT = 2000;

    private static final int NEIGHBOURS = 6;

    /** An object has left when it has been silent for so many of its usual intervals. */
    private static final int SILENT_INTERVALS = 8;

    /** After a silence of the whole scene, each object has so many rounds in which to report again. */
    private static final int SILENT_ROUNDS = 4;

    private final List<SceneObject> objects = new ArrayList<>();
    private final Map<String, SceneObject> byName = new HashMap<>();
    private final Map<String, GroupsState.Absent> absent = new LinkedHashMap<>();
    private final List<Pair> pairs = new ArrayList<>();

    void restore(GroupsState state) {
        state.objects().forEach(object -> enter(new SceneObject(object)));
        state.absent().forEach(object -> absent.put(object.name(), object));
        state.pairs().forEach(pair -> enter(new Pair(pair, objects)));
    }

    List<SceneObject> objects() {
        return objects;
    }

    @Nullable
    SceneObject get(String name) {
        return byName.get(name);
    }

    GroupsState.@Nullable Absent absent(String name) {
        return absent.get(name);
    }

    /** One that comes back has the ids that it had. */
    SceneObject admit(String name, IntSupplier newId) {
        SceneObject object = byName.get(name);
        if (object == null) {
            GroupsState.Absent known = absent.remove(name);
            object = known == null
                    ? new SceneObject(name, newId.getAsInt(), SceneObject.NO_GROUP)
                    : new SceneObject(name, known.ownId(), known.former());
            enter(object);
        }
        return object;
    }

    /** Lets the silent objects leave, and pairs each of the others with its nearest. One must have just reported. */
    void advance() {
        // The median, so that one wrong clock does not make all the others look silent.
        long[] heard = objects.stream()
                .filter(object -> object.silentRounds == 0)
                .mapToLong(SceneObject::latest)
                .sorted()
                .toArray();
        long now = heard[heard.length / 2];
        dismissSilent(now);
        pairNeighbours(now);
        objects.forEach(object -> object.silentRounds = Math.min(object.silentRounds + 1, SILENT_ROUNDS));
    }

    private void dismissSilent(long now) {
        List<SceneObject> silent = objects.stream()
                .filter(object -> object.silentRounds == SILENT_ROUNDS)
                .toList();
        double usual = silent.stream().anyMatch(object -> Double.isNaN(object.interval())) ? usualInterval() : 0;
        for (SceneObject object : silent) {
            double interval = Double.isNaN(object.interval()) ? usual : object.interval();
            if (Math.abs((double) now - object.latest()) > SILENT_INTERVALS * interval) {
                dismiss(object);
            }
        }
        if (byName.size() > MOST_OBJECTS) {
            objects.stream()
                    .filter(this::isPresent)
                    .sorted(Comparator.comparingInt(object -> -object.silentRounds))
                    .limit((long) byName.size() - MOST_OBJECTS)
                    .toList()
                    .forEach(this::dismiss);
        }
        if (byName.size() < objects.size()) {
            objects.removeIf(object -> !isPresent(object));
            pairs.removeIf(pair -> !isPresent(pair.first) || !isPresent(pair.second));
            IntStream.range(0, objects.size()).forEach(i -> objects.get(i).index = i);
            relist();
        }
    }

    private double usualInterval() {
        return Spacing.median(objects.stream()
                .mapToDouble(SceneObject::interval)
                .filter(Double::isFinite)
                .toArray());
    }

    private boolean isPresent(SceneObject object) {
        return byName.containsKey(object.name);
    }

    private void dismiss(SceneObject object) {
        byName.remove(object.name);
        int former = object.group == SceneObject.NO_GROUP ? object.former : object.group;
        absent.put(object.name, new GroupsState.Absent(object.name, object.ownId, former));
        if (absent.size() > MOST_ABSENT) {
            absent.remove(absent.keySet().iterator().next());
        }
    }

    /** A pair that is no longer among the nearest stays while it has evidence, if the scene has room for it. */
    private void pairNeighbours(long now) {
        var tree = new KdTree(objects.stream().map(object -> object.around(now)).toList(), NEIGHBOURS);
        pairs.forEach(pair -> pair.near = false);
        for (SceneObject object : objects) {
            for (int index : tree.nearestTo(object.index)) {
                Pair pair = object.pairWith(index);
                if (pair == null) {
                    pair = new Pair(object, objects.get(index));
                    enter(pair);
                }
                pair.near = true;
            }
        }
        boolean crowded = pairs.size() > 2 * NEIGHBOURS * objects.size();
        if (pairs.removeIf(pair -> !pair.near && (crowded || !pair.hasEvidence()))) {
            relist();
        }
    }

    private void relist() {
        objects.forEach(object -> object.pairs.clear());
        pairs.forEach(Scene::list);
    }

    private void enter(SceneObject object) {
        object.index = objects.size();
        objects.add(object);
        byName.put(object.name, object);
    }

    private void enter(Pair pair) {
        pairs.add(pair);
        list(pair);
    }

    private static void list(Pair pair) {
        pair.first.pairs.add(pair);
        pair.second.pairs.add(pair);
    }

    /** The sets of two or more objects that links connect. */
    List<List<SceneObject>> components() {
        List<List<SceneObject>> components = new ArrayList<>();
        boolean[] reached = new boolean[objects.size()];
        for (SceneObject start : objects) {
            if (reached[start.index]) {
                continue;
            }
            reached[start.index] = true;
            List<SceneObject> members = new ArrayList<>(List.of(start));
            for (int i = 0; i < members.size(); i++) {
                for (Pair pair : members.get(i).pairs) {
                    SceneObject other = reached[pair.first.index] ? pair.second : pair.first;
                    if (pair.linked && !reached[other.index]) {
                        reached[other.index] = true;
                        members.add(other);
                    }
                }
            }
            if (members.size() > 1) {
                components.add(members);
            }
        }
        return components;
    }

    List<GroupsState.Absent> absentState() {
        return List.copyOf(absent.values());
    }

    List<GroupsState.Pair> pairsState() {
        return pairs.stream().map(Pair::state).toList();
    }
}
