package dev.subspan.engine;

import dev.subspan.engine.state.ModelState;
import dev.subspan.engine.state.MovementState;
import dev.subspan.solver.Progress;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The clusters of one stream. One thread at a time may use it.
 *
 * <p>Its answers depend on its options, the readings in order, and the points at which solves began and were adopted.
 * They do not depend on how the readings were cut into calls, or on whether it was saved and restored on the way.
 */
public interface StreamModel {

    static StreamModel create(ModelOptions options) {
        return Models.create(options);
    }

    /**
     * Goes on from a saved state.
     *
     * @throws IllegalArgumentException if the options contradict the state; the message says how
     */
    static StreamModel restore(ModelState state, ModelOptions options) {
        return Models.restore(state, options);
    }

    /**
     * Starts a new stream with another model's regimes, under their ids and names, so that it answers from its first sample.
     * Nothing of that model's past comes along. Regimes born later get ids from the next thousand up.
     *
     * @throws IllegalArgumentException if the template has no regimes of samples, or the options contradict it
     */
    static StreamModel fromTemplate(ModelState template, ModelOptions options) {
        return Models.restore(
                Template.newStream(template).with(template.movement() == null ? null : MovementState.NONE), options);
    }

    /**
     * A model whose regimes are the given clusters of some samples, under the same numbers.
     *
     * @param clusters each sample's cluster, or -1 to leave it out
     * @throws IllegalArgumentException if the samples make no model; the message says why
     */
    static StreamModel fromClusters(List<Sample> samples, int[] clusters, ModelOptions options) {
        return Clustered.model(samples, clusters, options);
    }

    /** Answers each reading, in order, from the readings before it, and learns from it unless frozen. */
    List<Answer> accept(List<? extends Reading> readings);

    /** Answers without learning or changing anything. */
    Answer score(Reading reading);

    /**
     * Turns the stream's samples, in order, into those that the model learns from, as {@link HealthySamples} and {@link Backtest}
     * need them. Each call starts with no past. Only the movement preset changes them.
     */
    default UnaryOperator<Sample> newDerivation() {
        return UnaryOperator.identity();
    }

    /** The events since the last call. */
    List<Event> drainEvents();

    /**
     * The segments whose start or end has been settled since the last call, in order: each comes once when it starts,
     * and once when it ends. Track points, and samples with no time order, have none.
     */
    default List<Segment> drainSegments() {
        return List.of();
    }

    /**
     * Hands each later reading's settled answer to the listener, in order, at most {@link ModelOptions#settle} samples after its
     * first. Returns false, and does nothing, if this kind of model has none.
     */
    default boolean onSettled(Consumer<Answer> listener) {
        return false;
    }

    /** Settles every sample now and ends the open segment, as at the end of a file. */
    default void settleAll() {}

    /** How many more readings can come, at least, before a full solve is due; 0 when one is due now. */
    int readingsUntilSolve();

    /** Takes a snapshot for a full solve, due or not, and schedules the next. The solve may be dropped. */
    Solve beginSolve();

    /** Takes over what a solve found, where that beats the standing clusters. Readings may have come meanwhile. */
    void adopt(Solve.Result result);

    /** Like {@link #accept}, but runs each full solve on this thread as it falls due. */
    default List<Answer> acceptAndSolve(List<? extends Reading> readings) {
        List<Answer> answers = new ArrayList<>(readings.size());
        while (answers.size() < readings.size()) {
            int count = Math.min(readings.size() - answers.size(), Math.max(1, readingsUntilSolve()));
            answers.addAll(accept(readings.subList(answers.size(), answers.size() + count)));
            if (readingsUntilSolve() == 0) {
                adopt(beginSolve().run(Progress.NONE));
            }
        }
        return answers;
    }

    /**
     * Stretches the gaps between its routine solves by a factor from 1 to 2, which is saved with it. Streams that begin
     * together are not solved together if each has another.
     */
    default void stagger(double factor) {}

    /**
     * Like {@link #accept}, with the same answers, but an early solve that falls due at the last reading is left {@linkplain
     * #pendingSolve pending}. Whatever next changes the model, or takes its {@link #state}, first finishes that solve.
     */
    default List<Answer> acceptLeavingSolve(List<? extends Reading> readings) {
        return accept(readings);
    }

