package dev.subspan.service.pipeline.stream;

/** A guess at the heap that a stream takes. */
final class Footprint {
    private static final int OVERHEAD_BYTES = 56 << 10;

    /** A model keeps about so many samples with their bands, and the statistics of its whole window. */
    private static final int USUALLY_KEPT = 3000;

    private static final int KEPT_BYTES = 170;
    private static final int DESCRIBED_BYTES = 70;

    private Footprint() {}

    /** Its window may have filled since its checkpoint, which had so many bytes. */
    static long of(long samples, int width, int window, int savedBytes) {
        long kept = Math.min(samples, USUALLY_KEPT) * (KEPT_BYTES + (long) Double.BYTES * width);
        long described = Math.min(samples, window) * (DESCRIBED_BYTES + 3L * width);
        return OVERHEAD_BYTES + Math.max(savedBytes, kept + described);
    }
}
