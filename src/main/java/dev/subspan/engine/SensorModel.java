package dev.subspan.engine;

import dev.subspan.engine.state.ModelState;
import dev.subspan.engine.state.SensorState;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The model of a stream of samples. It checks them, warms up on the first, and hands the rest to a {@link Learner}. */
final class SensorModel implements StreamModel {

    /** Squares of larger values overflow. */
    private static final double LARGEST = 1e150;

    private static final int FIRST_SOLVE = 1000;
    private static final int SOLVE_BACK_OFF = 7;

    private final ModelOptions options;
    private final Journal journal;
    private WarmUp warmUp;
    private @Nullable Learner learner;
    private boolean frozen;
    private long nextSolve;
    private Solve.@Nullable Summary lastSolve;

    SensorModel(ModelOptions options) {
        this(new SensorState(0, 0, 0, false, FIRST_SOLVE, null, List.of(), List.of(), null), options);
    }

    SensorModel(SensorState state, ModelOptions options) {
        this.options = options;
        journal = new Journal(state);
        warmUp = new WarmUp(state.camps());
        learner = state.learned() == null ? null : new Learner(state.learned(), options, journal);
        frozen = state.frozen();
        nextSolve = Math.min(state.nextSolve(), state.position() + options.solveEvery());
        SensorState.Solved solved = state.lastSolve();
        lastSolve = solved == null
                ? null
                : new Solve.Summary(
                        solved.method(), solved.samples(), solved.clusters(), solved.steps(), solved.converged());
        int clusters = clusters().size();
        if (options.k() > 0 && clusters > options.k()) {
            throw new IllegalArgumentException("the model has " + clusters + " clusters, but k is " + options.k());
        }
    }

    @Override
    public List<Answer> accept(List<? extends Reading> readings) {
        List<Answer> answers = new ArrayList<>(readings.size());
        List<double[]> block = new ArrayList<>(Scorer.BLOCK);
        for (Reading reading : readings) {
            String fault = fault(reading);
            if (fault != null) {
                flush(block, answers);
                answers.add(Answer.rejected(journal.version(), fault));
            } else if (learner == null) {
                answers.add(warm((Sample) reading));
            } else {
                learner.layout().note((Sample) reading);
                block.add(learner.layout().row((Sample) reading));
                if (block.size() == learner.roomInBlock()) {
                    flush(block, answers);
                }
            }
        }
        flush(block, answers);
        return answers;
    }

    @Override
    public Answer score(Reading reading) {
        String fault = fault(reading);
        if (fault != null) {
            return Answer.rejected(journal.version(), fault);
        }
        return learner == null
                ? Answer.warming(journal.version())
                : learner.score(learner.layout().row((Sample) reading));
    }

    @Override
    public List<Event> drainEvents() {
        return journal.drain();
    }

    @Override
    public int readingsUntilSolve() {
        if (frozen) {
            return Integer.MAX_VALUE;
        }
        return (int) Math.max(learner == null ? 1 : 0, nextSolve - journal.position());
    }

    @Override
    public Solve beginSolve() {
        // Young streams change most, so their solves come sooner; so do those that have yet to reach a given k.
        boolean lacking = learner != null && learner.lacksClusters();
        long gap = Math.max(FIRST_SOLVE, lacking ? journal.position() / 2 : SOLVE_BACK_OFF * journal.position());
        nextSolve = journal.position() + Math.min(gap, options.solveEvery());
        return learner == null ? progress -> Proposal.NOTHING : learner.beginSolve();
    }

    @Override
    public void adopt(Solve.Result result) {
        if (learner == null || frozen || !(result instanceof Proposal proposal)) {
            return;
        }
        learner.adopt(proposal);
        lastSolve = proposal.summary();
        journal.announce(Event.Type.SOLVED, liveIds(), lastSolve.method() + " on " + lastSolve.samples() + " samples");
    }

