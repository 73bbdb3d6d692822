package dev.subspan.engine;

import dev.subspan.engine.HealthOptions.Sensitivity;
import dev.subspan.engine.channel.ChannelLayout;
import dev.subspan.engine.health.Part;
import dev.subspan.engine.state.BaselineState;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** How a stream was when healthy, as {@link HealthySamples} fits it. It never changes, so streams and threads may share it. */
public final class Baseline {
    /** Each part costs every sample as much as the first. */
    private static final int MOST_PARTS = 8;

    private final BaselineState state;
    private final List<Part> parts;

    /** The times of a range's first and last samples, if they have any. */
    public record Range(@Nullable Long from, @Nullable Long to, long samples) {}

    private Baseline(BaselineState state, List<Part> parts) {
        this.state = state;
        this.parts = parts;
    }

    public static Baseline of(BaselineState state) {
        return new Baseline(state, state.parts().stream().map(Part::new).toList());
    }

    static Baseline of(Part part, List<BaselineState.Range> ranges) {
        return new Baseline(
                new BaselineState(List.of(part.state()), null, List.copyOf(ranges), null, null, null), List.of(part));
    }

    public BaselineState state() {
        return state;
    }

    /** Empty for a baseline of format 2. */
    public List<Range> ranges() {
        return state.ranges().stream()
                .map(range -> new Range(range.from(), range.to(), range.samples()))
                .toList();
    }

    /** How many it was given; 0 for a baseline of format 2. */
    public long samples() {
        return state.parts().stream().mapToLong(BaselineState.Part::samples).sum();
    }

    /** The channels that it watches. */
    public List<String> channels() {
        return Stream.concat(
                        Stream.ofNullable(state.regimes()).map(BaselineState.OfRegimes::layout),
                        state.parts().stream().map(BaselineState.Part::layout))
                .flatMap(layout -> new ChannelLayout(layout).names().stream())
                .distinct()
                .toList();
    }

    /** The share of its own samples that depart, at normal sensitivity, when they are held out of the fit; NaN for format 2. */
    public double departingShare() {
        return state.parts().stream()
                        .mapToDouble(part -> part.departingShare() * part.samples())
                        .sum()
                / samples();
    }

    /** Whether it was fitted in one go, so that its ranges' samples would give it again. */
    public boolean isWhole() {
        return state.regimes() == null && parts.size() == 1;
    }

    public @Nullable Long setAt() {
        return state.setAt();
    }

    /** The fleet whose baseline it is, or null for a stream's own. */
    public @Nullable String fleet() {
        return state.fleet();
    }

    /** The sensitivity that was chosen for it, which beats that of the options. */
    public @Nullable Sensitivity sensitivity() {
        return state.sensitivity() == null ? null : Sensitivity.valueOf(state.sensitivity());
    }

    public Baseline withSensitivity(@Nullable Sensitivity value) {
        return new Baseline(
                new BaselineState(
                        state.parts(),
                        state.regimes(),
                        state.ranges(),
                        state.setAt(),
                        value == null ? null : value.name(),
                        state.fleet()),
                parts);
    }

    /** Notes when it was set, in epoch milliseconds, and for which fleet, if for any. */
    public Baseline withOrigin(long setAt, @Nullable String fleet) {
        return new Baseline(
                new BaselineState(state.parts(), state.regimes(), state.ranges(), setAt, state.sensitivity(), fleet),
                parts);
    }

    /**
     * A baseline by which a sample is healthy if it is so by this one or by the other. It needs none of their samples.
     *
     * @throws IllegalArgumentException if it would have too many parts
     */
    public Baseline plus(Baseline other) {
        List<Part> both = Stream.concat(parts.stream(), other.parts.stream()).toList();
        if (both.size() > MOST_PARTS || (state.regimes() != null && other.state.regimes() != null)) {
            throw new IllegalArgumentException(
                    "a baseline can join at most " + MOST_PARTS + " that were fitted apart; set a new one");
        }
        return new Baseline(
                new BaselineState(
                        both.stream().map(Part::state).toList(),
                        state.regimes() == null ? other.state.regimes() : state.regimes(),
                        Stream.concat(state.ranges().stream(), other.state.ranges().stream())
                                .toList(),
                        state.setAt(),
                        state.sensitivity(),
                        state.fleet()),
                both);
    }

    List<Part> parts() {
        return parts;
    }
}
