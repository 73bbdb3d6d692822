package dev.subspan.engine.movement;

import dev.subspan.engine.Answer;
import dev.subspan.engine.Detail;
import dev.subspan.engine.Editing;
import dev.subspan.engine.Event;
import dev.subspan.engine.HealthMonitor;
import dev.subspan.engine.ModelView;
import dev.subspan.engine.PendingSolve;
import dev.subspan.engine.Reading;
import dev.subspan.engine.Recording;
import dev.subspan.engine.Sample;
import dev.subspan.engine.Segment;
import dev.subspan.engine.Solve;
import dev.subspan.engine.StreamModel;
import dev.subspan.engine.movement.Quantities.Derived;
import dev.subspan.engine.state.ModelState;
import dev.subspan.engine.state.MovementState;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The model of one object's positions: a model of samples that gets their {@link Quantities}, one for one. */
public final class MovementModel implements StreamModel {

    private final StreamModel regimes;
    private final Quantities quantities;

    /** The readings whose settled answers are still to come, if anyone awaits them. */
    private @Nullable Deque<Derived> unsettled;

    public MovementModel(StreamModel regimes, MovementState state) {
        this.regimes = regimes;
        quantities = new Quantities(state);
    }

    /** The regimes of a whole track, from a solve of a recording of samples. */
    public static Recording segment(List<Sample> positions, Function<List<Sample>, Recording> solve) {
        Quantities quantities = new Quantities();
        List<Derived> derived = positions.stream().map(quantities::derive).toList();
        Recording found = solve.apply(
                derived.stream().map(each -> (Sample) each.reading()).toList());
        return new Recording(
                completed(found.answers(), derived),
                found.segments(),
                new MovementModel(found.model(), quantities.state()));
    }

    @Override
    public List<Answer> accept(List<? extends Reading> readings) {
        List<Answer> answers = acceptLeavingSolve(readings);
        finishSolve();
        return answers;
    }

    @Override
    public List<Answer> acceptLeavingSolve(List<? extends Reading> readings) {
        List<Derived> derived = readings.stream().map(quantities::derive).toList();
        if (unsettled != null) {
            unsettled.addAll(derived);
        }
        return completed(
                regimes.acceptLeavingSolve(
                        derived.stream().map(Derived::reading).toList()),
                derived);
    }

    @Override
    public @Nullable PendingSolve pendingSolve() {
        return regimes.pendingSolve();
    }

    @Override
    public void finishSolve() {
        regimes.finishSolve();
    }

    @Override
    public void stagger(double factor) {
        regimes.stagger(factor);
    }

    @Override
    public Answer score(Reading reading) {
        Derived derived = new Quantities(quantities.state()).derive(reading);
        return completed(regimes.score(derived.reading()), derived);
    }

    @Override
    public boolean onSettled(Consumer<Answer> listener) {
        Deque<Derived> waiting = unsettled == null ? new ArrayDeque<>() : unsettled;
        unsettled = waiting;
        return regimes.onSettled(answer -> listener.accept(completed(answer, waiting.remove())));
    }

    @Override
    public UnaryOperator<Sample> newDerivation() {
        return new Quantities()::of;
    }

    @Override
    public Editing editing() {
        return new MovementEditing(Objects.requireNonNull(regimes.editing()));
    }

    @Override
    public ModelState state() {
        return regimes.state().with(quantities.state());
    }

    @Override
    public ModelState stateWithoutSamples() {
        return regimes.stateWithoutSamples().with(quantities.state());
    }

    @Override
    public ModelState stateOfRegimes() {
        return regimes.stateOfRegimes().with(quantities.state());
    }

    @Override
    public List<Event> drainEvents() {
        return regimes.drainEvents();
    }

    @Override
    public List<Segment> drainSegments() {
        return regimes.drainSegments();
    }

    @Override
    public void settleAll() {
        regimes.settleAll();
    }

    @Override
    public int readingsUntilSolve() {
        return regimes.readingsUntilSolve();
    }

    @Override
    public Solve beginSolve() {
        return regimes.beginSolve();
    }

    @Override
    public void adopt(Solve.Result result) {
        regimes.adopt(result);
    }

    @Override
    public boolean name(int cluster, String name) {
        return regimes.name(cluster, name);
    }

    @Override
    public int teach(String name, long from, long to) {
        return regimes.teach(name, from, to);
    }

    @Override
    public int teachLatest(String name, int samples) {
        return regimes.teachLatest(name, samples);
    }

    @Override
    public void merge(List<Integer> clusters) {
        regimes.merge(clusters);
    }

    @Override
    public void baseline(boolean on) {
        regimes.baseline(on);
    }

    @Override
    public Optional<HealthMonitor> health() {
        return regimes.health();
    }

    @Override
    public void detail(Detail detail) {
        regimes.detail(detail);
    }

    @Override
    public Detail detail() {
        return regimes.detail();
    }

    @Override
    public boolean hidesFinerRegimes() {
        return regimes.hidesFinerRegimes();
    }

    @Override
    public int settleDelay() {
        return regimes.settleDelay();
    }

    @Override
    public void freeze(boolean frozen) {
        regimes.freeze(frozen);
    }

    @Override
    public void reset() {
        regimes.reset();
    }

    @Override
    public int nextId() {
        return regimes.nextId();
    }

    @Override
    public void reserveIds(int nextId) {
        regimes.reserveIds(nextId);
    }

    @Override
    public ModelView view() {
        return regimes.view();
    }

    @Override
    public Outline outline() {
        return regimes.outline();
    }

    private static List<Answer> completed(List<Answer> answers, List<Derived> derived) {
        return IntStream.range(0, answers.size())
                .mapToObj(i -> completed(answers.get(i), derived.get(i)))
                .toList();
    }

    private static Answer completed(Answer answer, Derived derived) {
        String fault = derived.fault();
        return fault == null ? answer.withDistance(derived.distance()) : Answer.rejected(answer.model(), fault);
    }
}
