package dev.subspan.solver;

/**
 * The papers' parameters, for a named method. {@link Method#AUTO} chooses its own.
 *
 * @param lambda the weight of the method's error term, where larger takes less for error; 0 leaves it to the preset
 * @param norm the error term of LRR
 * @param p the Schatten exponent of LRS and ORLRS, up to 1; 0 leaves it to the preset
 * @param flats whether the subspaces of LRS and ORLRS pass through the origin
 * @param start the partition that LRS and ORLRS improve
 */
public record Tuning(double lambda, ErrorNorm norm, double p, Flats flats, Start start) {

    public static final Tuning DEFAULTS = new Tuning(0, ErrorNorm.L21, 0, Flats.AUTO);

    /** What LRR takes for error. */
    public enum ErrorNorm {
        /** The sum of the samples' error lengths, for samples that are wrong as a whole. */
        L21,
        /** The sum of the entries' error sizes, for single wrong entries. */
        L1,
        /** The sum of squares, for small noise everywhere. */
        FROBENIUS
    }

    /** Where a subspace may lie. */
    public enum Flats {
        /** As the preset has it: linear for images, and affine for the rest. */
        AUTO,
        /** Through the origin. */
        LINEAR,
        /** Anywhere. */
        AFFINE
    }

    /** Where LRS and ORLRS start, unless the caller gives a partition. */
    public enum Start {
        /** From the answer of {@link Method#AUTO}. */
        AUTO,
        /** From their own: a plain spectral cut of the samples' low-rank representation. */
        OWN
    }

    public Tuning(double lambda, ErrorNorm norm, double p, Flats flats) {
        this(lambda, norm, p, flats, Start.AUTO);
    }

    public Tuning {
        if (!(lambda >= 0 && lambda <= 1e12)) {
            throw new IllegalArgumentException("lambda must be from 0 to 1e12, not " + lambda);
        }
        if (!(p >= 0 && p <= 1)) {
            throw new IllegalArgumentException("p must be from 0 to 1, not " + p);
        }
    }

    public Tuning withLambda(double value) {
        return new Tuning(value, norm, p, flats, start);
    }

    public Tuning withNorm(ErrorNorm value) {
        return new Tuning(lambda, value, p, flats, start);
    }

    public Tuning withP(double value) {
        return new Tuning(lambda, norm, value, flats, start);
    }

    public Tuning withFlats(Flats value) {
        return new Tuning(lambda, norm, p, value, start);
    }

    public Tuning withStart(Start value) {
        return new Tuning(lambda, norm, p, flats, value);
    }
}
