package dev.subspan.engine;

import dev.subspan.engine.channel.WarmUp;
import dev.subspan.engine.discover.Proposal;
import dev.subspan.engine.regime.Aliases;
import dev.subspan.engine.regime.Journal;
import dev.subspan.engine.regime.Profiles;
import dev.subspan.engine.regime.Regime;
import dev.subspan.engine.segment.Hop;
import dev.subspan.engine.segment.Segments;
import dev.subspan.engine.state.DynamicsState;
import dev.subspan.engine.state.ModelState;
import dev.subspan.engine.state.MonitorState;
import dev.subspan.engine.state.SensorState;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The model of a stream of samples. It checks them, warms up on the first, and hands the rest to a {@link Learner}. */
final class SensorModel implements StreamModel {

    private final ModelOptions options;
    private final Journal journal;
    private final Settler settler;
    private final HealthMonitor health;
    private WarmUp warmUp;
    private @Nullable Learner learner;

    private boolean frozen;
    private long nextSolve;
    private Solve.@Nullable Summary lastSolve;

    SensorModel(ModelOptions options) {
        this(
                new SensorState(0, 0, 0, false, FullSolves.after(0, options, null), null, List.of(), List.of(), null),
                null,
                MonitorState.NONE,
                options);
    }

    /** @param more null for a model of format 1 */
    SensorModel(SensorState state, @Nullable DynamicsState more, MonitorState monitor, ModelOptions options) {
        this.options = options;
        journal = new Journal(state, more);
        settler = new Settler(
                more == null ? Segments.startingAt(state.position() - WarmUp.waiting(state.camps())) : more.settling(),
                state.position());
        warmUp = new WarmUp(state.camps());
        learner = state.learned() == null
                ? null
                : new Learner(state.learned(), more == null ? null : more.learned(), options, journal);
        health = new HealthMonitor(monitor, options.health(), journal);

        frozen = state.frozen();
        nextSolve = Math.min(state.nextSolve(), state.position() + options.solveEvery());
        lastSolve = LearnerStates.summary(state.lastSolve());
        int clusters = regimes().size();
        if (options.k() > 0 && clusters > options.k()) {
            throw new IllegalArgumentException("the model has " + clusters + " clusters, but k is " + options.k());
        }
    }

    @Override
    public List<Answer> accept(List<? extends Reading> readings) {
        List<Answer> answers = acceptLeavingSolve(readings);
        finishSolve();
        return answers;
    }

    @Override
    public List<Answer> acceptLeavingSolve(List<? extends Reading> readings) {
        List<Answer> answers = new ArrayList<>(readings.size());
        List<double[]> block = new ArrayList<>(Hop.LENGTH);
        Sample[] samples = new Sample[Hop.LENGTH];
        for (Reading reading : readings) {
            finishSolve();
            if (!frozen
                    && learner != null
                    && reading instanceof Sample sample
                    && learner.layout().hasLateChannel(sample)
                    && SampleFaults.of(sample) == null) {
                flush(block, samples, answers);
                learner.widen(sample);
            }
            String fault = fault(reading);
            if (fault != null) {
                flush(block, samples, answers);
                if (!frozen && learner != null && SampleFaults.of(reading) == null) {
                    learner.layout().noteIfRenamed((Sample) reading);
                }
                answers.add(settler.pass(Answer.rejected(journal.version(), fault)));
            } else if (learner == null) {
                answers.add(warm((Sample) reading));
            } else {
                learner.layout().note((Sample) reading);
                samples[block.size()] = (Sample) reading;
                block.add(learner.layout().row((Sample) reading));
                if (block.size() == learner.recent().room()) {
                    flush(block, samples, answers);
                }
            }
        }
        flush(block, samples, answers);
        return answers;
    }

    @Override
    public @Nullable PendingSolve pendingSolve() {
        return learner == null ? null : learner.pendingSolve();
    }

    @Override
    public void finishSolve() {
        if (learner != null) {
            learner.finishSolve();
        }
    }

    @Override
    public void stagger(double factor) {
        journal.stagger(factor);
    }

    @Override
    public Answer score(Reading reading) {
        String fault = fault(reading);
        if (fault != null) {
            return Answer.rejected(journal.version(), fault);
        }
        return learner == null
                ? Answer.warming(journal.version())
                : journal.aliases()
                        .of(learner.assigner().alone(learner.layout().row((Sample) reading)))
                        .withDeparture(health.departure());
    }

