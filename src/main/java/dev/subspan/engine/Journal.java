package dev.subspan.engine;

import dev.subspan.engine.state.SensorState;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/** A stream's counters and events. They outlive a reset, so that no id or version is ever used twice. */
final class Journal {

    private final List<Event> events = new ArrayList<>();
    private long position;
    private long version;
    private int nextId;

    Journal(SensorState state) {
        position = state.position();
        version = state.version();
        nextId = state.nextId();
        for (SensorState.Change change : state.events()) {
            events.add(new Event(
                    Event.Type.valueOf(change.type()),
                    change.clusters(),
                    change.position(),
                    change.version(),
                    change.detail()));
        }
    }

    List<SensorState.Change> eventStates() {
        return events.stream()
                .map(e -> new SensorState.Change(e.type().name(), e.clusters(), e.position(), e.model(), e.detail()))
                .toList();
    }

    long position() {
        return position;
    }

    void advance() {
        position++;
    }

    long version() {
        return version;
    }

    void changed() {
        version++;
    }

    int nextId() {
        return nextId;
    }

    int takeId() {
        return nextId++;
    }

    void reserveIds(int next) {
        nextId = Math.max(nextId, next);
    }

    void announce(Event.Type type, List<Integer> clusters, String detail) {
        events.add(new Event(type, List.copyOf(clusters), position, ++version, detail));
    }

    List<Event> drain() {
        List<Event> drained = List.copyOf(events);
        events.clear();
        return drained;
    }

    /** Randomness that depends on the seed and the position alone, so that there is no generator to save. */
    SplittableRandom random(long seed) {
        return new SplittableRandom(new SplittableRandom(seed).nextLong() + position).split();
    }
}
