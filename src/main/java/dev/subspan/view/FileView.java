package dev.subspan.view;

import dev.subspan.engine.Answer;
import dev.subspan.engine.ModelView;
import dev.subspan.engine.Sample;
import dev.subspan.engine.TrackPoint;
import dev.subspan.linalg.Matrix;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Describes a solved file in the terms of a stream, so that one page draws both. */
final class FileView {

    private static final int LEADING_CHANNELS = 4;
    private static final int BLAMED_CHANNELS = 3;
    private static final int MOST_TRACKS = 3000;

    private final SolvedFile file;
    private final Matrix data;
    private final Moments[] overall;
    private final Moments[][] byCluster;
    private final long[] sizes;

    FileView(SolvedFile file) {
        this.file = file;
        data = file.data();
        int clusters = IntStream.of(file.clusters()).max().orElse(-1) + 1;
        overall = moments();
        byCluster = Stream.generate(this::moments).limit(clusters).toArray(Moments[][]::new);
        sizes = new long[clusters];
        for (int row = 0; row < data.columns(); row++) {
            int cluster = file.clusters()[row];
            sizes[cluster]++;
            for (int i = 0; i < data.rows(); i++) {
                overall[i].add(data.get(i, row));
                byCluster[cluster][i].add(data.get(i, row));
            }
        }
    }

    ModelView model() {
        List<ModelView.Cluster> clusters = IntStream.range(0, sizes.length)
                .filter(id -> sizes[id] > 0)
                .mapToObj(this::cluster)
                .toList();
        return new ModelView(1, data.columns(), false, file.channels(), List.of(), clusters, file.summary());
    }

    History history() {
        Recorder recorder = Recorder.whole();
        Trails trails = new Trails(MOST_TRACKS, Math.max(1, data.rows() / 2));
        for (int row = 0; row < data.columns(); row++) {
            double[] values = data.column(row);
            int cluster = file.clusters()[row];
            double score = file.scores()[row];
            Answer answer = Answer.scored(cluster, score, 1, null, score > 1 ? blame(values, cluster) : List.of());
            recorder.record(new Sample(null, null, file.channels(), values), answer);
            for (int frame = 0; file.trajectories() && frame < values.length / 2; frame++) {
                String track = "row " + row;
                trails.add(new TrackPoint(null, null, frame, track, values[2 * frame], values[2 * frame + 1]), answer);
            }
        }
        History rows = recorder.snapshot();
        return new History(
                rows.timeline(),
                rows.projection(),
                trails.tracks(),
                rows.outliers(),
                List.of(),
                List.of(),
                file.trajectories() ? null : rows.course(),
                null);
    }

    private Moments[] moments() {
        return Stream.generate(Moments::new).limit(data.rows()).toArray(Moments[]::new);
    }

    private ModelView.Cluster cluster(int id) {
        Moments[] own = byCluster[id];
        List<ModelView.LeadingChannel> channels = new ArrayList<>();
        for (int i = 0; i < own.length; i++) {
            double deviation = overall[i].deviation();
            if (deviation > 0) {
                double offset = (own[i].mean() - overall[i].mean()) / deviation;
                channels.add(
                        new ModelView.LeadingChannel(file.channels().get(i), offset, own[i].deviation() / deviation));
            }
        }
        List<ModelView.LeadingChannel> leading = channels.stream()
                .sorted(Comparator.comparingDouble(c -> -Math.hypot(c.offset(), c.spread() - 1)))
                .limit(LEADING_CHANNELS)
                .toList();
        double[] mean = Stream.of(own).mapToDouble(Moments::mean).toArray();
        int dimension = id < file.dimensions().length ? file.dimensions()[id] : 0;
        return new ModelView.Cluster(id, null, false, sizes[id], dimension, mean, leading);
    }

    /** The channels that lie most deviations from the cluster's mean. */
    private List<String> blame(double[] values, int cluster) {
        Moments[] own = byCluster[cluster];
        return IntStream.range(0, values.length)
                .filter(i -> Double.isFinite(values[i]) && own[i].deviation() > 0)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> -Math.abs(values[i] - own[i].mean()) / own[i].deviation()))
                .limit(BLAMED_CHANNELS)
                .map(file.channels()::get)
                .toList();
    }
}
