package dev.subspan.engine.channel;

import dev.subspan.engine.Sample;
import dev.subspan.engine.state.SensorState;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A stream's first samples. They settle its channels by majority, so that one bad first record decides nothing. */
public final class WarmUp {

    public static final int LENGTH = 50;

    private @Nullable Candidate leader;
    private @Nullable Candidate rival;

    /** Samples that agree on a layout. */
    public record Candidate(ChannelLayout layout, List<double[]> rows) {

        /** Rows from before a field first appeared are missing that field. */
        public List<double[]> fullRows() {
            return rows.stream()
                    .map(row -> Rows.padded(row, layout.width(), Double.NaN))
                    .toList();
        }

        private void add(Sample sample) {
            layout.widen(sample);
            layout.note(sample);
            rows.add(layout.row(sample));
        }
    }

    public WarmUp(List<SensorState.Camp> candidates) {
        List<Candidate> restored = candidates.stream()
                .map(candidate ->
                        new Candidate(new ChannelLayout(candidate.layout()), new ArrayList<>(candidate.rows())))
                .toList();
        leader = restored.isEmpty() ? null : restored.get(0);
        rival = restored.size() < 2 ? null : restored.get(1);
    }

    /** How many samples of a saved stream wait for the end of its warm-up. */
    public static int waiting(List<SensorState.Camp> candidates) {
        return candidates.isEmpty() ? 0 : candidates.get(0).rows().size();
    }

    public List<SensorState.Camp> state() {
        List<SensorState.Camp> candidates = new ArrayList<>();
        for (Candidate candidate : Arrays.asList(leader, rival)) {
            if (candidate != null) {
                candidates.add(new SensorState.Camp(candidate.layout().state(), List.copyOf(candidate.rows())));
            }
        }
        return candidates;
    }

    /** Keeps the sample. Returns why it is refused, or null: a layout is refused only once it is outvoted. */
    @Nullable
    public String offer(Sample sample) {
        Candidate first = leader == null ? new Candidate(new ChannelLayout(sample), new ArrayList<>()) : leader;
        leader = first;
        String mismatch = first.layout().mismatch(sample);
        if (mismatch == null) {
            first.add(sample);
            return null;
        }
        Candidate second = rival == null || rival.layout().mismatch(sample) != null
                ? new Candidate(new ChannelLayout(sample), new ArrayList<>())
                : rival;
        second.add(sample);
        boolean outvoted = second.rows().size() < first.rows().size();
        leader = outvoted ? first : second;
        rival = outvoted ? second : first;
        return outvoted ? mismatch : null;
    }

    /** The winning samples, once there are enough for a first model. */
    @Nullable
    public Candidate settled() {
        return leader != null && leader.rows().size() >= LENGTH ? leader : null;
    }

    /** The winning samples of all these, however many or few they are. */
    public static @Nullable Candidate of(Stream<Sample> samples) {
        WarmUp all = new WarmUp(List.of());
        samples.forEachOrdered(all::offer);
        return all.leader;
    }
}
