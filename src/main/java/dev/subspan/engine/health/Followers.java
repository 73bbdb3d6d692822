package dev.subspan.engine.health;

import dev.subspan.engine.Deviation;
import dev.subspan.engine.Sample;
import dev.subspan.engine.Trend;
import dev.subspan.engine.state.BaselineState;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Follows a stream against all the parts of a baseline. A sample's departure is the lowest that any part gives it. */
public final class Followers {
    /** More than any part has components. */
    private static final int PLACES = 100_000;

    private final List<PartFollower> parts;
    private final @Nullable RegimeBaseline regimes;
    private final List<Follower> all = new ArrayList<>();
    private int nearest;

    public Followers(List<Part> fitted, BaselineState.@Nullable OfRegimes stored) {
        parts = fitted.stream().map(PartFollower::new).toList();
        regimes = stored == null ? null : new RegimeBaseline(stored);
        if (regimes != null) {
            all.add(regimes);
        }
        all.addAll(parts);
    }

    /** Goes on from what {@link #memories} and {@link #nearest} gave. */
    public void recall(List<List<double[]>> memories, int nearestPart) {
        nearest = nearestPart;
        for (int p = 0; p < memories.size(); p++) {
            List<double[]> own = parts.get(p).memory();
            for (int i = 0; i < own.size(); i++) {
                System.arraycopy(memories.get(p).get(i), 0, own.get(i), 0, own.get(i).length);
            }
        }
    }

    public List<List<double[]>> memories() {
        return parts.stream()
                .map(part -> part.memory().stream().map(double[]::clone).toList())
                .toList();
    }

    public int nearest() {
        return nearest;
    }

    /** A baseline of format 2 holds its own memory. */
    public BaselineState.@Nullable OfRegimes regimes() {
        return regimes == null ? null : regimes.state();
    }

    /** Takes the next sample, and returns its departure at normal sensitivity, or NaN if it has none of the baseline's channels. */
    public double follow(Sample sample) {
        double least = Double.NaN;
        for (int p = 0; p < all.size(); p++) {
            double departure = all.get(p).follow(sample);
            if (departure < least || (Double.isNaN(least) && !Double.isNaN(departure))) {
                least = departure;
                nearest = p;
            }
        }
        return least;
    }

    /** Which Gaussian of which part the latest sample was measured against. */
    public int place() {
        return nearest * PLACES + all.get(nearest).place();
    }

    /** The channels that the latest departure is due to, worst first. */
    public List<Deviation> channels() {
        return all.get(nearest).channels();
    }

    /** The present levels of some channels. */
    public List<Deviation> levels(List<String> names) {
        return all.get(nearest).levels(names);
    }

    /** The limit is a multiple of the normal one, and the pace is NaN for samples with no times. */
    public @Nullable Trend trend(double limit, double millisPerSample, boolean departed) {
        return all.get(nearest) instanceof PartFollower part ? part.trend(limit, millisPerSample, departed) : null;
    }
}
