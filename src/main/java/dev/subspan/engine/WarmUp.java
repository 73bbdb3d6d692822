package dev.subspan.engine;

import dev.subspan.engine.state.SensorState;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A stream's first samples. They settle its channels by majority, so that one bad first record decides nothing. */
final class WarmUp {

    static final int LENGTH = 50;

    private @Nullable Camp leader;
    private @Nullable Camp rival;

    /** Samples that agree on a layout. */
    record Camp(ChannelLayout layout, List<double[]> rows) {

        /** Rows from before a field first appeared are missing that field. */
        List<double[]> fullRows() {
            return rows.stream().map(this::padded).toList();
        }

        private double[] padded(double[] row) {
            double[] full = Arrays.copyOf(row, layout.width());
            Arrays.fill(full, row.length, full.length, Double.NaN);
            return full;
        }

        private void add(Sample sample) {
            layout.widen(sample);
            layout.note(sample);
            rows.add(layout.row(sample));
        }
    }

    WarmUp(List<SensorState.Camp> camps) {
        List<Camp> restored = camps.stream()
                .map(camp -> new Camp(new ChannelLayout(camp.layout()), new ArrayList<>(camp.rows())))
                .toList();
        leader = restored.isEmpty() ? null : restored.get(0);
        rival = restored.size() < 2 ? null : restored.get(1);
    }

    List<SensorState.Camp> state() {
        List<SensorState.Camp> camps = new ArrayList<>();
        for (Camp camp : Arrays.asList(leader, rival)) {
            if (camp != null) {
                camps.add(new SensorState.Camp(camp.layout().state(), List.copyOf(camp.rows())));
            }
        }
        return camps;
    }

    /** Keeps the sample. Returns why it is refused, or null: a layout is refused only once it is outvoted. */
    @Nullable
    String offer(Sample sample) {
        Camp first = leader == null ? new Camp(new ChannelLayout(sample), new ArrayList<>()) : leader;
        leader = first;
        String misfit = first.layout().misfit(sample);
        if (misfit == null) {
            first.add(sample);
            return null;
        }
        Camp second = rival == null || rival.layout().misfit(sample) != null
                ? new Camp(new ChannelLayout(sample), new ArrayList<>())
                : rival;
        second.add(sample);
        boolean outvoted = second.rows().size() < first.rows().size();
        leader = outvoted ? first : second;
        rival = outvoted ? second : first;
        return outvoted ? misfit : null;
    }

    /** The winning samples, once there are enough for a first model. */
    @Nullable
    Camp settled() {
        return leader != null && leader.rows().size() >= LENGTH ? leader : null;
    }
}
