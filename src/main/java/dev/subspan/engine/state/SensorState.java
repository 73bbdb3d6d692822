package dev.subspan.engine.state;

/** A saved model of samples. */
public record SensorState(long position) {}
