package dev.subspan.engine;

import dev.subspan.engine.regime.Regime;
import dev.subspan.engine.segment.Segments;
import dev.subspan.engine.state.DynamicsState;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Takes each sample's regime from the recent hops once its time is up, for the segments and for whoever awaits settled answers. */
final class Settler {
    private static final long NO_POSITION = -1;

    private final Segments segments;
    private final Deque<First> waiting = new ArrayDeque<>();
    private @Nullable Consumer<Answer> listener;
    private long position;

    /** @param row null where the answer came before the warm-up's end */
    private record First(long position, Answer answer, double @Nullable [] row) {}

    Settler(DynamicsState.Settling state, long position) {
        segments = new Segments(state, position);
        this.position = position;
    }

    Segments segments() {
        return segments;
    }

    void listen(@Nullable Consumer<Answer> newListener) {
        listener = newListener;
    }

    void await(Answer first, double @Nullable [] row, long time) {
        segments.await(time);
        if (listener != null) {
            waiting.add(new First(position, first, row));
        }
        position++;
    }

    /** Keeps the place of an answer to a reading that was no sample of the stream, and returns it. */
    Answer pass(Answer refusal) {
        if (listener != null) {
            waiting.add(new First(NO_POSITION, refusal, null));
            handRefusals(listener);
        }
        return refusal;
    }

    void settleUpTo(long end, @Nullable Learner learner) {
        int shortest = learner == null ? 0 : learner.recent().shortestAsked();
        for (long next = segments.settled(); next < end; next++) {
            // Smoothing may move a change that has been settled already, which must leave no scrap of a visit behind.
            int held = segments.openWithFewerThan(shortest);
            Regime young = learner == null || held < 0 ? null : learner.roster().find(held);
            Regime regime = young != null || learner == null ? young : learner.regimeAt(next);
            segments.settle(learner != null && learner.isOrdered() ? regime : null);
            if (listener != null && !waiting.isEmpty() && waiting.element().position() == next) {
                First first = waiting.remove();
                listener.accept(learner == null || regime == null ? first.answer() : revised(first, regime, learner));
                handRefusals(listener);
            }
        }
    }

    private static Answer revised(First first, Regime regime, Learner learner) {
        Answer answer = first.answer();
        double[] row = first.row() == null ? learner.recent().rowAt(first.position()) : first.row();
        if (row == null || (answer.cluster() == regime.id() && Objects.equals(answer.name(), regime.name()))) {
            return answer;
        }
        return learner.assigner().answer(regime, row).withDeparture(answer.departure());
    }

    private void handRefusals(Consumer<Answer> to) {
        while (!waiting.isEmpty() && waiting.element().position() == NO_POSITION) {
            to.accept(waiting.remove().answer());
        }
    }
}
