package dev.subspan.solver;

/** A way to cluster a whole matrix: the choice among them, the five papers' methods, and their baselines. */
public enum Method {
    AUTO,
    LRR,
    LRS,
    ORLRS,
    ILRR,
    LATRSLRR,
    KMEANS,
    SIM,
    RPCA,
    SSC,
    LRSC,
    KNN
}
