package dev.subspan.linalg;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Which library does products and decompositions, for the whole process. */
public enum Backend {
    /** OpenBLAS where it loads, ojAlgo elsewhere. */
    AUTO,
    OPENBLAS,
    OJALGO;

    private static volatile @Nullable Kernels kernels;
    private static volatile Consumer<String> warner =
            message -> System.getLogger(Backend.class.getName()).log(System.Logger.Level.WARNING, message);

    /** Who hears that {@link #AUTO} has fallen back to ojAlgo, and why; the platform's logger by default. */
    public static void warnWith(Consumer<String> listener) {
        warner = listener;
    }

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
            warner.accept("OpenBLAS does not load here, so going on with ojAlgo, which is slower; set"
                    + " linalg.backend=ojalgo if that is meant ("
                    + e.toString().lines().findFirst().orElse("") + ")");
            chosen = new OjAlgoKernels();
        }
        kernels = chosen;
        return chosen;
    }
}
