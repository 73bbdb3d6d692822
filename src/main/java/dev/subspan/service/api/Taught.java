package dev.subspan.service.api;

/**
 * What came of teaching a stretch.
 *
 * @param cluster the regime that has the name now
 * @param learned false if the stretch had left the model's window, so that the regime which its segments show was named
 */
public record Taught(int cluster, boolean learned) {}
