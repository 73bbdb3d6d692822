package dev.subspan.linalg;

import org.jspecify.annotations.Nullable;

/** Which library does products and decompositions, for the whole process. */
public enum Backend {
    /** OpenBLAS where it loads, ojAlgo elsewhere. */
    AUTO,
    OPENBLAS,
    OJALGO;

    private static volatile @Nullable Kernels kernels;

    /**
     * Makes this the process's back end.
     *
     * @throws IllegalStateException if this is {@link #OPENBLAS} and it does not load
     */
    public void use() {
        select(this);
    }

    /** The back end at work: never {@link #AUTO}. */
    public static Backend active() {
        return kernels() instanceof OjAlgoKernels ? OJALGO : OPENBLAS;
    }

    static Kernels kernels() {
        Kernels chosen = kernels;
        return chosen != null ? chosen : selectDefault();
    }

    /** Of several threads that come at once, only the first chooses. */
    private static synchronized Kernels selectDefault() {
        Kernels chosen = kernels;
        return chosen != null ? chosen : select(AUTO);
    }

    private static synchronized Kernels select(Backend backend) {
        Kernels chosen;
        try {
            chosen = backend == OJALGO ? new OjAlgoKernels() : new OpenBlasKernels();
        } catch (LinkageError e) {
            if (backend == OPENBLAS) {
                throw new IllegalStateException("OpenBLAS does not load here: " + e.getMessage(), e);
            }
            chosen = new OjAlgoKernels();
        }
        kernels = chosen;
        return chosen;
    }
}
