package dev.subspan.engine;

import dev.subspan.engine.channel.ChannelLayout;
import dev.subspan.engine.health.Part;
import dev.subspan.engine.health.PartFit;
import dev.subspan.engine.health.RunSample;
import dev.subspan.engine.state.BaselineState;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Gathers the samples of healthy times, however many, in bounded memory, and fits a {@link Baseline} to them. */
public final class HealthySamples {
    /** Fewer samples say too little of what is usual. */
    public static final int FEWEST = 64;

    /** A model refuses larger values. */
    private static final double LARGEST = 1e150;

    private final RunSample rows = new RunSample();
    private final List<BaselineState.Range> ranges = new ArrayList<>();
    private @Nullable ChannelLayout layout;
    private @Nullable List<String> lastNames;
    private @Nullable Long from;
    private @Nullable Long to;
    private long inRange;

    /** Takes the next sample of a range. One that a model would refuse is passed over. */
    public void add(Sample sample) {
        ChannelLayout known = layout == null ? new ChannelLayout(sample) : layout;
        if (!isSound(sample) || known.mismatch(sample) != null) {
            return;
        }
        layout = known;
        if (!Objects.equals(sample.channels(), lastNames)) {
            known.widen(sample);
            known.note(sample);
            lastNames = sample.channels();
        }
        rows.add(known.row(sample));
        inRange++;
        Long time = sample.timestamp();
        if (time != null) {
            from = from == null ? time : Long.valueOf(Math.min(from, time));
            to = to == null ? time : Long.valueOf(Math.max(to, time));
        }
    }

    /** Says that the next sample does not follow the last, but starts another range. */
    public void endRange() {
        if (inRange > 0) {
            ranges.add(new BaselineState.Range(from, to, inRange));
        }
        rows.interrupt();
        from = null;
        to = null;
        inRange = 0;
    }

    public long count() {
        return inRange + ranges.stream().mapToLong(BaselineState.Range::samples).sum();
    }

    /**
     * Takes from a moment to some seconds.
     *
     * @throws IllegalArgumentException if there are too few samples; the message says so
     */
    public Baseline fit() {
        endRange();
        requireEnough(count());
        Part part = PartFit.fit(Objects.requireNonNull(layout).state(), rows.runs(), 1, count());
        return Baseline.of(part, ranges);
    }

    static void requireEnough(long samples) {
        if (samples < FEWEST) {
            throw new IllegalArgumentException("a baseline needs at least " + FEWEST
                    + " samples of the stream, and is best with some hundreds, but there "
                    + (samples == 1 ? "is 1" : "are " + samples));
        }
    }

    static boolean isSound(Sample sample) {
        double[] values = sample.values();
        return Arrays.stream(values).noneMatch(value -> Math.abs(value) > LARGEST)
                && !Arrays.stream(values).allMatch(Double::isNaN);
    }
}