    @Override
    public List<Event> drainEvents() {
        return health.drainWith(journal.drain());
    }

    @Override
    public List<Segment> drainSegments() {
        return settler.segments().drain().stream().map(journal.aliases()::of).toList();
    }

    @Override
    public boolean onSettled(Consumer<Answer> listener) {
        settler.listen(answer -> listener.accept(journal.aliases().of(answer)));
        return true;
    }

    @Override
    public void settleAll() {
        finishSolve();
        if (learner != null) {
            learner.recent().review(false);
        }
        settler.settleUpTo(journal.position(), learner);
        settler.segments().end();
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
        finishSolve();
        nextSolve = FullSolves.after(journal.position(), options, learner);
        return learner == null ? progress -> Proposal.NOTHING : learner.beginSolve();
    }

    @Override
    public void adopt(Solve.Result result) {
        finishSolve();
        if (learner == null || frozen || !(result instanceof Proposal proposal)) {
            return;
        }
        String outcome = learner.adopt(proposal);
        lastSolve = proposal.summary();
        String method =
                lastSolve.method().equals(Solve.Summary.NO_METHOD) ? "a search for stretches" : lastSolve.method();
        journal.announce(Event.Type.SOLVED, liveIds(), method + " on " + lastSolve.samples() + " samples: " + outcome);
    }

    @Override
    public boolean name(int id, String name) {
        return editing().name(id, name);
    }

    @Override
    public int teach(String name, long from, long to) {
        int id = teach(name, 0, SensorEditing.between(from, to));
        if (id < 0) {
            throw new IllegalArgumentException("the model's window holds no sample from " + from + " to " + to);
        }
        return id;
    }

    @Override
    public int teachLatest(String name, int samples) {
        long first = journal.position() - samples;
        return teach(name, first, (hop, i) -> hop.position() + i >= first);
    }

    private int teach(String name, long earliest, Hop.Filter taught) {
        finishSolve();
        if (name.isEmpty()) {
            throw new IllegalArgumentException("a taught range needs a name");
        }
        Regime regime = learner == null ? null : learner.teach(name, earliest, taught);
        if (regime == null) {
            return -1;
        }
        editing().name(regime.id(), name);
        return journal.aliases().of(regime.id());
    }

    @Override
    public void merge(List<Integer> clusters) {
        editing().merge(clusters);
    }

    @Override
    public SensorEditing editing() {
        return new SensorEditing(learner, journal, settler.segments(), this::unmergedView);
    }

    @Override
    public void baseline(boolean on) {
        finishSolve();
        if (!on) {
            health.clear();
        } else if (learner == null) {
            health.takeHealthy(new SensorState.Layout(0, List.of(), List.of()), List.of());
        } else {
            health.takeHealthy(learner.layout().state(), learner.keptSamples());
        }
    }

    @Override
    public Optional<HealthMonitor> health() {
        return Optional.of(health);
    }

    @Override
    public void detail(Detail detail) {
        finishSolve();
        journal.choose(detail);
        if (learner != null) {
            learner.reconsider();
        }
        nextSolve = journal.position();
        journal.changed();
    }

    @Override
    public Detail detail() {
        return journal.detailOr(options.detail());
    }

    @Override
    public boolean hidesFinerRegimes() {
        finishSolve();
        return learner != null && detail() != Detail.FINE && learner.hidesFinerRegimes();
    }

    @Override
    public int settleDelay() {
        return learner == null ? options.settle() : learner.settleDelay();
    }

    @Override
    public void freeze(boolean value) {
        finishSolve();
        frozen = value;
    }

    @Override
    public void reset() {
        settleAll();
        List<Integer> ids = regimes().stream().map(Regime::id).toList();
        if (!ids.isEmpty()) {
            journal.announce(Event.Type.RETIRED, ids, "the model was reset");
        }
        journal.alias(Aliases.NONE, List.of());
        warmUp = new WarmUp(List.of());
        learner = null;
        health.clear();
        frozen = false;
        lastSolve = null;
        nextSolve = journal.position() + FullSolves.after(0, options, null);
    }

    @Override
    public int nextId() {
        return journal.nextId();
    }

    @Override
    public void reserveIds(int nextId) {
        finishSolve();
        journal.reserveIds(nextId);
    }

