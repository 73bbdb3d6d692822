package dev.subspan.engine.health;

import dev.subspan.engine.state.BaselineState;
import dev.subspan.engine.state.SensorState;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Fits a baseline to healthy samples. Its limits come from samples that the components were not fitted to. */
public final class PartFit {
    /** Each fold is two stretches of time. */
    private static final int FOLDS = 4;

    private static final int BLOCKS = 2 * FOLDS;

    /** The check holds out every fourth of so many blocks. */
    private static final int CHECKED_BLOCKS = 16;

    private PartFit() {}

    /**
     * Fits, and checks a second fit on the quarter of the rows that it was not given.
     *
     * @param runs of consecutive rows in the layout's order
     * @param stride for runs too short to show how the stream moves, how many samples each row stands for; otherwise 1
     * @param samples how many the runs were taken from
     */
    public static Part fit(SensorState.Layout layout, List<List<double[]>> runs, double stride, long samples) {
        double share = departingShare(layout, runs, stride, samples);
        return unchecked(layout, runs, stride, samples, share);
    }

    private static double departingShare(
            SensorState.Layout layout, List<List<double[]>> runs, double stride, long samples) {
        int rows = runs.stream().mapToInt(List::size).sum();
        List<List<double[]>> fitted = new ArrayList<>();
        List<List<double[]>> held = new ArrayList<>();
        int at = 0;
        for (List<double[]> run : runs) {
            int lastBlock = -1;
            for (double[] row : run) {
                int block = (int) ((long) at++ * CHECKED_BLOCKS / rows);
                List<List<double[]>> side = block % 4 == 2 ? held : fitted;
                if (lastBlock < 0 || (block % 4 == 2) != (lastBlock % 4 == 2)) {
                    side.add(new ArrayList<>());
                }
                side.get(side.size() - 1).add(row);
                lastBlock = block;
            }
        }
        Part part = unchecked(layout, fitted, stride, samples, 0);
        long departing = 0;
        for (List<double[]> run : held) {
            PartFollower follower = new PartFollower(part);
            departing += run.stream().filter(row -> follower.follow(row) > 1).count();
        }
        return departing / (double) held.stream().mapToInt(List::size).sum();
    }

    private static Part unchecked(
            SensorState.Layout layout, List<List<double[]>> runs, double stride, long samples, double share) {
        HealthyRows healthy = new HealthyRows(runs, samples);
        MixtureFit fit = new MixtureFit(healthy);
        List<BaselineState.Component> components = fit.components();
        Mixture mixture = new Mixture(components);
        List<List<Mixture.Placed>> placed = heldOut(healthy, fit);
        List<Mixture.Placed> all = placed.stream().flatMap(List::stream).toList();
        BaselineState.Limit sudden = SuddenGauge.fit(mixture, all);
        SuddenGauge gauge = new SuddenGauge(mixture, sudden);
        List<Mixture.Placed> sound = new ArrayList<>();
        for (Mixture.Placed sample : all) {
            gauge.follow(sample);
            if (!gauge.sawGlitch()) {
                sound.add(sample);
            }
        }
        BaselineState.Shifts shifts = new ShiftFit(mixture, sound, sudden, healthy.leeway(), stride).shifts();
        BaselineState.Motion motion = stride > 1
                ? null
                : new BaselineState.Motion(
                        StepGauge.fit(mixture, placed, healthy.leeway()),
                        FrozenGauge.fit(mixture, placed),
                        IntStream.range(0, healthy.width())
                                .boxed()
                                .flatMap(c -> WaveGauge.fit(placed, mixture.size(), c).stream())
                                .toList());
        return new Part(
                new BaselineState.Part(layout, healthy.scaling(), components, sudden, shifts, motion, samples, share));
    }

    /** Each row in the mixture that was fitted without its stretch of time. */
    private static List<List<Mixture.Placed>> heldOut(HealthyRows healthy, MixtureFit fit) {
        long rows = healthy.cleaned().length;
        List<Mixture> folds = IntStream.range(0, FOLDS)
                .mapToObj(fold -> new Mixture(fit.without(i -> i * (long) BLOCKS / rows % FOLDS == fold)))
                .toList();
        List<List<Mixture.Placed>> placed = new ArrayList<>();
        long at = 0;
        for (List<double[]> run : healthy.runs()) {
            List<Mixture.Placed> own = new ArrayList<>();
            for (double[] point : run) {
                own.add(folds.get((int) (at++ * BLOCKS / rows % FOLDS)).place(point));
            }
            placed.add(own);
        }
        return placed;
    }
}
