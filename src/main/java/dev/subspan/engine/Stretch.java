package dev.subspan.engine;

/**
 * What a model still holds of a range of time.
 *
 * @param regime the regime that most of its samples are in, before any merge; -1 if the model holds none of them
 * @param samples how many of them its window covers
 * @param learnable whether enough of them are kept to fit a regime to
 * @param contrast how far they are from the other samples of their regimes, where from 1 on they can be told apart
 */
public record Stretch(int regime, int samples, boolean learnable, double contrast) {

    public static final Stretch UNKNOWN = new Stretch(-1, 0, false, 0);
}