    @Override
    public boolean name(int id, String name) {
        Cluster cluster = learner == null || id < 0 ? null : learner.roster().find(id);
        if (cluster != null) {
            cluster.rename(name.isEmpty() ? null : name);
            journal.changed();
        }
        return cluster != null;
    }

    @Override
    public void freeze(boolean value) {
        frozen = value;
    }

    @Override
    public void reset() {
        List<Integer> ids = clusters().stream().map(Cluster::id).toList();
        if (!ids.isEmpty()) {
            journal.announce(Event.Type.RETIRED, ids, "the model was reset");
        }
        warmUp = new WarmUp(List.of());
        learner = null;
        frozen = false;
        lastSolve = null;
        nextSolve = journal.position() + Math.min(FIRST_SOLVE, options.solveEvery());
    }

    @Override
    public int nextId() {
        return journal.nextId();
    }

    @Override
    public void reserveIds(int nextId) {
        journal.reserveIds(nextId);
    }

    @Override
    public ModelView view() {
        return new ModelView(
                journal.version(),
                journal.position(),
                frozen,
                learner == null ? List.of() : learner.layout().names(),
                learner == null ? List.of() : learner.layout().ignored(),
                learner == null ? List.of() : Portraits.of(learner.roster(), learner.layout()),
                lastSolve);
    }

    @Override
    public Outline outline() {
        return new Outline(journal.position(), liveIds().size(), frozen);
    }

    @Override
    public ModelState state() {
        return state(true);
    }

    @Override
    public ModelState stateWithoutSamples() {
        return state(false);
    }

    private ModelState state(boolean withSamples) {
        Solve.Summary solve = lastSolve;
        SensorState state = new SensorState(
                journal.position(),
                journal.version(),
                journal.nextId(),
                frozen,
                nextSolve,
                solve == null
                        ? null
                        : new SensorState.Solved(
                                solve.method(), solve.samples(), solve.clusters(), solve.steps(), solve.converged()),
                withSamples ? journal.eventStates() : List.of(),
                withSamples ? warmUp.state() : List.of(),
                learner == null ? null : learner.state(withSamples));
        return new ModelState(state, null);
    }

    private List<Cluster> clusters() {
        return learner == null ? List.of() : learner.roster().byId();
    }

    private List<Integer> liveIds() {
        return clusters().stream()
                .filter(cluster -> !cluster.usage().retired())
                .map(Cluster::id)
                .toList();
    }

    private Answer warm(Sample sample) {
        String misfit = frozen ? null : warmUp.offer(sample);
        if (misfit != null) {
            return Answer.rejected(journal.version(), misfit);
        }
        Answer answer = Answer.warming(journal.version());
        journal.advance();
        WarmUp.Camp settled = warmUp.settled();
        if (settled != null) {
            learner = Learner.from(settled, options, journal);
            warmUp = new WarmUp(List.of());
        }
        return answer;
    }

    private void flush(List<double[]> block, List<Answer> answers) {
        if (learner != null && !block.isEmpty()) {
            learner.accept(block, !frozen, answers);
            block.clear();
        }
    }

    private @Nullable String fault(Reading reading) {
        if (!(reading instanceof Sample sample)) {
            return "this is a track point, but the stream takes samples; track points need the tracking preset";
        }
        int missing = 0;
        double[] values = sample.values();
        for (int c = 0; c < values.length; c++) {
            if (!(Math.abs(values[c]) <= LARGEST)) {
                if (!Double.isNaN(values[c])) {
                    String channel = sample.channels() == null
                            ? Integer.toString(c)
                            : sample.channels().get(c);
                    return "channel " + channel + " is " + (Double.isInfinite(values[c]) ? "infinite" : "beyond 1e150");
                }
                missing++;
            }
        }
        if (missing == values.length) {
            return "no values: every channel is missing";
        }
        return learner == null ? null : learner.layout().misfit(sample);
    }
}
