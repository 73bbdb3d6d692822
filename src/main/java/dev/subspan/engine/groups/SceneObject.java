package dev.subspan.engine.groups;

import dev.subspan.engine.state.GroupsState;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One object of a scene: its latest fixes, its ids, and the pairs that it forms with its neighbours. */
final class SceneObject {

    static final int NO_GROUP = -1;

    /** Enough to compare two objects whose reports arrive a few intervals apart. */
    private static final int FIXES = 8;

    /** After so many positions in a row from before its latest, it is the latest that had the wrong time. */
    private static final int MOST_LATE = 3;

    final String name;
    final int ownId;
    final List<Pair> pairs = new ArrayList<>();
    int group = NO_GROUP;
    int former;
    int silentRounds;

    /** Its place among the scene's objects. */
    int index;

    private final long[] times = new long[FIXES];
    private final double[] places = new double[3 * FIXES];
    private int count;
    private int late;

    SceneObject(String name, int ownId, int former) {
        this.name = name;
        this.ownId = ownId;
        this.former = former;
    }

    SceneObject(GroupsState.SceneObject state) {
        this(state.name(), state.ownId(), state.former());
        group = state.group();
        silentRounds = state.silentRounds();
        late = state.late();
        count = state.times().length;
        System.arraycopy(state.times(), 0, times, 0, count);
        System.arraycopy(state.places(), 0, places, 0, 3 * count);
    }

    /** Returns false for a fix that is repeated or late, and so says nothing new. */
    boolean add(long time, Vector place) {
        if (count > 0 && time <= latest()) {
            if (time == latest() || ++late < MOST_LATE) {
                return false;
            }
            count = 0;
        } else if (count == FIXES) {
            count--;
            System.arraycopy(times, 1, times, 0, count);
            System.arraycopy(places, 3, places, 0, 3 * count);
        }
        late = 0;
        times[count] = time;
        place.write(places, 3 * count++);
        return true;
    }

    long latest() {
        return times[count - 1];
    }

    /** Where it was at a time no later than its latest, or null if that is before the fixes that it keeps. */
    @Nullable
    Vector at(long time) {
        for (int i = count - 1; i >= 0; i--) {
            if (times[i] == time) {
                return place(i);
            } else if (times[i] < time) {
                return along(i, (double) time);
            }
        }
        return null;
    }

    /** Where it is likely to be at about the time of its latest fix. Its last step goes on for one interval at most. */
    Vector around(long time) {
        if (count == 1) {
            return place(0);
        }
        double before = (double) times[count - 2];
        return along(count - 2, Math.max(before, Math.min((double) time, 2.0 * latest() - before)));
    }

    /** The usual time between its fixes, or NaN while it has only one. */
    double interval() {
        double[] intervals = new double[Math.max(0, count - 1)];
        Arrays.setAll(intervals, i -> (double) times[i + 1] - times[i]);
        return Spacing.median(intervals);
    }

    /** Its pair with the object at that index, if it has one. */
    @Nullable
    Pair pairWith(int other) {
        for (Pair pair : pairs) {
            if (pair.first.index == other || pair.second.index == other) {
                return pair;
            }
        }
        return null;
    }

    GroupsState.SceneObject state() {
        return new GroupsState.SceneObject(
                name,
                ownId,
                group,
                former,
                silentRounds,
                late,
                Arrays.copyOf(times, count),
                Arrays.copyOf(places, 3 * count));
    }

    private Vector place(int fix) {
        return Vector.read(places, 3 * fix);
    }

    private Vector along(int fix, double time) {
        double length = Math.max(1, (double) times[fix + 1] - times[fix]);
        return place(fix).towards(place(fix + 1), (time - times[fix]) / length);
    }
}
