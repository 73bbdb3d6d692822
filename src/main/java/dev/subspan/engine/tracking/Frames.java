package dev.subspan.engine.tracking;

import dev.subspan.engine.state.TrackingState;
import java.util.Arrays;

/** The numbers of the window's frames. They need only rise, so a tracker may skip frames or count milliseconds. */
final class Frames {

    /** Closed frames in the window; the open one comes on top. */
    static final int WINDOW = 32;

    private static final int FRAMES_TO_RESTART = 3;

    private long[] numbers;
    private long strayFrame;
    private int strayFrames;
    private int strayPoints;

    Frames() {
        numbers = new long[0];
    }

    Frames(TrackingState.Frames state) {
        numbers = state.numbers().clone();
        strayFrame = state.strayFrame();
        strayFrames = state.strayFrames();
        strayPoints = state.strayPoints();
    }

    boolean isNew(long frame) {
        return numbers.length == 0 || frame > numbers[numbers.length - 1];
    }

    void open(long frame) {
        numbers = Arrays.copyOfRange(numbers, Math.max(0, numbers.length - WINDOW), numbers.length + 1);
        numbers[numbers.length - 1] = frame;
    }

    /** Whether a frame comes after the closed ones but before the open one. */
    boolean wasSkipped(long frame) {
        int open = numbers.length - 1;
        return open >= 0 && frame < numbers[open] && (open == 0 || frame > numbers[open - 1]);
    }

    void renumberOpen(long frame) {
        numbers[numbers.length - 1] = frame;
    }

    long latest() {
        return numbers[numbers.length - 1];
    }

    int closed() {
        return Math.max(0, numbers.length - 1);
    }

    /** How many frames before the open one this frame is, or -1 if it is not in the window. */
    int lag(long frame) {
        int index = Arrays.binarySearch(numbers, frame);
        return index < 0 ? -1 : numbers.length - 1 - index;
    }

    /** Notes a point that has its place in the window. */
    void fitted() {
        strayFrames = 0;
        strayPoints = 0;
    }

    /**
     * Notes a point that has no place in the window, and says whether the tracker has begun to count anew: nothing
     * else has come for several rising frames.
     */
    boolean restarts(long frame, int liveTracks) {
        if (strayFrames == 0 || frame > strayFrame) {
            strayFrames++;
        } else if (frame < strayFrame) {
            strayFrames = 1;
        }
        strayFrame = frame;
        strayPoints = Math.min(strayPoints + 1, liveTracks);
        return strayFrames >= FRAMES_TO_RESTART && strayPoints >= liveTracks;
    }

    TrackingState.Frames state() {
        return new TrackingState.Frames(numbers.clone(), strayFrame, strayFrames, strayPoints);
    }
}
