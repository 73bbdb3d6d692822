package dev.subspan.codec.live;

import dev.subspan.engine.Sample;

/** A sample that had to wait: an instant, with the origin of its last reading, or a row that turned out to be whole. */
public record Released(Sample sample, Origin origin) {}
