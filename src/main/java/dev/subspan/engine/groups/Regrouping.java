package dev.subspan.engine.groups;

import static dev.subspan.engine.groups.SceneObject.NO_GROUP;

import dev.subspan.engine.Event;
import dev.subspan.engine.groups.Groups.Group;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Gives ids to the sets of linked objects, and says what has changed. A group's id goes to the set that holds most of
 * its members. A set without one takes that of an ended group that most of it was in, or else a new one.
 */
final class Regrouping {

    private static final int NAMES_TOLD = 5;

    /** Linked objects, and the group that they become. */
    private static final class Part {
        final List<SceneObject> members;

        /** The live groups that two or more of them are in, with how many. */
        final Map<Integer, Integer> shares;

        @Nullable
        Group former;

        @Nullable
        Group group;

        Part(List<SceneObject> members) {
            this.members = members;
            shares = count(members, object -> object.group);
        }
    }

    private record Claim(Part part, int id, int members) {}

    private final Groups groups;
    private final long position;
    private final @Nullable Long time;
    private final Map<Integer, Part> heirs = new HashMap<>();

    Regrouping(Groups groups, long position, @Nullable Long time) {
        this.groups = groups;
        this.position = position;
        this.time = time;
    }

    void run(Scene scene) {
        List<Part> parts = scene.components().stream().map(Part::new).toList();
        List<Group> before = groups.live();
        inherit(parts);
        parts.stream().filter(part -> part.group == null).forEach(this::found);
        int[] next = new int[scene.objects().size()];
        Arrays.fill(next, NO_GROUP);
        parts.forEach(part -> part.members.forEach(object -> next[object.index] = idOf(part)));
        List<Group> ended =
                before.stream().filter(group -> !heirs.containsKey(group.id)).toList();
        ended.forEach(group -> announceEnd(group, parts));
        for (SceneObject object : scene.objects()) {
            move(object, next[object.index]);
        }
        groups.retire(ended);
    }

    private void inherit(List<Part> parts) {
        List<Claim> claims = new ArrayList<>();
        for (Part part : parts) {
            part.shares.forEach((id, members) -> claims.add(new Claim(part, id, members)));
            count(part.members, object -> object.former).forEach((id, members) -> {
                Group former = groups.get(id);
                if (former != null && former.isRetired() && 2 * members > part.members.size()) {
                    part.former = former;
                }
            });
        }
        // Where two groups part as they had merged, each gets its own id back.
        claims.sort(Comparator.comparing((Claim claim) -> claim.part.former != null)
                .thenComparingInt(claim -> -claim.members)
                .thenComparingInt(Claim::id));
        for (Claim claim : claims) {
            if (claim.part.group == null && heirs.putIfAbsent(claim.id, claim.part) == null) {
                claim.part.group = groups.get(claim.id);
            }
        }
    }

    private void found(Part part) {
        Group former = part.former != null && part.former.isRetired() ? part.former : null;
        Group group = former == null ? groups.create() : former;
        groups.revive(group);
        part.group = group;
        String names = names(part.members);
        if (!part.shares.isEmpty()) {
            int parent = part.shares.keySet().iterator().next();
            announce(Event.Type.SPLIT, List.of(parent, group.id), names + " went their own way");
        } else if (former == null) {
            announce(Event.Type.BORN, List.of(group.id), names + " move as one");
        } else {
            announce(Event.Type.RETURNED, List.of(group.id), names + " move as one again");
        }
    }

    private void announceEnd(Group group, List<Part> parts) {
        for (Part part : parts) {
            if (part.shares.containsKey(group.id)) {
                announce(Event.Type.MERGED, List.of(idOf(part), group.id), names(part.members) + " move as one");
                return;
            }
        }
        announce(Event.Type.RETIRED, List.of(group.id), "its members have parted, or have left the scene");
    }

    private void move(SceneObject object, int group) {
        if (object.group != group && object.group != NO_GROUP) {
            if (group == NO_GROUP && heirs.containsKey(object.group)) {
                announce(Event.Type.SPLIT, List.of(object.group, object.ownId), object.name + " went its own way");
            }
            object.former = object.group;
        }
        object.group = group;
    }

    private void announce(Event.Type type, List<Integer> ids, String detail) {
        groups.announce(type, ids, detail, position, time);
    }

    private static int idOf(Part part) {
        return Objects.requireNonNull(part.group).id;
    }

    /** How many of the objects have each id, where two or more have it. */
    private static Map<Integer, Integer> count(List<SceneObject> objects, ToIntFunction<SceneObject> id) {
        Map<Integer, Integer> counts = new TreeMap<>();
        for (SceneObject object : objects) {
            if (id.applyAsInt(object) != NO_GROUP) {
                counts.merge(id.applyAsInt(object), 1, Integer::sum);
            }
        }
        counts.values().removeIf(count -> count < 2);
        return counts;
    }

    private static String names(List<SceneObject> members) {
        List<String> names = members.stream()
                .sorted(Comparator.comparingInt(object -> object.ownId))
                .map(object -> object.name)
                .toList();
        int told = Math.min(names.size() - 1, NAMES_TOLD);
        String last = names.size() == told + 1 ? names.get(told) : (names.size() - told) + " more";
        return String.join(", ", names.subList(0, told)) + " and " + last;
    }
}
