package dev.subspan.engine;

import dev.subspan.engine.channel.Rows;
import dev.subspan.engine.segment.Hop;
import dev.subspan.linalg.Matrix;
import dev.subspan.solver.Preset;
import dev.subspan.solver.recipe.Corruption;
import dev.subspan.solver.sequence.Visits;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Makes a stream's model of samples that are already clustered, by teaching it one cluster after another. */
final class Clustered {
    /** Samples are taken in runs of this length, which show how they move. It is also enough to warm up on. */
    private static final int RUN = 4 * Hop.LENGTH;

    private static final int MOST_RUNS = 12;

    private Clustered() {}

    static StreamModel model(List<Sample> samples, int[] clusters, ModelOptions options) {
        if (samples.size() != clusters.length) {
            throw new IllegalArgumentException(clusters.length + " clusters for " + samples.size() + " samples");
        }
        Map<Integer, List<Sample>> members = new TreeMap<>();
        for (int i = 0; i < clusters.length; i++) {
            if (clusters[i] >= 0 && !Arrays.stream(samples.get(i).values()).allMatch(Double::isNaN)) {
                members.computeIfAbsent(clusters[i], id -> new ArrayList<>()).add(samples.get(i));
            }
        }
        if (members.isEmpty()) {
            throw new IllegalArgumentException("no sample has a cluster");
        }
        ModelOptions roomy = options.withMaxClusters(Math.max(options.maxClusters(), members.size()));
        // Frozen, it creates no regime of its own; and with nothing settled, it keeps every taught range.
        SensorModel model = new SensorModel(roomy.withSettle(members.size() * MOST_RUNS * RUN));
        members.forEach((id, own) -> {
            List<Sample> taughtId = runs(own);
            model.reserveIds(id);
            model.accept(taughtId.subList(0, RUN));
            model.freeze(true);
            model.accept(taughtId.subList(RUN, taughtId.size()));
            if (model.teachLatest(id.toString(), taughtId.size()) != id) {
                throw new IllegalArgumentException("the samples of cluster " + id + " make no regime");
            }
        });
        members.keySet().forEach(id -> model.name(id, ""));
        model.freeze(false);
        model.settleAll();
        model.drainSegments();
        model.drainEvents();
        if (Visits.areInterleaved(Arrays.stream(clusters).filter(id -> id >= 0).toArray())) {
            model.dropTimeOrder(options.preset() == Preset.SENSORS
                    && Corruption.isIn(Matrix.ofColumns(members.values().stream()
                            .flatMap(own -> runs(own).stream())
                            .map(Sample::values)
                            .toArray(double[][]::new))));
        }
        return Models.restore(model.state(), roomy);
    }

    /** Evenly spaced runs. A cluster that is shorter than a run is repeated. */
    private static List<Sample> runs(List<Sample> own) {
        List<Sample> taughtId = new ArrayList<>();
        for (int run : Rows.spaced((own.size() + RUN - 1) / RUN, MOST_RUNS)) {
            for (int i = 0; i < RUN; i++) {
                taughtId.add(own.get((run * RUN + i) % own.size()));
            }
        }
        return taughtId;
    }
}