    @Override
    public ModelView view() {
        return journal.aliases().of(unmergedView());
    }

    private ModelView unmergedView() {
        return new ModelView(
                journal.version(),
                journal.position(),
                frozen,
                learner == null ? List.of() : learner.layout().names(),
                learner == null ? List.of() : learner.layout().ignored(),
                learner == null ? List.of() : Profiles.of(learner.roster(), learner.layout()),
                lastSolve);
    }

    @Override
    public Outline outline() {
        return new Outline(journal.position(), liveIds().size(), frozen);
    }

    @Override
    public ModelState state() {
        finishSolve();
        return state(true);
    }

    @Override
    public ModelState stateWithoutSamples() {
        return state(false);
    }

    void dropTimeOrder(boolean corrupt) {
        Objects.requireNonNull(learner).dropTimeOrder(corrupt);
    }

    /** Answers the first samples of a stream with all of them in view. */
    List<Answer> acceptWhole(List<Sample> samples) {
        List<Answer> answers = new ArrayList<>(samples.size());
        settler.listen(answers::add);
        learner = WholeSolve.of(samples, options, journal, settler);
        settleAll();
        settler.listen(null);
        if (learner != null) {
            WholeSolve.countSamples(learner);
            learner.shortenRecent(true);
        }
        nextSolve = journal.position() + options.solveEvery();
        return answers;
    }

    private ModelState state(boolean withSamples) {
        SensorState state = new SensorState(
                journal.position(),
                journal.version(),
                journal.nextId(),
                frozen,
                nextSolve,
                LearnerStates.solved(lastSolve),
                withSamples ? journal.eventStates() : List.of(),
                withSamples ? warmUp.state() : List.of(),
                learner == null ? null : learner.state());
        DynamicsState dynamics = new DynamicsState(
                withSamples ? journal.causeStates() : List.of(),
                journal.time(),
                settler.segments().state(withSamples),
                learner == null ? null : learner.dynamics(withSamples),
                null,
                journal.chosenDetail(),
                journal.aliases().targets(),
                journal.chosenStagger());
        return new ModelState(state, null, dynamics, health.state(withSamples));
    }

    private List<Regime> regimes() {
        return learner == null ? List.of() : learner.roster().byId();
    }

    private void flush(List<double[]> block, Sample[] samples, List<Answer> answers) {
        if (learner == null || block.isEmpty()) {
            return;
        }
        int first = answers.size();
        long position = journal.position();
        long[] times = new long[block.size()];
        Arrays.setAll(times, i -> Journal.timeOf(samples[i]));
        learner.accept(block, times, !frozen, answers::add);
        for (int i = 0; i < block.size(); i++) {
            answers.set(first + i, health.follow(samples[i], position + i, answers.get(first + i)));
            settler.await(answers.get(first + i), block.get(i), times[i]);
            answers.set(first + i, journal.aliases().of(answers.get(first + i)));
        }
        block.clear();
        settler.settleUpTo(journal.position() - settleDelay(), learner);
        if (learner.recent().room() == Hop.LENGTH) {
            learner.endHop(!frozen);
        }
    }

    private List<Integer> liveIds() {
        return regimes().stream()
                .filter(regime -> !regime.usage().retired())
                .map(regime -> journal.aliases().of(regime.id()))
                .distinct()
                .toList();
    }

    private Answer warm(Sample sample) {
        String mismatch = frozen ? null : warmUp.offer(sample);
        if (mismatch != null) {
            return settler.pass(Answer.rejected(journal.version(), mismatch));
        }
        Answer answer = health.follow(sample, journal.position(), Answer.warming(journal.version()));
        settler.await(answer, null, Journal.timeOf(sample));
        journal.advance(1, Journal.timeOf(sample));
        WarmUp.Candidate settled = warmUp.settled();
        if (settled != null) {
            learner = Learner.from(settled.layout(), settled.fullRows(), options, journal);
            warmUp = new WarmUp(List.of());
        }
        if (learner != null || frozen) {
            settler.settleUpTo(journal.position() - settleDelay(), learner);
        }
        return answer;
    }

    private @Nullable String fault(Reading reading) {
        String fault = SampleFaults.of(reading);
        return fault != null || learner == null ? fault : learner.layout().mismatch((Sample) reading);
    }
}
