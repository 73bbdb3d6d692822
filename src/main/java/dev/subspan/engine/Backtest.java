package dev.subspan.engine;

import dev.subspan.engine.HealthOptions.Sensitivity;
import dev.subspan.engine.health.Alarm;
import dev.subspan.engine.health.Followers;
import dev.subspan.engine.state.MonitorState;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Runs a stream's past through a baseline, to show how often each sensitivity would have raised the alarm. */
public final class Backtest {
    private static final int MOST_PERIODS = 100;

    private final Followers followers;
    private final List<Trial> trials;
    private long samples;

    /**
     * What one sensitivity would have done.
     *
     * @param share of the samples, those above 1
     * @param periods those of the latest alarms
     */
    public record Level(Sensitivity sensitivity, int alarms, double share, List<Period> periods) {}

    /** From the start of a departure to its recovery, which is null while it lasts. */
    public record Period(@Nullable Long from, @Nullable Long to) {}

    private static final class Trial {
        private final Sensitivity sensitivity;
        private final Alarm alarm;
        private final List<Period> periods = new ArrayList<>();
        private int alarms;
        private long departing;

        Trial(Sensitivity sensitivity, HealthOptions options) {
            this.sensitivity = sensitivity;
            alarm = new Alarm(MonitorState.Alarm.QUIET, options);
        }

        void note(double departure, int place, @Nullable Long time) {
            departing += departure > 1 ? 1 : 0;
            if (!alarm.note(departure, place, time)) {
                return;
            }
            if (alarm.isRaised()) {
                alarms++;
                periods.add(new Period(alarm.since(), null));
                periods.subList(0, Math.max(0, periods.size() - MOST_PERIODS)).clear();
            } else {
                periods.set(periods.size() - 1, new Period(alarm.since(), time));
            }
        }
    }

    /** The options say how long a departure must last. */
    public Backtest(Baseline baseline, HealthOptions options) {
        followers = new Followers(baseline.parts(), baseline.state().regimes());
        trials = Arrays.stream(Sensitivity.values())
                .map(each -> new Trial(each, options))
                .toList();
    }

    public void follow(Sample sample) {
        double departure = HealthySamples.isSound(sample) ? followers.follow(sample) : Double.NaN;
        if (!Double.isNaN(departure)) {
            samples++;
            trials.forEach(
                    trial -> trial.note(departure / trial.sensitivity.limit(), followers.place(), sample.timestamp()));
        }
    }

    public long samples() {
        return samples;
    }

    /** From low to high. */
    public List<Level> levels() {
        return trials.stream()
                .map(trial -> new Level(
                        trial.sensitivity,
                        trial.alarms,
                        trial.departing / (double) Math.max(1, samples),
                        List.copyOf(trial.periods)))
                .toList();
    }
}
