package dev.subspan.engine.state;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A saved model of a scene of whole objects.
 *
 * @param position how many positions the model has accepted
 * @param model the model's version
 * @param geographic whether positions are on the Earth; null before the first
 * @param sinceRound positions since the objects were last regrouped
 * @param objects those in the scene, in the order of their coming
 * @param absent those that have fallen silent, longest absent first
 * @param groups the live groups and the retired ones that can return, by id
 */
public record GroupsState(
        long position,
        long model,
        boolean frozen,
        int nextId,
        @Nullable Boolean geographic,
        int sinceRound,
        Spacing spacing,
        List<SceneObject> objects,
        List<Absent> absent,
        List<Pair> pairs,
        List<Group> groups) {

    /** The latest gaps and slips of companions, oldest first. */
    public record Spacing(double[] gaps, double[] slips) {}

    /**
     * One object.
     *
     * @param ownId its id while it is alone
     * @param group its group's id, or -1
     * @param former the group that it was in before, or -1
     * @param silentRounds regroupings since its last position
     * @param late how many of its positions in a row were older than its latest
     * @param times those of its latest fixes, oldest first
     * @param places x, y and z of each; on the Earth they are metres from its centre
     */
    public record SceneObject(
            String name, int ownId, int group, int former, int silentRounds, int late, long[] times, double[] places) {}

    /** An object that has left the scene, with the ids that it will have if it comes back. */
    public record Absent(String name, int ownId, int former) {}

    /**
     * Two neighbours, by their places among the objects.
     *
     * @param comparedAt the latest time at which both were placed
     * @param strides how many they have taken near each other
     * @param fresh whether they have taken one since the spacing last learned from them
     * @param figures the evidence, gap, slip and distance travelled; then, once they have been compared, x, y and z of
     *     both at their last stride, of the recent way of each, and of the point from which they travelled
     */
    public record Pair(
            int first, int second, long comparedAt, int strides, boolean linked, boolean fresh, double[] figures) {}

    /**
     * Objects that move as one.
     *
     * @param size how many positions it has been given
     * @param retiredAt the model's version when it ended, or -1 while it lasts
     */
    public record Group(int id, @Nullable String name, long size, long retiredAt) {}
}
