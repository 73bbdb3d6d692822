package dev.subspan.engine;

import dev.subspan.engine.channel.Member;
import dev.subspan.engine.health.PartFit;
import dev.subspan.engine.regime.Journal;
import dev.subspan.engine.state.BaselineState;
import dev.subspan.engine.state.MonitorState;
import dev.subspan.engine.state.SensorState;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Watches one stream against its baseline, and announces departures. It belongs to the stream's model, and to the thread that uses that. */
public final class HealthMonitor {
    private final Journal journal;
    private final HealthOptions options;
    private final List<Event> events = new ArrayList<>();
    private @Nullable HealthWatch watch;

    HealthMonitor(MonitorState state, HealthOptions options, Journal journal) {
        this.journal = journal;
        this.options = options;
        watch = watchOf(state);
        for (MonitorState.Change change : state.events()) {
            SensorState.Change event = change.event();
            events.add(new Event(
                    Event.Type.valueOf(event.type()),
                    event.clusters(),
                    event.position(),
                    event.version(),
                    event.detail(),
                    change.sampleTime(),
                    HealthWatch.deviations(change.channels()),
                    change.since()));
        }
    }

    public Optional<Baseline> baseline() {
        return Optional.ofNullable(watch).map(HealthWatch::baseline);
    }

    /** Takes a baseline in place of any earlier one. That ends a departure, with a {@code RECOVERED} event. */
    public void set(Baseline baseline) {
        replace(new HealthWatch(baseline, options), "it has a new baseline");
    }

    /** Takes the baseline of a watch that has followed the stream's past, and goes on from there. It announces any change that this makes. */
    public void set(HealthWatch followed) {
        replace(
                new HealthWatch(Baseline.of(followed.baselineState()), options, followed.state()),
                "it has a new baseline");
    }

    /** Gives the baseline, if there is one, a sensitivity of its own from the next sample on. */
    public void setSensitivity(HealthOptions.Sensitivity sensitivity) {
        if (watch != null) {
            watch = new HealthWatch(
                    Baseline.of(watch.baselineState()).withSensitivity(sensitivity), options, watch.state());
            journal.changed();
        }
    }

    /** Ends the baseline, and with it any departure. */
    public void clear() {
        replace(null, "it has no baseline now");
    }

    /** The baseline and the stream's standing against it, for {@link #restore}. */
    public MonitorState stored() {
        return state(false);
    }

    /** Puts an earlier baseline back, with the stream as it then stood. */
    public void restore(MonitorState state) {
        replace(
                watchOf(state),
                state.baseline() == null ? "it has no baseline now" : "it has its earlier baseline again");
    }

    public HealthOptions options() {
        return options;
    }

    public HealthStatus status() {
        return watch == null ? HealthStatus.UNWATCHED : watch.status();
    }

    public boolean hasBaseline() {
        return watch != null;
    }

    public boolean hasDeparted() {
        return watch != null && watch.alarm().isRaised();
    }

    /** That of the latest sample. */
    double departure() {
        return watch == null ? Double.NaN : watch.departure();
    }

    /** Takes the samples that a model has kept for healthy. They are in order, and need not be consecutive. */
    void takeHealthy(SensorState.Layout layout, List<Member> kept) {
        List<double[]> rows = Member.rows(kept);
        HealthySamples.requireEnough(rows.size());
        long samples = kept.get(kept.size() - 1).position() - kept.get(0).position() + 1;
        set(Baseline.of(
                PartFit.fit(layout, List.of(rows), (double) samples / rows.size(), samples),
                List.of(new BaselineState.Range(null, journal.time(), samples))));
    }

    /** Takes the sample at a position, counted from 0, and returns its answer with a departure, and with blame if it has none. */
    Answer follow(Sample sample, long position, Answer answer) {
        HealthWatch watching = watch;
        if (watching == null || answer.status() == Answer.Status.REJECTED) {
            return answer;
        }
        boolean departed = hasDeparted();
        double departure = watching.followSound(sample);
        if (departed != hasDeparted()) {
            events.add(new Event(
                    departed ? Event.Type.RECOVERED : Event.Type.DEPARTED,
                    answer.cluster() < 0 ? List.of() : List.of(answer.cluster()),
                    position + 1,
                    answer.model(),
                    departed ? "it is again as it was when healthy" : departureInWords(watching),
                    sample.timestamp(),
                    watching.blamed(),
                    watching.alarm().since()));
        }
        Answer measured = answer.withDeparture(departure);
        return departure > 1 && answer.blame().isEmpty() ? measured.blaming(watching.blamed()) : measured;
    }

    /** The model's events, with those of its health in their places among them. */
    List<Event> drainWith(List<Event> others) {
        if (events.isEmpty()) {
            return others;
        }
        List<Event> all = Stream.concat(events.stream(), others.stream())
                .sorted(Comparator.comparingLong(Event::position))
                .toList();
        events.clear();
        return all;
    }

    MonitorState state(boolean withEvents) {
        List<MonitorState.Change> changes = (withEvents ? events : List.<Event>of())
                .stream()
                        .map(event -> new MonitorState.Change(
                                new SensorState.Change(
                                        event.type().name(),
                                        event.clusters(),
                                        event.position(),
                                        event.model(),
                                        event.detail()),
                                event.sampleTime(),
                                HealthWatch.channels(event.channels()),
                                event.since()))
                        .toList();
        return watch == null
                ? new MonitorState(null, null, changes)
                : new MonitorState(watch.baselineState(), watch.state(), changes);
    }

    private @Nullable HealthWatch watchOf(MonitorState state) {
        return state.baseline() == null ? null : new HealthWatch(Baseline.of(state.baseline()), options, state.watch());
    }

    private void replace(@Nullable HealthWatch next, String why) {
        HealthWatch before = watch;
        boolean departed = hasDeparted();
        watch = next;
        journal.changed();
        if (before != null && departed && !hasDeparted()) {
            announce(Event.Type.RECOVERED, why, before);
        } else if (next != null && !departed && hasDeparted()) {
            announce(Event.Type.DEPARTED, departureInWords(next), next);
        }
    }

    private void announce(Event.Type type, String detail, HealthWatch by) {
        List<Deviation> channels = type == Event.Type.DEPARTED ? by.blamed() : List.of();
        events.add(new Event(
                type,
                List.of(),
                journal.position(),
                journal.version(),
                detail,
                journal.time(),
                channels,
                by.alarm().since()));
    }

    private static String departureInWords(HealthWatch by) {
        Trend trend = by.status().trend();
        return "it is no longer as it was when healthy" + (trend == null ? "" : "; " + trend.describe());
    }
}
