package dev.subspan.engine;

import dev.subspan.engine.ChannelScales.Spread;
import dev.subspan.engine.state.SensorState;
import java.util.ArrayList;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/** A stream past its warm-up: it answers each sample at once, and learns between blocks of samples. */
final class Learner {

    private static final int RESCALE_EVERY = 10 * Scorer.BLOCK;
    private static final int MOST_BLAMED = 3;

    private final ModelOptions options;
    private final Journal journal;
    private final ChannelLayout layout;
    private final Roster roster;
    private final Lifecycle lifecycle;
    private final TimeOrder order;
    private final Probation probation;
    private final OutlierPool pool;

    Learner(SensorState.Learned state, ModelOptions options, Journal journal) {
        this.options = options;
        this.journal = journal;
        layout = new ChannelLayout(state.layout());
        roster = new Roster(
                options,
                journal,
                new ChannelScales(state.centre(), state.unit()),
                state.clusters().stream().map(Cluster::new).toList());
        lifecycle = new Lifecycle(options, journal, roster, state.lastBirth());
        order = new TimeOrder(state.order());
        probation = new Probation(state.line(), roster, lifecycle, options);
        pool = new OutlierPool(state.pool(), roster, lifecycle);
    }

    /** Starts with the warm-up's samples as one cluster. If they are several regimes, a review soon splits it. */
    static Learner from(WarmUp.Camp camp, ModelOptions options, Journal journal) {
        List<double[]> rows = camp.fullRows();
        ChannelScales scales = ChannelScales.of(List.of(Spread.robust(rows)));
        SensorState.Learned blank = new SensorState.Learned(
                camp.layout().state(),
                scales.centre(),
                scales.unit(),
                List.of(),
                0,
                new TimeOrder().state(),
                Probation.empty(),
                OutlierPool.empty());
        Learner learner = new Learner(blank, options, journal);
        List<Kept> samples = IntStream.range(0, rows.size())
                .mapToObj(i -> new Kept(journal.position() - rows.size() + i, rows.get(i)))
                .toList();
        RandomGenerator random = journal.random(options.seed());
        learner.lifecycle.bear(Group.of(samples, scales, random), random);
        return learner;
    }

    SensorState.Learned state(boolean withSamples) {
        return new SensorState.Learned(
                layout.state(),
                roster.scales().centre(),
                roster.scales().unit(),
                roster.clusters().stream().map(c -> c.state(withSamples)).toList(),
                lifecycle.lastBirth(),
                order.state(),
                withSamples ? probation.state() : Probation.empty(),
                withSamples ? pool.state() : OutlierPool.empty());
    }

    ChannelLayout layout() {
        return layout;
    }

    Roster roster() {
        return roster;
    }

    /** How many more samples the current block takes. */
    int roomInBlock() {
        return Scorer.BLOCK - (int) (journal.position() % Scorer.BLOCK);
    }

    /** Answers rows that fit in the current block. */
    void accept(List<double[]> rows, boolean learning, List<Answer> answers) {
        Scorer scorer = roster.scorer();
        double[][] standard = roster.scales().standardize(rows);
        Scorer.Fits fits = scorer.fits(standard, Scorer.BLOCK - roomInBlock());
        order.follow(scorer.clusters());
        for (int i = 0; i < standard.length; i++) {
            int chosen = order.next(fits, i);
            Cluster cluster = scorer.clusters().get(chosen);
            double distance = fits.distance(i, chosen);
            answers.add(answer(cluster, distance, standard[i]));
            if (learning) {
                Kept sample = new Kept(journal.position(), rows.get(i));
                Waiting waiting = new Waiting(
                        sample, cluster.id(), distance, cluster.reach().excess(distance));
                probation.add(waiting);
                if (!waiting.isOutlier()) {
                    cluster.usage().hit(journal.position());
                }
            }
            journal.advance();
        }
        if (learning && roomInBlock() == Scorer.BLOCK) {
            learn();
        }
    }

    /** The answer for a row by itself, with no help from its neighbours in time. */
    Answer score(double[] row) {
        double[][] standard = {roster.scales().standardize(row)};
        Scorer.Fits fits = roster.scorer().fits(standard, 0);
        int best = fits.best(0);
        return answer(roster.scorer().clusters().get(best), fits.distance(0, best), standard[0]);
    }

    boolean lacksClusters() {
        return lifecycle.lacksClusters();
    }

    WindowSolve beginSolve() {
        boolean overdue = lifecycle.lacksClusters() && journal.position() > 2 * lifecycle.lastBirth();
        return new WindowSolve(roster, pool.samples(), options, order.isOrdered(), overdue, journal.position());
    }

    void adopt(Proposal proposal) {
        RandomGenerator random = journal.random(options.seed());
        List<Cluster> before = List.copyOf(roster.clusters());
        proposal.apply(roster, lifecycle, random);
        if (!before.equals(roster.clusters())) {
            probation.reconsider();
        }
    }

    private void learn() {
        RandomGenerator random = journal.random(options.seed());
        List<Cluster> before = roster.scorer().clusters();
        ChannelScales scales = roster.scales();
        probation.watch(journal.position(), random);
        for (Waiting waiting : probation.release()) {
            Cluster cluster = roster.find(waiting.cluster());

            if (cluster == null || waiting.isOutlier()) {
                pool.add(waiting.sample());
            } else {
                cluster.teach(waiting.sample(), waiting.distance());
            }
        }
        for (Cluster cluster : before) {
            if (cluster.wantsRefit(journal.position()) && roster.clusters().contains(cluster)) {
                lifecycle.refit(cluster, random);
                review(cluster, random);
            }
        }
        pool.search(random);
        lifecycle.age(Scorer.BLOCK);
        if (journal.position() % RESCALE_EVERY == 0) {
            roster.rescale(roster.scales().newlyHeard(Kept.rows(probation.samples())));
        }
        if (!before.equals(roster.clusters()) || !scales.equals(roster.scales())) {
            probation.reconsider();
        }
    }

    /** Where successive members are unrelated there are no runs to tell regimes apart, so the cluster may hold several. */
    private void review(Cluster cluster, RandomGenerator random) {
        if (roster.clusters().contains(cluster) && cluster.roughness() > Group.ROUGH && cluster.takeReview()) {
            List<Group> pieces = new Splitter(cluster.members(), roster.scales(), random).pieces();
            if (SplitRule.areRegimes(pieces, cluster.roughness(), order.isOrdered())) {
                lifecycle.split(cluster, pieces, false, random);
            }
        }
    }

    private Answer answer(Cluster cluster, double distance, double[] standard) {
        double score = (float) cluster.reach().score(distance);
        if (cluster.id() == Cluster.OVERFLOW) {
            return Answer.rejected(
                    journal.version(),
                    "too many clusters: this is a new regime, but the stream is at its limit of "
                            + options.maxClusters());
        }
        List<String> blame = score > 1 ? blame(cluster.subspace().blame(standard)) : List.of();
        return Answer.scored(cluster.id(), score, journal.version(), cluster.name(), blame);
    }

    /** The worst channel, and the next worst while they are at least a quarter as bad. */
    private List<String> blame(double[] shares) {
        List<String> blamed = new ArrayList<>();
        double least = 0;
        while (blamed.size() < MOST_BLAMED) {
            int worst = 0;
            for (int c = 1; c < shares.length; c++) {
                worst = shares[c] > shares[worst] ? c : worst;
            }
            if (shares[worst] <= least) {
                break;
            }
            least = Math.max(least, shares[worst] / 4);
            shares[worst] = 0;
            blamed.add(layout.name(worst));
        }
        return List.copyOf(blamed);
    }
}
