package dev.subspan.service.edits;

import dev.subspan.engine.Sample;
import java.util.List;

/**
 * What Kafka holds of a stream that an edit needs.
 *
 * @param past its stored segments, in time order
 * @param samples those of a stretch that is to be taught, and a few before them; none if they cannot be read
 */
public record Evidence(List<Written> past, List<Sample> samples) {}
