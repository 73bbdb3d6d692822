package dev.subspan.service.pipeline.stream;

import dev.subspan.config.HistorySettings;
import dev.subspan.config.ServiceSettings;
import dev.subspan.config.Settings;
import org.jspecify.annotations.Nullable;

/** Says when a stream counts as stopped. Times are the wall clock's, so that they hold across a restart. */
final class Silence {

    /** Unless {@code history.max-gap} is set, no shorter hitch of a producer or a network settles a stream. */
    private static final long SHORTEST_MILLIS = 60_000;

    /** A gateway that uploads in batches has stopped only after so many of its usual pauses. */
    private static final int PAUSES = 3;

    /** An outage is soon forgotten as a pause, while one that recurs is not. */
    private static final double PAUSE_MEMORY = 0.8;

    /** What comes within this time is one upload. */
    private static final long REST_MILLIS = 500;

    private final long maxGap;
    private final long idleAfter;
    private final long loadedAt = System.currentTimeMillis();
    private long heard;
    private long pause;

    /** {@code heard} is 0 where it is not known. */
    Silence(Settings settings, long heard, long pause) {
        maxGap = settings.get(HistorySettings.MAX_GAP).toMillis();
        idleAfter = settings.get(ServiceSettings.IDLE_AFTER).toMillis();
        this.heard = heard;
        this.pause = pause;
    }

    void heard(long now) {
        if (heard > 0 && isResting(now)) {
            pause = Math.max((long) (PAUSE_MEMORY * pause), Math.min(idleAfter, now - heard));
        }
        heard = now;
    }

    long heard() {
        return heard;
    }

    long pause() {
        return pause;
    }

    boolean isResting(long now) {
        return now - heard >= REST_MILLIS;
    }

    /** A cheap test that holds from {@link #endsAt} on, or sooner. */
    boolean mayBeOver(long now) {
        return now - heard >= Math.min(idleAfter, maxGap > 0 ? maxGap : SHORTEST_MILLIS);
    }

    /** Samples that were a gap behind the clock when they came are waited for only while their model is in memory. */
    long endsAt(long gapLimit, @Nullable Long lastSampleTime) {
        if (heard == 0) {
            return loadedAt + withoutPace();
        }
        long wait = maxGap > 0 ? maxGap : Math.max(Math.max(SHORTEST_MILLIS, gapLimit), PAUSES * pause);
        boolean old = lastSampleTime != null && lastSampleTime + wait < heard;
        return heard + (old ? Math.min(wait, idleAfter) : wait);
    }

    /** How long to wait for a stream that an earlier release left, with no record of its pace. */
    long withoutPace() {
        return maxGap > 0 ? maxGap : Math.max(SHORTEST_MILLIS, idleAfter);
    }
}
