package dev.subspan.engine;

import org.jspecify.annotations.Nullable;

/** Where one track is in one frame. A NaN coordinate means that the track is hidden. */
public record TrackPoint(@Nullable String id, @Nullable Long timestamp, long frame, String track, double x, double y)
        implements Reading {}
