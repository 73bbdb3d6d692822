package dev.subspan.service.memory;

import dev.subspan.config.KafkaSettings;
import dev.subspan.config.ServiceSettings;
import dev.subspan.config.Settings;

/**
 * The most heap that each growing part of an instance may hold, in bytes. The first three are for each pipeline.
 *
 * @param streams for the streams in memory, and for what is known of the others
 * @param loads for models that have been read and wait for their records
 * @param readAhead for records that wait while streams take turns in memory
 * @param history for what is kept of segments, events and digests
 * @param requests for the bodies of HTTP requests and replies
 */
public record HeapShares(long streams, long loads, long readAhead, long history, long requests) {

    /** The rest is for the collector, and for what lives only during a solve, a batch or a commit. */
    private static final double USABLE = 0.8;

    /** Libraries, classes' data and Kafka's clients, whose buffers do not grow with the fleet. */
    private static final long INSTANCE_BYTES = 32 << 20;

    private static final long PIPELINE_BYTES = 40 << 20;
    private static final long BROKER_BYTES = 48 << 20;

    /** The shares of this process's heap. */
    public static HeapShares of(Settings settings) {
        long heap = Runtime.getRuntime().maxMemory();
        int pipelines = settings.get(ServiceSettings.PIPELINES);
        long fixed = INSTANCE_BYTES
                + pipelines * PIPELINE_BYTES
                + (settings.get(KafkaSettings.BOOTSTRAP).isEmpty() ? BROKER_BYTES : 0);
        long percent = Math.max(heap / 5, (long) (USABLE * heap) - fixed) / 100;
        return new HeapShares(
                70 * percent / pipelines, 4 * percent / pipelines, 13 * percent / pipelines, 8 * percent, 5 * percent);
    }
}
