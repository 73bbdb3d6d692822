package dev.subspan.engine;

import dev.subspan.engine.state.SensorState;

/** How much a cluster is in use, which decides when it retires and when it returns. */
final class Usage {

    /** Hits fade over this many samples, so that a stray one now and then neither keeps nor revives a cluster. */
    private static final double HIT_MEMORY = 5000;

    private static final double HITS_TO_STAY = 3;
    private static final double HITS_TO_RETURN = 8;

    private long size;
    private long lastSeen;
    private double hits;
    private boolean retired;

    Usage(SensorState.Usage state) {
        size = state.size();
        lastSeen = state.lastSeen();
        hits = state.hits();
        retired = state.retired();
    }

    static Usage starting(long size, long position) {
        return new Usage(new SensorState.Usage(size, position, HITS_TO_STAY, false));
    }

    SensorState.Usage state() {
        return new SensorState.Usage(size, lastSeen, hits, retired);
    }

    long size() {
        return size;
    }

    long lastSeen() {
        return lastSeen;
    }

    boolean retired() {
        return retired;
    }

    void hit(long position) {
        size++;
        hits++;
        lastSeen = hits >= HITS_TO_STAY ? position : lastSeen;
    }

    void fade(int samples) {
        hits *= 1 - samples / HIT_MEMORY;
    }

    void add(long samples) {
        size += samples;
    }

    boolean wantsToReturn() {
        return retired && hits >= HITS_TO_RETURN;
    }

    void retire() {
        retired = true;
        hits = 0;
    }

    void revive(long position) {
        retired = false;
        lastSeen = position;
    }
}
