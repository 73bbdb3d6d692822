package dev.subspan.view;

import dev.subspan.engine.Sample;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.TreeMap;

/** Gathers a {@link Signal} of bounded size. */
public final class Sketch {

    private static final double HIGHEST_SCORE = 1e9;

    private final int most;
    private final Thinner departure;
    private TreeMap<Long, Signal.Outliers> outliers = new TreeMap<>();
    private int shift;

    /** Of each kind of thing, it keeps at most so many. */
    public Sketch(int most) {
        this.most = most;
        departure = new Thinner(most);
    }

    /** Passes over NaN. */
    public void departure(long time, double value) {
        if (!Double.isNaN(value)) {
            departure.add(time, Sample.of(Math.min(value, HIGHEST_SCORE)));
        }
    }

    public void outliers(long time, long count, double score, List<String> blame) {
        outliers.merge(
                time >> shift, new Signal.Outliers(time, count, Math.min(score, HIGHEST_SCORE), blame), Sketch::worse);
        while (outliers.size() > most) {
            TreeMap<Long, Signal.Outliers> wider = new TreeMap<>();
            outliers.forEach((key, each) -> wider.merge(key >> 1, each, Sketch::worse));
            outliers = wider;
            shift++;
        }
    }

    public Signal with(Thinner values, List<Signal.Mark> events, List<Signal.Lesson> taught) {
        List<Long> times = departure.times();
        List<Signal.Level> levels = new ArrayList<>();
        for (Thinner.Channel only : departure.channels()) {
            for (int i = 0; i < times.size(); i++) {
                levels.add(new Signal.Level(
                        times.get(i), Objects.requireNonNull(only.max().get(i))));
            }
        }
        return new Signal(
                values.isThinned(),
                values.times(),
                values.channels(),
                levels,
                List.copyOf(outliers.values()),
                events,
                taught);
    }

    private static Signal.Outliers worse(Signal.Outliers one, Signal.Outliers other) {
        Signal.Outliers worst = other.score() > one.score() ? other : one;
        return new Signal.Outliers(worst.time(), one.count() + other.count(), worst.score(), worst.blame());
    }
}
