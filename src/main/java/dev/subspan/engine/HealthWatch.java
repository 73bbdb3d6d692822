package dev.subspan.engine;

import dev.subspan.engine.HealthOptions.Sensitivity;
import dev.subspan.engine.health.Alarm;
import dev.subspan.engine.health.Followers;
import dev.subspan.engine.state.BaselineState;
import dev.subspan.engine.state.MonitorState;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Follows samples against a baseline, with no model. One that has followed a stream's past can be {@linkplain HealthMonitor#set
 * given to its model}, which then knows at once how the stream stands. One thread at a time may use it.
 */
public final class HealthWatch {
    /** The pace is that of about so many of the latest samples. */
    private static final double PACE_SAMPLES = 4096;

    private final Baseline baseline;
    private final Followers followers;
    private final double limit;
    private final Alarm alarm;
    private double departure;
    private List<Deviation> blamed = List.of();
    private MonitorState.Pace pace = MonitorState.Pace.UNKNOWN;

    public HealthWatch(Baseline baseline, HealthOptions options) {
        this(baseline, options, null);
    }

    HealthWatch(Baseline baseline, HealthOptions options, MonitorState.@Nullable Watch state) {
        this.baseline = baseline;
        followers = new Followers(baseline.parts(), baseline.state().regimes());
        Sensitivity sensitivity = Objects.requireNonNullElse(baseline.sensitivity(), options.sensitivity());
        limit = sensitivity.limit();
        alarm = new Alarm(state == null ? MonitorState.Alarm.QUIET : state.alarm(), options);
        if (state != null) {
            followers.recall(state.memories(), state.part());
            departure = state.departure();
            blamed = deviations(state.blamed());
            pace = state.pace();
        }
    }

    /** Takes the next sample, and returns its departure: NaN for one that a model would refuse, or that has none of the channels. */
    public double follow(Sample sample) {
        return HealthySamples.isSound(sample) ? followSound(sample) : Double.NaN;
    }

    public HealthStatus status() {
        boolean departed = alarm.isRaised();
        return new HealthStatus(
                departure,
                departed,
                departed ? alarm.since() : null,
                departed || departure > 1 ? blamed : List.of(),
                followers.trend(limit, pace.millis() / pace.samples(), departed || departure > 1));
    }

    double followSound(Sample sample) {
        double found = followers.follow(sample) / limit;
        if (Double.isNaN(found)) {
            return found;
        }
        departure = found;
        Long time = sample.timestamp();
        if (time != null) {
            Long last = pace.time();
            double kept = 1 - 1 / PACE_SAMPLES;
            pace = last == null || time < last
                    ? new MonitorState.Pace(time, pace.millis(), pace.samples())
                    : new MonitorState.Pace(time, kept * pace.millis() + (time - last), kept * pace.samples() + 1);
        }
        if (departure > 1) {
            blamed = followers.channels();
        }
        if (alarm.note(departure, followers.place(), time) && !alarm.isRaised()) {
            blamed = followers.levels(blamed.stream().map(Deviation::name).toList());
        }
        return departure;
    }

    Baseline baseline() {
        return baseline;
    }

    /** As it is stored: one of format 2 holds its own memory of the latest samples. */
    BaselineState baselineState() {
        BaselineState state = baseline.state();
        return new BaselineState(
                state.parts(), followers.regimes(), state.ranges(), state.setAt(), state.sensitivity(), state.fleet());
    }

    double departure() {
        return departure;
    }

    Alarm alarm() {
        return alarm;
    }

    /** What the latest departing sample was blamed on; after a recovery, those channels as they then were. */
    List<Deviation> blamed() {
        return blamed;
    }

    MonitorState.Watch state() {
        return new MonitorState.Watch(
                followers.memories(), followers.nearest(), departure, alarm.state(), channels(blamed), pace);
    }

    static List<MonitorState.Channel> channels(List<Deviation> deviations) {
        return deviations.stream()
                .map(each -> new MonitorState.Channel(
                        each.name(),
                        each.expected(),
                        each.actual(),
                        each.measure().name()))
                .toList();
    }

    static List<Deviation> deviations(List<MonitorState.Channel> channels) {
        return channels.stream()
                .map(each -> new Deviation(
                        each.name(), each.expected(), each.actual(), Deviation.Measure.valueOf(each.measure())))
                .toList();
    }
}
