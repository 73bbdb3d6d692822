package dev.subspan.engine.groups;

import dev.subspan.engine.state.GroupsState;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The evidence that two neighbours move as one.
 *
 * <p>They are judged once a stride, which is when either has moved a set share of the scene's reach. So the rate of the
 * reports does not matter, and nothing changes while both stand still. A stride adds to the evidence if their distance
 * is within reach and their slip is small, and takes from it otherwise. The slip is the difference of their recent
 * displacements, over the longer of the two.
 */
final class Pair {

    /** In reaches. */
    private static final double STRIDE = 0.5;

    /** How much of the displacements so far a stride keeps. */
    private static final double MEMORY = 0.8;

    private static final int AVERAGED_STRIDES = 16;

    /** Two that travel this many times their gap, in at least so many strides, are companions at any scale. */
    private static final double PROVING_GAPS = 6;

    private static final int PROVING_STRIDES = 3;

    /** A pair's own reach is this share of the way that it has travelled, up to so many of the scene's. */
    private static final double EARNED_REACH = 0.15;

    private static final double MOST_REACHES = 1.6;

    /** A link holds at a greater distance than it forms at, so that it does not flicker. */
    private static final double LINKED_REACH = 1.2;

    private static final double LINKING_EVIDENCE = 0.4;
    private static final double LEAST_EVIDENCE = -0.7;
    private static final double MOST_EVIDENCE = 3;

    /** One wild fix must not end a link. */
    private static final double WORST_STRIDE = -1.5;

    private static final int SCALARS = 4;

    final SceneObject first;
    final SceneObject second;
    boolean linked;

    /** Whether it has taken a stride since the spacing last learned from it. */
    boolean fresh;

    /** Whether one is among the other's nearest, in the regrouping that is under way. */
    boolean near;

    private long comparedAt;
    private int strides;
    private double evidence;
    private double gap;
    private double slip;
    private double travelled;
    private @Nullable Vector firstFrom;
    private Vector secondFrom = Vector.ZERO;
    private Vector firstWay = Vector.ZERO;
    private Vector secondWay = Vector.ZERO;
    private Vector origin = Vector.ZERO;

    Pair(SceneObject first, SceneObject second) {
        this.first = first;
        this.second = second;
    }

    Pair(GroupsState.Pair state, List<SceneObject> objects) {
        this(objects.get(state.first()), objects.get(state.second()));
        comparedAt = state.comparedAt();
        strides = state.strides();
        linked = state.linked();
        fresh = state.fresh();
        double[] figures = state.figures();
        evidence = figures[0];
        gap = figures[1];
        slip = figures[2];
        travelled = figures[3];
        if (figures.length > SCALARS) {
            firstFrom = Vector.read(figures, SCALARS);
            secondFrom = Vector.read(figures, SCALARS + 3);
            firstWay = Vector.read(figures, SCALARS + 6);
            secondWay = Vector.read(figures, SCALARS + 9);
            origin = Vector.read(figures, SCALARS + 12);
        }
    }

    /** Compares the two at the latest time that both have reached. */
    void compare(Spacing spacing) {
        long time = Math.min(first.latest(), second.latest());
        if (firstFrom != null && time == comparedAt) {
            return;
        }
        Vector one = first.at(time);
        Vector other = second.at(time);
        if (one == null || other == null) {
            return;
        }
        comparedAt = time;
        if (firstFrom == null) {
            origin = one.towards(other, 0.5);
        } else if (!stride(one.minus(firstFrom), other.minus(secondFrom), one, other, spacing)) {
            return;
        }
        firstFrom = one;
        secondFrom = other;
    }

    /** Returns false if neither has moved far enough for one. */
    private boolean stride(Vector firstStep, Vector secondStep, Vector one, Vector other, Spacing spacing) {
        double distance = one.distanceTo(other);
        double unit = spacing.isKnown() ? spacing.reach() : distance;
        double length = Math.max(firstStep.length(), secondStep.length());
        if (length <= STRIDE * unit) {
            return false;
        }
        firstWay = firstWay.times(MEMORY).plus(firstStep);
        secondWay = secondWay.times(MEMORY).plus(secondStep);
        double way = Math.max(Double.MIN_NORMAL, Math.max(firstWay.length(), secondWay.length()));
        double slipNow = firstWay.distanceTo(secondWay) / way;
        strides = Math.min(strides + 1, AVERAGED_STRIDES);
        gap += (distance - gap) / strides;
        slip += (slipNow - slip) / strides;
        fresh = true;
        Vector middle = one.towards(other, 0.5);
        // As the crow flies, since the jitter of two parked objects adds up to a long path.
        travelled = Math.max(travelled, middle.distanceTo(origin));
        if (distance > 2 * gap + STRIDE * spacing.reach()) {
            origin = middle;
            travelled = 0;
            strides = 0;
        }
        if (spacing.isKnown()) {
            weigh(distance, slipNow, Math.min(1, length / unit), spacing);
        }
        return true;
    }

    /** Once they are linked only their distance counts: companions may circle each other, or halt in turn. */
    private void weigh(double distance, double slipNow, double weight, Spacing spacing) {
        double misfit = linked
                ? distance / (LINKED_REACH * reach(spacing))
                : Math.max(distance / reach(spacing), slipNow / spacing.slip());
        evidence += weight * Math.max(WORST_STRIDE, 1 - misfit * misfit);
        evidence = Math.max(LEAST_EVIDENCE, Math.min(MOST_EVIDENCE, evidence));
        linked = evidence > (linked ? 0 : LINKING_EVIDENCE);
    }

    private double reach(Spacing spacing) {
        return Math.max(spacing.reach(), Math.min(EARNED_REACH * travelled, MOST_REACHES * spacing.reach()));
    }

    /** Two tracks in one very place are one object under two names, which says nothing of the scene's scale. */
    boolean areCompanions() {
        return strides >= PROVING_STRIDES && gap > 0 && travelled > PROVING_GAPS * gap;
    }

    boolean hasEvidence() {
        return evidence > 0;
    }

    /** From 0 for the firmest link to 1 for none. */
    double doubt() {
        return linked ? 1 - evidence / MOST_EVIDENCE : 1;
    }

    double gap() {
        return gap;
    }

    double slip() {
        return slip;
    }

    GroupsState.Pair state() {
        List<Vector> vectors =
                firstFrom == null ? List.of() : List.of(firstFrom, secondFrom, firstWay, secondWay, origin);
        double[] figures = new double[SCALARS + 3 * vectors.size()];
        System.arraycopy(new double[] {evidence, gap, slip, travelled}, 0, figures, 0, SCALARS);
        for (int i = 0; i < vectors.size(); i++) {
            vectors.get(i).write(figures, SCALARS + 3 * i);
        }
        return new GroupsState.Pair(first.index, second.index, comparedAt, strides, linked, fresh, figures);
    }
}
