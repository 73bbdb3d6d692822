package dev.subspan.service.pipeline.stream;

/** Whether a stream can be opened without holding up its pipeline. */
public enum Readiness {
    READY,
    /** Its model is being read, is on its way from another partition, or is busy with a large record or a long early solve. */
    LOADING,
    /** So many models are being read that it must ask again. */
    QUEUED
}
