package dev.subspan.engine.discover;

import dev.subspan.engine.describe.Space;
import dev.subspan.engine.regime.Regime;
import dev.subspan.engine.segment.Hop;
import dev.subspan.engine.state.DynamicsState;
import dev.subspan.linalg.Vectors;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * When a stream gets an early solve: often while it is young, and whenever its samples fit no regime. A budget that is
 * earned sample by sample bounds the solves' share of the time, with no clock.
 */
public final class Schedule {
    /** The fewest samples that show a regime by how they move, and so the least gap between solves. */
    private static final int SOONEST = 64;

    /** With nothing amiss, the gap is this share of the stream so far. */
    private static final double CALM_SHARE = 0.1;

    /** Above this signal-to-noise ratio that gap grows with it, up to so many times: a new regime is then far enough from the others to start a solve by itself. */
    private static final double USUAL_SNR = 3;

    private static final double MOST_CALM = 5;

    /** Each solve that changes nothing stretches the gap by this, and the count of unexplained points that it takes, up to the most. */
    private static final double PATIENCE_GROWTH = 1.3;

    private static final int MOST_PATIENCE = 256;

    /** That is forgotten after so many such gaps with no solve. */
    private static final long PATIENCE_LASTS = 20;

    /** A point fits no regime if its squared distance from every centre is this share of what parts two regimes. */
    private static final double UNEXPLAINED = 0.55;

    /** So many such points are more than the passage between two regimes. Each point that fits halves their count. */
    private static final double UNEXPLAINED_HOPS = 3;

    /** Enough for a subspace. */
    private static final int OUTLIERS = 46;

    /** So many hops in a row that are mostly outliers are a run. */
    private static final int RUN = 2;

    /** The credit for solving one hop, which is earned in so many samples. */
    private static final double PRICE = 4;

    /** A stream starts with this credit, and saves up to it: enough for some 250 solves of a full window. */
    private static final double MOST_CREDIT = 8e5;

    private long last;
    private int patience;
    private double credit;
    private double unexplained;
    private int outliers;
    private int run;
    private long epoch;
    private boolean afresh;

    public Schedule(DynamicsState.Schedule state) {
        last = state.last();
        patience = state.patience();
        credit = state.credit();
        unexplained = state.misfit();
        outliers = state.outliers();
        run = state.run();
        epoch = state.epoch();
        afresh = state.afresh();
    }

    public static DynamicsState.Schedule startingAt(long position) {
        return new DynamicsState.Schedule(position, SOONEST, MOST_CREDIT, 0, 0, 0, 0, false);
    }

    public DynamicsState.Schedule state() {
        return new DynamicsState.Schedule(last, patience, credit, unexplained, outliers, run, epoch, afresh);
    }

    /** Counts the changes of ids. A solve that began before the latest is out of date. */
    public long epoch() {
        return epoch;
    }

    public void idsChanged() {
        epoch++;
    }

    /** The next solve is to judge the standing regimes anew. */
    public void reconsider() {
        epoch++;
        afresh = true;
    }

    public boolean isAfresh() {
        return afresh;
    }

    /** A taught range is as good a reason to solve as an unexplained point. */
    public void taught() {
        epoch++;
        unexplained = Math.max(unexplained, 2 * UNEXPLAINED_HOPS);
        patience = SOONEST;
    }

    /** Notes a finished hop, and its point's distance from the nearest centre. */
    public void note(Hop hop, double distance, double signalToNoise) {
        credit = Math.min(MOST_CREDIT, credit + hop.size());
        unexplained = distance * distance > UNEXPLAINED * Agglomeration.distinct(signalToNoise)
                ? unexplained + 1
                : Math.floor(unexplained / 2);
        outliers += hop.outliers();
        run = 2 * hop.outliers() > hop.size() ? run + 1 : 0;
    }

    /** Whether to solve now. Scattered outliers may be a regime only in an uncorrelated stream. */
    public boolean isDue(long position, double stagger, boolean uncorrelated, double signalToNoise) {
        long gap = position - last;

        double calm =
                Math.max(SOONEST, CALM_SHARE * position) * Math.min(MOST_CALM, Math.max(1, signalToNoise / USUAL_SNR));
        boolean wanted =
                (gap >= patience && unexplained >= UNEXPLAINED_HOPS * patience / SOONEST) || gap >= stagger * calm;
        // Half of the credit is kept for a sudden run of outliers.
        return (wanted && credit > MOST_CREDIT / 2)
                || (outliers >= OUTLIERS && (run >= RUN ? credit > 0 : uncorrelated && credit > MOST_CREDIT / 2));
    }

    public void solved(long position, int hops, boolean changedIds) {

        boolean amiss = unexplained >= UNEXPLAINED_HOPS || outliers >= OUTLIERS;
        patience = amiss && !changedIds && position - last < PATIENCE_LASTS * patience
                ? Math.min((int) (PATIENCE_GROWTH * patience), MOST_PATIENCE)
                : SOONEST;
        last = position;
        afresh = false;
        credit -= PRICE * hops;
        // Outliers that led nowhere raise the bar, but a run that has just begun keeps its count.
        outliers = changedIds ? 0 : outliers >= OUTLIERS ? SOONEST - patience : outliers;
    }

    /** The position of the last solve. */
    public long last() {
        return last;
    }

    /** What a solve would find: the points scatter by about 1 around their regimes' centres. */
    public static double signalToNoise(List<Regime> regimes, @Nullable Space space) {
        int dimensions = space == null ? 0 : space.brief().map().columns();
        double sum = 0;
        double weights = Double.MIN_NORMAL;
        for (Regime regime : regimes) {
            double[] centre = regime.centre();
            double weight = centre == null ? 0 : regime.place().shape().weight();
            // A taught regime may have several centres.
            sum += centre == null ? 0 : weight * Vectors.dot(centre, centre) * dimensions / centre.length;
            weights += weight;
        }
        return 1 + sum / weights;
    }
}
