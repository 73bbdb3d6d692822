package dev.subspan.engine.state;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A stream's baseline, and how the stream stands against it.
 *
 * @param watch null if no sample has been followed yet
 * @param events those that have not been handed out yet
 */
public record MonitorState(
        @Nullable BaselineState baseline, @Nullable Watch watch, List<Change> events) {

    public static final MonitorState NONE = new MonitorState(null, null, List.of());

    /**
     * What the latest samples have left behind.
     *
     * @param memories for each part of the baseline, the arrays of its gauges
     * @param part the one that the latest sample was nearest to
     * @param blamed what the latest departing sample was blamed on
     */
    public record Watch(
            List<List<double[]>> memories, int part, double departure, Alarm alarm, List<Channel> blamed, Pace pace) {}

    /**
     * Whether a departure has been announced.
     *
     * @param evidence for the opposite, in samples
     * @param since when the departure began
     * @param places the components of the baseline in which it showed
     */
    public record Alarm(
            boolean raised, double evidence, @Nullable Long since, List<Integer> places) {
        public static final Alarm QUIET = new Alarm(false, 0, null, List.of());
    }

    /** The latest time, and a fading sum and count of the milliseconds between samples. */
    public record Pace(@Nullable Long time, double millis, double samples) {
        public static final Pace UNKNOWN = new Pace(null, 0, 0);
    }

    public record Channel(String name, double expected, double actual, String measure) {}

    public record Change(
            SensorState.Change event,
            @Nullable Long sampleTime,
            List<Channel> channels,
            @Nullable Long since) {}

    /** What a model of an earlier format holds. */
    public static MonitorState migrated(ModelState model) {
        HealthState stored = model.dynamics() == null ? null : model.dynamics().health();
        SensorState.Learned learned =
                model.sensors() == null ? null : model.sensors().learned();
        if (stored == null || learned == null) {
            return NONE;
        }
        var baseline = new BaselineState(
                List.of(), new BaselineState.OfRegimes(stored, learned.layout()), List.of(), null, null, null);
        HealthState.Alarm old = stored.alarm();
        Alarm alarm = old.raised()
                ? new Alarm(true, 0, null, old.suspect() < 0 ? List.of() : List.of(old.suspect()))
                : Alarm.QUIET;
        return new MonitorState(
                baseline, new Watch(List.of(), 0, stored.departure(), alarm, List.of(), Pace.UNKNOWN), List.of());
    }
}
