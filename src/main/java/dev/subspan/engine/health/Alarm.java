package dev.subspan.engine.health;

import dev.subspan.engine.state.HealthState;

/** Gathers evidence that a stream has departed, or recovered. The levels for the two are far apart, so that it does not flap. */
final class Alarm {
    /** A departure counts by how far it is above this, up to twice the limit. A sudden fault takes some 35 samples. */
    private static final double RAISE_ABOVE = 1.1;

    private static final double TO_RAISE = 32;

    /** A recovery counts by how far the departure is below this. A full one takes some 200 samples. */
    private static final double CLEAR_BELOW = 0.6;

    private static final double TO_CLEAR = 80;

    /** Wear may show in one regime alone, so calm in another counts only this much. */
    private static final double ELSEWHERE = 1.0 / 32;

    /** A stream that is further out than this is in none of its healthy regimes. */
    private static final double ASTRAY = 3;

    private static final int ANY = -1;

    private boolean raised;
    private double evidence;
    private int suspect;
    private int[] channels;

    Alarm(HealthState.Alarm state) {
        raised = state.raised();
        evidence = state.evidence();
        suspect = state.suspect();
        channels = state.channels();
    }

    static HealthState.Alarm quiet() {
        return new HealthState.Alarm(false, 0, ANY, new int[0]);
    }

    HealthState.Alarm state() {
        return new HealthState.Alarm(raised, evidence, suspect, channels);
    }

    boolean isRaised() {
        return raised;
    }

    int[] channels() {
        return channels;
    }

    void note(double departure, int norm) {
        double capped = Math.min(departure, 2);
        double weight = suspect == ANY || suspect == norm || capped > 1 ? 1 : ELSEWHERE;
        evidence = Math.max(0, evidence + (raised ? weight * (CLEAR_BELOW - capped) : capped - RAISE_ABOVE));
    }

    /** Whether it is time to raise it, or to clear it. */
    boolean isDue(double departure) {
        return raised ? evidence >= TO_CLEAR : evidence >= TO_RAISE && departure > 1;
    }

    void raise(double departure, int norm, int[] blamed) {
        raised = true;
        evidence = 0;
        suspect = departure > ASTRAY ? ANY : norm;
        channels = blamed;
    }

    void clear() {
        raised = false;
        evidence = 0;
    }
}
