package dev.subspan.solver.motion;

import dev.subspan.linalg.Matrix;
import dev.subspan.solver.motion.PartitionScorer.Verdict;
import dev.subspan.solver.partition.Partitions;
import java.util.List;

/**
 * Says whether all parts of a partition are bodies of their own. Almost any cut shortens the code of real tracks, for
 * lenses bend and trackers drift. So each pair of parts is asked several things, and the answers add up to the log odds
 * that the two are different bodies. The weights are those of a logistic regression on Hopkins 155, on its single
 * bodies, on driving clips and on simulated scenes of up to ten.
 */
final class BodyCount {

    private static final double BAR = 30.4;

    /** Fewer tracks fit a body whatever they do. */
    private static final int FEWEST_TRACKS = 7;

    /** Among fewer, the search finds some whose jitter happens to agree. */
    private static final double ENOUGH_TRACKS = 20;

    /** The weights were fitted to few tracks rougher than this, in nats. */
    private static final double ROUGHEST = 40;

    private static final double SIZE_WEIGHT = 2.1;
    private static final double DISSENT_WEIGHT = 1.25;
    private static final double TIE_WEIGHT = 0.83;
    private static final double ROUGHNESS_WEIGHT = 3.36;
    private static final double CONTRAST_WEIGHT = 2.8;

    /** Under pure jitter a track counts so many times, but it takes real tracks to count for more than so many. */
    private static final double JITTER_GAIN = 10;

    private static final double MOST_GAINED = 500;

    private BodyCount() {}

    /**
     * The log odds of the pair of parts that is least surely two bodies.
     *
     * @param candidates the partitions into as many parts that the search found
     */
    static double margin(PartitionScorer scorer, int[] labels, List<Verdict> candidates) {
        List<Part> parts = scorer.parts(labels);
        if (parts.stream().anyMatch(part -> part.size() < FEWEST_TRACKS)) {
            return Double.NEGATIVE_INFINITY;
        }
        Matrix shares = scorer.shares(labels);
        double jitter = jitter(parts, labels.length);
        double weakest = Double.POSITIVE_INFINITY;
        for (int a = 0; a < parts.size(); a++) {
            for (int b = 0; b < a; b++) {
                Part one = parts.get(a);
                Part other = parts.get(b);
                if (one.span().overlap(other.span()).steps() == 0) {
                    // Never seen together, any two motions would pass for one.
                    continue;
                }
                double tie = one.size() < other.size() ? shares.get(b, a) : shares.get(a, b);
                double odds = saving(scorer, one, other)
                        + SIZE_WEIGHT * Math.log(witnesses(one, other, jitter))
                        - DISSENT_WEIGHT * Math.log(0.03 + dissent(candidates, one, other))
                        - TIE_WEIGHT * Math.log(0.001 + tie)
                        + roughness(one, other);
                weakest = Math.min(weakest, odds);
            }
        }
        return weakest - BAR;
    }

    /** The nats a track that a second body saves, within the range where more means more. */
    private static double saving(PartitionScorer scorer, Part one, Part other) {
        Part both = scorer.joined(one, other);
        return Math.max(-2, Math.min(6, (both.length() - one.length() - other.length()) / both.size()));
    }

    /** How many tracks a pair counts for. */
    private static double witnesses(Part one, Part other, double jitter) {
        int tracks = one.size() + other.size();
        double trust = jitter * Math.min(1, Math.min(one.size(), other.size()) / ENOUGH_TRACKS);
        return Math.max(tracks, Math.min(MOST_GAINED, tracks * Math.pow(JITTER_GAIN, trust)));
    }

    /** How far the candidates mix the two parts, from 0 to 1. Graphs agree on a true border, and not on a false one. */
    private static double dissent(List<Verdict> candidates, Part one, Part other) {
        double mixed = 0;
        for (Verdict candidate : candidates) {
            int[] first = Partitions.sizes(Partitions.select(candidate.labels(), one.members()));
            int[] second = Partitions.sizes(Partitions.select(candidate.labels(), other.members()));
            for (int c = 0; c < Math.min(first.length, second.length); c++) {
                mixed += Math.min((double) first[c] / one.size(), (double) second[c] / other.size());
            }
        }
        return mixed / candidates.size();
    }

    /** A saving is harder to come by where tracks are rough, and one body's tracks are about equally rough. */
    private static double roughness(Part one, Part other) {
        double most = 1 + Math.max(one.roughness(), other.roughness());
        double least = 1 + Math.min(one.roughness(), other.roughness());
        return ROUGHNESS_WEIGHT * Math.log(Math.min(ROUGHEST, most)) + CONTRAST_WEIGHT * Math.log(most / least);
    }

    /** From 0 to 1 as the misses become pure jitter. Nothing is then bent or drifting, and a false cut saves nothing. */
    private static double jitter(List<Part> parts, int tracks) {
        double persistence = parts.stream()
                        .mapToDouble(part -> part.size() * part.persistence())
                        .sum()
                / tracks;
        return Math.max(0, Math.min(1, (-0.15 - persistence) / 0.2));
    }
}
