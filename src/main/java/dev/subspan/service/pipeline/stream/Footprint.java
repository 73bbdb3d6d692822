package dev.subspan.service.pipeline.stream;

import dev.subspan.config.Settings;
import dev.subspan.engine.ModelOptions;
import dev.subspan.engine.PendingSolve;
import dev.subspan.service.memory.HeapSize;
import dev.subspan.service.pipeline.partition.OwnedPartition;
import java.util.Set;

/** The heap that a stream holds. It is counted less and less often, and in between it grows at its last rate. */
public final class Footprint {
    /** A pending solve is soon gone, and another thread may be changing it. */
    private static final Set<Class<?>> SHARED =
            Set.of(OwnedPartition.class, Settings.class, ModelOptions.class, PendingSolve.class);

    /** A count takes as long as some hundred samples. */
    private static final int SHORTEST_INTERVAL = 64;

    private static final int LOADED_INTERVAL = 512;
    private static final int LONGEST_INTERVAL = 8192;

    /** Until a rate is known, a sample is taken to be kept, with this much beside its values. */
    private static final int SAMPLE_BYTES = 200;

    private long counted;
    private long growth;
    private long readings;
    private long interval;
    private double bytesEach = Double.NaN;

    /** For a stream that has had so many samples. Its name sets the first interval, so that a fleet is not counted all at once. */
    Footprint(String stream, long samples) {
        long usual = Math.max(SHORTEST_INTERVAL, Math.min(LOADED_INTERVAL, samples));
        interval = usual / 2 + Math.floorMod(stream.hashCode(), usual);
    }

    /** What a stream or a model holds now. */
    public static long of(Object holder) {
        return HeapSize.of(holder, SHARED);
    }

    long bytes() {
        return counted + growth;
    }

    /** Notes more readings of so many values each, and returns whether a count is due. */
    boolean grow(int more, int width) {
        readings += more;
        growth += (long) (more * (Double.isNaN(bytesEach) ? SAMPLE_BYTES + (double) Double.BYTES * width : bytesEach));
        return readings >= interval;
    }

    void count(Object holder) {
        long bytes = of(holder);
        if (readings >= interval) {
            bytesEach = Math.max(0, (double) (bytes - counted) / readings);
            interval = Math.min(LONGEST_INTERVAL, 2 * interval);
        }
        counted = bytes;
        growth = 0;
        readings = 0;
    }
}
