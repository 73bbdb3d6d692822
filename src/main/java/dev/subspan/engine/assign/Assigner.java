package dev.subspan.engine.assign;

import dev.subspan.engine.Answer;
import dev.subspan.engine.Deviation;
import dev.subspan.engine.channel.ChannelLayout;
import dev.subspan.engine.channel.ChannelScales;
import dev.subspan.engine.channel.Member;
import dev.subspan.engine.channel.Rows;
import dev.subspan.engine.regime.Journal;
import dev.subspan.engine.regime.Regime;
import dev.subspan.engine.regime.Roster;
import dev.subspan.engine.regime.Subspace;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Measures samples against a roster's regimes, and words the answers. */
public final class Assigner {

    /** The nats that a regime is favoured by for each e-fold of the samples that it holds. */
    private static final double SIZE_FAVOUR = 0.4;

    /** Past so many it is favoured no more, or a rare fault could never win against the usual regime. */
    private static final double AMPLE = 1200;

    /** A score that a regime's own heavy tail seldom reaches. */
    private static final double JUMPED = 2.5;

    private final Roster roster;
    private final ChannelLayout layout;
    private final Journal journal;
    private final int maxClusters;
    private @Nullable Scorer scorer;
    private double[] handicaps = {};
    private long scorerEdits;
    private boolean scorerIsUncorrelated;
    private @Nullable ChannelScales motionScales;

    public Assigner(Roster roster, ChannelLayout layout, Journal journal, int maxClusters) {
        this.roster = roster;
        this.layout = layout;
        this.journal = journal;
        this.maxClusters = maxClusters;
    }

    /**
     * The costs of up to a block of samples: by the regimes' motions, or by their places where lags tell nothing or some
     * regime has no motion.
     *
     * @param firstSlot the first sample's place in its block
     */
    public Scorer.Fits fits(List<Member> samples, int firstSlot, boolean uncorrelated) {
        if (scorer == null || scorerEdits != roster.edits() || scorerIsUncorrelated != uncorrelated) {
            List<Subspace> motions = roster.regimes().stream()
                    .map(Regime::motion)
                    .filter(Objects::nonNull)
                    .toList();
            motionScales = !uncorrelated && motions.size() == roster.regimes().size()
                    ? roster.units().motion()
                    : null;
            scorer = new Scorer(
                    motionScales == null
                            ? roster.regimes().stream().map(Regime::place).toList()
                            : motions);
            handicaps =
                    roster.regimes().stream().mapToDouble(Assigner::handicap).toArray();
            scorerEdits = roster.edits();
            scorerIsUncorrelated = uncorrelated;
        }
        double[][] rows = motionScales == null
                ? roster.units().place().standardize(Member.rows(samples))
                : Member.laggedRows(samples, motionScales);
        return scorer.fits(rows, firstSlot);
    }

    /** Writes what each regime costs one of the samples of the latest {@link #fits} more than the best one does. */
    public void excesses(Scorer.Fits fits, int sample, float[] costs, int at) {
        double least = Double.POSITIVE_INFINITY;
        for (int j = 0; j < handicaps.length; j++) {
            double cost = fits.cost(sample, j) + handicaps[j];
            least = cost < least ? cost : least;
        }
        for (int j = 0; j < handicaps.length; j++) {
            costs[at + j] = (float) (fits.cost(sample, j) + handicaps[j] - least);
        }
    }

    /** The row in the standard units of places, for one of the samples of the latest {@link #fits}. */
    public double[] standard(Scorer.Fits fits, int sample, double[] row) {
        return motionScales == null ? fits.rows()[sample] : standard(row);
    }

    public double[] standard(double[] row) {
        return roster.units().place().standardize(row);
    }

    /**
     * Just after a jump the lags still hold the last regime, and fit none. Returns the regime whose place fits a sample that
     * lies far from the chosen one's, if there is one.
     */
    public @Nullable Regime homeAfterJump(Regime chosen, double distance, double[] standard) {
        return motionScales == null || chosen.calibration().score(distance) <= JUMPED ? null : home(standard);
    }

    /** The regime whose place fits a sample best, unless it is an outlier there. */
    public @Nullable Regime home(double[] standard) {
        Regime best = byPlace(standard);
        return best.score(standard) <= 1 ? best : null;
    }

    /** The answer for a row by itself, with no help from its neighbours in time. */
    public Answer alone(double[] row) {
        double[] standard = standard(row);
        Regime best = byPlace(standard);
        return answer(best, best.place().distance(standard), row);
    }

    public Answer answer(Regime regime, double distance, double[] row) {
        if (regime.id() == Regime.OVERFLOW) {
            return Answer.rejected(
                    journal.version(),
                    "too many clusters: this is a new regime, but the stream is at its limit of " + maxClusters);
        }
        double score = regime.calibration().score(distance);
        List<Deviation> blamed = score > 1 ? blame(regime.place(), row) : List.of();
        return Answer.scored(regime.id(), score, journal.version(), regime.name(), List.of())
                .blaming(blamed);
    }

    public Answer answer(Regime regime, double[] row) {
        return answer(regime, regime.place().distance(standard(row)), row);
    }

    private Regime byPlace(double[] standard) {
        List<Regime> regimes = roster.regimes();
        double[] costs = new double[regimes.size()];
        for (int j = 0; j < costs.length; j++) {
            costs[j] = regimes.get(j).place().fit(standard).cost();
        }
        return regimes.get(Rows.least(costs));
    }

    private static double handicap(Regime regime) {
        return -SIZE_FAVOUR * Math.log(Math.min(AMPLE, regime.place().shape().weight()));
    }

    /** The worst channel, and the next worst while they are at least a quarter as bad. */
    private List<Deviation> blame(Subspace place, double[] row) {
        Subspace.Blame blame = place.blame(standard(row));
        ChannelScales scales = roster.units().place();
        List<Deviation> worst = new ArrayList<>(Deviation.MOST);
        for (int c : Rows.worst(blame.shares(), Deviation.MOST)) {
            worst.add(new Deviation(layout.name(c), scales.value(c, blame.mended()[c]), row[c]));
        }
        return List.copyOf(worst);
    }
}
