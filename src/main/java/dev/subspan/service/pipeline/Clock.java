package dev.subspan.service.pipeline;

/** Milliseconds that only go forward, from 1. */
final class Clock {

    private static final long ORIGIN = System.nanoTime();

    private Clock() {}

    static long now() {
        return (System.nanoTime() - ORIGIN) / 1_000_000 + 1;
    }
}
