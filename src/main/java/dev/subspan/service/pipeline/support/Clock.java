package dev.subspan.service.pipeline.support;

/** Milliseconds that only go forward, from 1. */
public final class Clock {

    private static final long ORIGIN = System.nanoTime();

    private Clock() {}

    public static long now() {
        return (System.nanoTime() - ORIGIN) / 1_000_000 + 1;
    }
}
