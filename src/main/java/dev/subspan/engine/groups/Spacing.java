package dev.subspan.engine.groups;

import dev.subspan.engine.Detail;
import dev.subspan.engine.state.GroupsState;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * How close companions keep in this scene, and how much they slip. It is learned from each object's nearest companion,
 * so no length, speed or unit is built in.
 */
final class Spacing {

    private static final int KEPT = 512;

    /** In median gaps. */
    private static final double REACH = 1.6;

    /** In median slips. */
    private static final double TOLERATED_SLIP = 3;

    /** For data without noise. */
    private static final double LEAST_SLIP = 0.05;

    private static final double DETAIL_FACTOR = 1.5;

    private final double reachInGaps;
    private double[] gaps = {};
    private double[] slips = {};
    private double reach;
    private double slip;

    Spacing(Detail detail) {
        reachInGaps = switch (detail) {
            case COARSE -> REACH * DETAIL_FACTOR;
            case NORMAL -> REACH;
            case FINE -> REACH / DETAIL_FACTOR;
        };
    }

    /** Sorts the values. NaN if there are none. */
    static double median(double[] values) {
        Arrays.sort(values);
        return values.length == 0 ? Double.NaN : values[values.length / 2];
    }

    void learn(List<SceneObject> objects) {
        List<Pair> news = new ArrayList<>();
        for (SceneObject object : objects) {
            Pair nearest = null;
            for (Pair pair : object.pairs) {
                nearest = pair.areCompanions() && (nearest == null || pair.gap() < nearest.gap()) ? pair : nearest;
            }
            if (nearest != null && nearest.fresh) {
                nearest.fresh = false;
                news.add(nearest);
            }
        }
        if (!news.isEmpty()) {
            restore(new GroupsState.Spacing(latest(gaps, news, Pair::gap), latest(slips, news, Pair::slip)));
        }
    }

    boolean isKnown() {
        return reach > 0;
    }

    /** The distance within which two objects may be together; 0 until it is known. */
    double reach() {
        return reach;
    }

    /** The slip below which two objects may be together. */
    double slip() {
        return slip;
    }

    void restore(GroupsState.Spacing state) {
        gaps = state.gaps().clone();
        slips = state.slips().clone();
        reach = gaps.length == 0 ? 0 : reachInGaps * median(gaps.clone());
        slip = slips.length == 0 ? 0 : Math.max(LEAST_SLIP, TOLERATED_SLIP * median(slips.clone()));
    }

    GroupsState.Spacing state() {
        return new GroupsState.Spacing(gaps.clone(), slips.clone());
    }

    private static double[] latest(double[] older, List<Pair> news, ToDoubleFunction<Pair> figure) {
        double[] all = Arrays.copyOf(older, older.length + news.size());
        for (int i = 0; i < news.size(); i++) {
            all[older.length + i] = figure.applyAsDouble(news.get(i));
        }
        return Arrays.copyOfRange(all, Math.max(0, all.length - KEPT), all.length);
    }
}
