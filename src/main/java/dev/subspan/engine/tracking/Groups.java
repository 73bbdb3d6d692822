package dev.subspan.engine.tracking;

import dev.subspan.engine.Event;
import dev.subspan.engine.state.TrackingState;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** A stream's groups by id, the version that counts their changes, and the events that announce them. */
final class Groups {

    private static final int MAX_RETIRED = 256;

    private final SortedMap<Integer, Group> byId = new TreeMap<>();
    private final List<Event> events = new ArrayList<>();
    private final LongSupplier position;
    private int nextId;
    private long version;

    Groups(LongSupplier position) {
        this.position = position;
    }

    void restore(TrackingState state) {
        state.groups().forEach(group -> byId.put(group.id(), new Group(group)));
        nextId = state.nextId();
        version = state.model();
    }

    @Nullable
    Group get(int id) {
        return byId.get(id);
    }

    Collection<Group> all() {
        return byId.values();
    }

    List<Group> live() {
        return byId.values().stream().filter(group -> !group.retired).toList();
    }

    List<Integer> liveIds() {
        return live().stream().map(group -> group.id).toList();
    }

    Group create() {
        Group group = new Group(nextId++);
        byId.put(group.id, group);
        return group;
    }

    /** Takes a group out of use. Its tracks remember it, so that it can return. */
    void retire(Group group, Collection<Track> tracks) {
        group.retired = true;
        for (Track track : tracks) {
            if (track.group == group.id) {
                track.former = group.id;
                track.group = Track.NO_GROUP;
            }
            if (track.nearest == group.id) {
                track.nearest = Track.NO_GROUP;
            }
        }
    }

    /** Forgets the retired groups that no track remembers, and the oldest ones if there are too many. */
    void prune(Collection<Track> tracks) {
        List<Group> retired =
                byId.values().stream().filter(group -> group.retired).toList();
        for (int i = 0; i < retired.size(); i++) {
            int id = retired.get(i).id;
            if (i < retired.size() - MAX_RETIRED || tracks.stream().noneMatch(track -> track.former == id)) {
                byId.remove(id);
            }
        }
    }

    void clear(String why) {
        List<Integer> ids = liveIds();
        if (!ids.isEmpty()) {
            announce(Event.Type.RETIRED, ids, why);
        }
        byId.clear();
    }

    void announce(Event.Type type, List<Integer> ids, String detail) {
        events.add(new Event(type, ids, position.getAsLong(), ++version, detail));
    }

    List<Event> drainEvents() {
        List<Event> drained = List.copyOf(events);
        events.clear();
        return drained;
    }

    long version() {
        return version;
    }

    int nextId() {
        return nextId;
    }

    void reserveIds(int lowest) {
        nextId = Math.max(nextId, lowest);
    }
}
