package dev.subspan.solver.motion;

import dev.subspan.linalg.Matrix;
import dev.subspan.solver.partition.Partitions;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Says whether all parts of a partition are bodies of their own. Any cut shortens the code of real tracks, for no body
 * is quite rigid to the camera. So the saving between the two most alike parts is set against that of cuts made blindly.
 * The constants were fitted to Hopkins 155, to its single bodies, and to simulated scenes of up to eight.
 */
final class Evidence {

    private static final double BAR = 2.3;

    /** Fewer tracks fit a body whatever they do. */
    private static final int FEWEST_TRACKS = 7;

    private static final double SIZE_POWER = 0.3;
    private static final double SHARE_POWER = 0.5;
    private static final double MISFIT_POWER = 0.7;

    /** In nats a track. */
    private static final double NEGLIGIBLE = 0.05;

    private static final double USUAL_MISFIT = 0.5;

    private final Matrix trajectories;
    private final Judge judge;

    Evidence(Matrix trajectories, Judge judge) {
        this.trajectories = trajectories;
        this.judge = judge;
    }

    /** Above 0 if each of at least two parts earns its own body. The scale is logarithmic. */
    double margin(int[] labels) {
        int[][] members = Partitions.members(labels);
        double weakest = Arrays.stream(members)
                .mapToDouble(part -> between(part, judge.closest(part, members)))
                .min()
                .orElseThrow();
        double misfit = Arrays.stream(members).mapToDouble(this::blindSaving).sum() / labels.length;
        return weakest - MISFIT_POWER * Math.log(Math.max(NEGLIGIBLE, Math.min(USUAL_MISFIT, misfit))) - BAR;
    }

    /** The nats a track that a second body saves, with a discount where few tracks attest it. */
    private double between(int[] a, int[] b) {
        int fewer = Math.min(a.length, b.length);
        if (fewer < FEWEST_TRACKS) {
            return Double.NEGATIVE_INFINITY;
        }
        int[] both =
                IntStream.concat(Arrays.stream(a), Arrays.stream(b)).sorted().toArray();
        double saving = judge.part(both).length()
                - judge.part(a).length()
                - judge.part(b).length();
        return Math.log(Math.max(NEGLIGIBLE, saving / both.length))
                + SIZE_POWER * Math.log(fewer)
                + SHARE_POWER * Math.log((double) both.length / trajectories.columns());
    }

    /** The most nats that halving a part across one of its two longest axes saves. */
    private double blindSaving(int[] members) {
        Judge.Part whole = judge.part(members);
        if (members.length < 2 * FEWEST_TRACKS || whole.body().dimension() < 2) {
            return 0;
        }
        double[][] shapes = Arrays.stream(members)
                .mapToObj(j -> whole.body().match(trajectories.column(j)).shape())
                .toArray(double[][]::new);
        double least = Double.POSITIVE_INFINITY;
        for (int axis : new int[] {0, 1}) {
            double middle = Picture.median(
                    Arrays.stream(shapes).mapToDouble(shape -> shape[axis]).toArray());
            int[] sides = Arrays.stream(shapes)
                    .mapToInt(shape -> shape[axis] < middle ? 1 : 0)
                    .toArray();
            double halves = Arrays.stream(Partitions.members(sides))
                    .mapToDouble(
                            half -> judge.part(Partitions.select(members, half)).affineLength())
                    .sum();
            least = Math.min(least, halves);
        }
        return whole.affineLength() - least;
    }
}
