package dev.subspan.solver;

/** A kind of data, which sets the scaling and the solvers' defaults. */
public enum Preset {
    SENSORS,
    TRACKING,
    IMAGES,
    GENES
}
