package dev.subspan.engine;

import dev.subspan.engine.channel.ChannelLayout;
import dev.subspan.engine.health.Baseline;
import dev.subspan.engine.regime.Journal;
import dev.subspan.engine.state.DynamicsState;
import dev.subspan.engine.state.MonitorState;
import dev.subspan.engine.state.SensorState;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Watches one stream against its baseline. It belongs to the stream's model, and to the thread that uses that. */
public final class HealthMonitor {
    private final Journal journal;
    private final HealthOptions options;
    private @Nullable Watched watched;

    private record Watched(Baseline baseline, ChannelLayout layout) {}

    HealthMonitor(MonitorState state, HealthOptions options, Journal journal) {
        this.journal = journal;
        this.options = options;
        load(state);
    }

    /** The baseline as it stands, for {@link #restore}. */
    public MonitorState stored() {
        return state(false);
    }

    /** Puts an earlier baseline back. */
    public void restore(MonitorState state) {
        load(state);
        journal.changed();
    }

    private void load(MonitorState state) {
        MonitorState.OfRegimes stored = state.regimes();
        watched = stored == null
                ? null
                : new Watched(new Baseline(stored.baseline()), new ChannelLayout(stored.layout()));
    }

    public HealthStatus status() {
        return watched == null
                ? HealthStatus.UNWATCHED
                : new HealthStatus(
                        watched.baseline().departure(), watched.baseline().hasDeparted(), null, List.of(), null);
    }

    public HealthOptions options() {
        return options;
    }

    public boolean hasBaseline() {
        return watched != null;
    }

    public boolean hasDeparted() {
        return status().departed();
    }

    double departure() {
        return status().departure();
    }

    public void clear() {
        watched = null;
        journal.changed();
    }

    void takeHealthy(SensorState.Layout layout, DynamicsState.@Nullable Learned kept) {
        watched = new Watched(Baseline.of(kept, layout.width()), new ChannelLayout(layout));
        journal.changed();
    }

    /** Takes the sample at a position, counted from 0, and returns its answer with a departure. */
    Answer follow(Sample sample, long position, Answer answer) {
        if (watched == null || watched.layout().misfit(sample) != null) {
            return answer;
        }
        Answer measured = watched.baseline().follow(watched.layout().row(sample), answer, watched.layout());
        if ((position + 1) % 16 == 0) {
            watched.baseline().endHop(journal, answer.cluster(), watched.layout());
        }
        return measured;
    }

    /** The model's events, with those of its health in their places among them. */
    List<Event> drainWith(List<Event> others) {
        return new ArrayList<>(others);
    }

    MonitorState state(boolean withEvents) {
        return watched == null
                ? MonitorState.NONE
                : new MonitorState(new MonitorState.OfRegimes(
                        watched.baseline().state(), watched.layout().state()));
    }
}
