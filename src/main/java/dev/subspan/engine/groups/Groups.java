package dev.subspan.engine.groups;

import dev.subspan.engine.Event;
import dev.subspan.engine.state.GroupsState;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A scene's groups by id, the version that counts their changes, and the events that announce them. */
final class Groups {

    static final int MOST_RETIRED = 256;

    private static final long LIVE = -1;

    /** One group. Its members are the objects that name it. */
    static final class Group {
        final int id;

        @Nullable
        String name;

        long size;
        private long retiredAt = LIVE;

        private Group(int id) {
            this.id = id;
        }

        boolean isRetired() {
            return retiredAt != LIVE;
        }

        GroupsState.Group state() {
            return new GroupsState.Group(id, name, size, retiredAt);
        }
    }

    private final SortedMap<Integer, Group> byId = new TreeMap<>();
    private final List<Event> events = new ArrayList<>();
    private int nextId;
    private long version;

    void restore(GroupsState state) {
        for (GroupsState.Group saved : state.groups()) {
            Group group = new Group(saved.id());
            group.name = saved.name();
            group.size = saved.size();
            group.retiredAt = saved.retiredAt();
            byId.put(group.id, group);
        }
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
        return byId.values().stream().filter(group -> !group.isRetired()).toList();
    }

    /** Groups and lone objects draw on one series of ids. */
    int newId() {
        return nextId++;
    }

    Group create() {
        Group group = new Group(newId());
        byId.put(group.id, group);
        return group;
    }

    void revive(Group group) {
        group.retiredAt = LIVE;
    }

    /** If too many have ended, it forgets those without a name first, and of those the first to end. */
    void retire(List<Group> ended) {
        if (ended.isEmpty()) {
            return;
        }
        ended.forEach(group -> group.retiredAt = version);
        byId.values().stream()
                .filter(Group::isRetired)
                .sorted(Comparator.comparing((Group group) -> group.name == null)
                        .thenComparingLong(group -> -group.retiredAt))
                .skip(MOST_RETIRED)
                .toList()
                .forEach(group -> byId.remove(group.id));
    }

    void clear(long position) {
        List<Integer> ids = live().stream().map(group -> group.id).toList();
        if (!ids.isEmpty()) {
            announce(Event.Type.RETIRED, ids, "the model was reset", position, null);
        }
        byId.clear();
    }

    void announce(Event.Type type, List<Integer> ids, String detail, long position, @Nullable Long time) {
        events.add(new Event(type, ids, position, ++version, detail, time));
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
