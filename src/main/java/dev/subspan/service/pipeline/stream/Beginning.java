package dev.subspan.service.pipeline.stream;

import dev.subspan.engine.Event;
import java.util.ArrayList;
import java.util.List;

/** All that a new stream's model rests on, but for its samples. With those it can be made again from nothing. */
final class Beginning {
    /** Each is taken again by a restore, on the pipeline's thread. */
    private static final int MOST_STEPS = 16;

    /** After so many samples a full solve began, or the last that began was adopted. */
    record Step(long position, boolean adopts) {}

    /**
     * @param offset that of the stream's first record
     * @param idChanges a hash of the events that gave or ended ids, by which a model that is made again is checked
     */
    record State(long offset, List<Step> steps, long idChanges) {}

    private final List<Step> steps = new ArrayList<>();
    private long offset = Long.MAX_VALUE;
    private long idChanges;

    State state() {
        return new State(offset, List.copyOf(steps), idChanges);
    }

    boolean isShort() {
        return steps.size() <= MOST_STEPS;
    }

    void read(long recordOffset) {
        offset = offset == Long.MAX_VALUE ? recordOffset : offset;
    }

    void took(Step step) {
        steps.add(step);
    }

    void note(List<Event> events) {
        for (Event event : events) {
            if (event.type().changesIds()) {
                mix(event.type().name().hashCode());
                mix(event.position());
                event.clusters().forEach(this::mix);
            }
        }
    }

    private void mix(long value) {
        idChanges = (idChanges + value) * 0x9E3779B97F4A7C15L;
    }
}
