package dev.subspan.engine;

import java.util.List;
import java.util.random.RandomGenerator;

/** What a full solve would change. The stream has gone on meanwhile, so each change is checked again when it is made. */
record Proposal(Solve.Summary summary, List<Split> splits, List<Merge> merges) implements Solve.Result {

    static final Proposal NOTHING = new Proposal(new Solve.Summary("none", 0, 0, 0, true), List.of(), List.of());

    /** With a solve's word for it, two clusters are merged at a greater separation than without. */
    private static final double SAME = 0.8;

    /** @param forced whether it is made to reach a given k, distinct or not */
    record Split(int cluster, List<List<Kept>> pieces, boolean forced) {

        static Split of(int cluster, List<Group> pieces, boolean forced) {
            return new Split(cluster, pieces.stream().map(Group::members).toList(), forced);
        }
    }

    record Merge(int first, int second) {}

    void apply(Roster roster, Lifecycle lifecycle, RandomGenerator random) {
        for (Split split : splits) {
            Cluster cluster = roster.find(split.cluster());
            if (cluster != null && split.pieces().stream().allMatch(piece -> roster.mostlyGivesTo(cluster, piece))) {
                List<Group> pieces = split.pieces().stream()
                        .map(piece -> Group.of(piece, roster.scales(), random))
                        .toList();
                lifecycle.split(cluster, pieces, split.forced(), random);
            }
        }
        for (Merge merge : merges) {
            Cluster first = roster.find(merge.first());
            Cluster second = roster.find(merge.second());
            if (first != null && second != null && Separation.between(first.subspace(), second.subspace()) < SAME) {
                lifecycle.merge(first, second);
            }
        }
    }
}
