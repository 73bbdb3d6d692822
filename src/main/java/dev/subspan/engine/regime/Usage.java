package dev.subspan.engine.regime;

import dev.subspan.engine.state.SensorState;

/** How much a cluster is in use, which decides when it retires and when it returns. */
public final class Usage {

    /** Hits fade over this many samples, so that a stray one now and then neither keeps nor revives a cluster. */
    private static final double HIT_MEMORY = 5000;

    private static final double HITS_TO_STAY = 3;
    private static final double HITS_TO_RETURN = 8;

    private long size;
    private long lastSeen;
    private double hits;
    private boolean retired;

    public Usage(SensorState.Usage state) {
        size = state.size();
        lastSeen = state.lastSeen();
        hits = state.hits();
        retired = state.retired();
    }

    public static Usage starting(long size, long position) {
        return new Usage(new SensorState.Usage(size, position, HITS_TO_STAY, false));
    }

    public SensorState.Usage state() {
        return new SensorState.Usage(size, lastSeen, hits, retired);
    }

    public long size() {
        return size;
    }

    public long lastSeen() {
        return lastSeen;
    }

    public boolean retired() {
        return retired;
    }

    public void hit(long position) {
        size++;
        hits++;
        lastSeen = hits >= HITS_TO_STAY ? position : lastSeen;
    }

    public void fade(int samples) {
        hits *= 1 - samples / HIT_MEMORY;
    }

    public void add(long samples) {
        size += samples;
    }

    public boolean wantsToReturn() {
        return retired && hits >= HITS_TO_RETURN;
    }

    public void retire() {
        retired = true;
        hits = 0;
    }

    public void revive(long position) {
        retired = false;
        lastSeen = position;
    }
}
