package dev.subspan.solver;

/** A kind of data, which sets the scaling and the solvers' defaults. */
public enum Preset {
    SENSORS,
    TRACKING,
    IMAGES,
    GENES,
    /** One object's positions in time, whose regimes are ways of moving. For streams and recordings only. */
    MOVEMENT,
    /** A scene of objects, whose clusters are those that travel together. For streams only. */
    GROUPS;

    /** Whether a stream is one machine's or one object's samples in time, which may hold counters, angles and tags. */
    public boolean isOfMachines() {
        return this == SENSORS || this == MOVEMENT;
    }

    /** Whether the data is the positions of whole objects, which mean nothing without their times. */
    public boolean isOfObjects() {
        return this == MOVEMENT || this == GROUPS;
    }

    /** Whether a stream's readings are points of named tracks, and not samples. */
    public boolean takesTrackPoints() {
        return this == TRACKING || this == GROUPS;
    }
}
