package dev.subspan.engine.state;

/** A saved model of track points. */
public record TrackingState(long position) {}