    /** The early solve that is left, if any. Any thread may run it, or none. */
    default @Nullable PendingSolve pendingSolve() {
        return null;
    }

    /** Adopts the pending solve, if there is one. It runs here unless another thread has begun it. */
    default void finishSolve() {}

    /** Names a cluster; an empty name removes it. Returns false if there is no such cluster. */
    boolean name(int cluster, String name);

    /**
     * Says that the samples from one time to another, both included, are the regime of this name. Stretches with one name
     * are one regime from then on, and those with different names are never joined. Returns the regime's id.
     *
     * @throws IllegalArgumentException if the model's window holds no sample from then; the message says so
     */
    default int teach(String name, long from, long to) {
        throw new IllegalArgumentException("only a stream of samples can be taught");
    }

    /** Like {@link #teach}, for the latest samples. Returns -1, and teaches nothing, while the stream warms up. */
    default int teachLatest(String name, int samples) {
        throw new IllegalArgumentException("only a stream of samples can be taught");
    }

    /**
     * Makes one regime of several. The first keeps its id, and takes another's name if it has none. The others go on learning
     * by themselves under that id, so {@link Editing#alias} can part them again.
     *
     * @throws IllegalArgumentException if there are fewer than two, or one does not exist
     */
    default void merge(List<Integer> clusters) {
        throw new IllegalArgumentException("only the regimes of a stream of samples can be merged");
    }

    /** What a user can change and change back. Null for tracked points, which can only be named. */
    default @Nullable Editing editing() {
        return null;
    }

    /**
     * Takes the stream as it has been so far for healthy, in place of any earlier baseline, or ends that. With a baseline,
     * answers carry a {@link Answer#departure}.
     *
     * @throws IllegalArgumentException if the stream has too few samples for one; the message says so
     */
    default void baseline(boolean on) {
        if (on) {
            throw new IllegalArgumentException("only a stream of samples can have a baseline");
        }
    }

    /** The baseline, and how the stream stands against it. Track points have none. */
    default Optional<HealthMonitor> health() {
        return Optional.empty();
    }

    default boolean hasBaseline() {
        return health().map(HealthMonitor::hasBaseline).orElse(false);
    }

    /** True from a {@code DEPARTED} event until the next {@code RECOVERED}, or a change of baseline. */
    default boolean hasDeparted() {
        return health().map(HealthMonitor::hasDeparted).orElse(false);
    }

    /**
     * Looks for regimes at this level of detail from now on, whatever the options say. The next solve splits or merges.
     *
     * @throws IllegalArgumentException if this kind of model has one level only
     */
    default void detail(Detail detail) {
        throw new IllegalArgumentException("only a stream of samples has levels of detail");
    }

    default Detail detail() {
        return Detail.NORMAL;
    }

    /** Whether {@link Detail#FINE} would find regimes that take turns. It costs a solve, and changes nothing. */
    default boolean hidesFinerRegimes() {
        return false;
    }

    /** How many later samples a settled answer now waits for: {@link ModelOptions#settle}, or more to see a shortest visit end. */
    default int settleDelay() {
        return 0;
    }

    /** A frozen model answers, but learns nothing and asks for no solve. */
    void freeze(boolean frozen);

    /** Forgets all clusters, names and channels. Later clusters get ids that this stream has never used. */
    void reset();

    /** The id that the next cluster will get. */
    int nextId();

    /** Makes sure that no later cluster gets an id below this one. */
    void reserveIds(int nextId);

    ModelView view();

    /** A few figures of the {@link #view}, at far less cost. */
    default Outline outline() {
        ModelView view = view();
        int live = (int)
                view.clusters().stream().filter(cluster -> !cluster.retired()).count();
        return new Outline(view.samples(), live, view.frozen());
    }

    /** The clusters are those that are not retired. */
    record Outline(long samples, int clusters, boolean frozen) {}

    /** A copy of everything that the model knows. */
    ModelState state();

    /** A smaller copy without the kept samples: restored, it answers like this model does. */
    ModelState stateWithoutSamples();

    /** A far smaller copy of a model of samples, with its regimes alone: restored, it keeps their ids, but has no window. */
    default ModelState stateOfRegimes() {
        return BareRegimes.of(stateWithoutSamples());
    }
}
