package dev.subspan.engine.tracking;

import dev.subspan.engine.ModelOptions;
import dev.subspan.engine.Solve;
import dev.subspan.linalg.Matrix;
import dev.subspan.solver.Method;
import dev.subspan.solver.Preset;
import dev.subspan.solver.Progress;
import dev.subspan.solver.Solver;
import dev.subspan.solver.SolverOptions;
import dev.subspan.solver.motion.Motions;
import dev.subspan.solver.partition.Partitions;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * A snapshot of the trajectories, to be segmented afresh while the standing groups defend their place.
 *
 * @param standing each track's group, if all have one
 */
record Regrouping(List<String> names, Matrix trajectories, int @Nullable [] standing, ModelOptions options, Stamp stamp)
        implements Solve {

    /** The most tracks that are searched between two frames. A full solve, which nobody waits for, takes more. */
    private static final int QUICK_SAMPLE = 256;

    /** The model as it was at the snapshot. */
    record Stamp(long epoch, long age, long version) {}

    /** The tracks' names, part by part. */
    record Found(List<List<String>> parts, Stamp stamp, Solve.Summary summary) implements Solve.Result {}

    static Regrouping of(Tracks tracks, int span, ModelOptions options, Stamp stamp) {
        List<Track> judged = tracks.seen(Tracks.telling(span), span);
        int[] standing = judged.stream().mapToInt(track -> track.nearest).toArray();
        return new Regrouping(
                judged.stream().map(track -> track.name).toList(),
                Track.trajectories(judged, span),
                Arrays.stream(standing).allMatch(id -> id != Track.NO_GROUP) ? standing : null,
                options,
                stamp);
    }

    Found runQuickly() {
        return search(null, QUICK_SAMPLE, Method.AUTO, Progress.NONE);
    }

    @Override
    public Found run(Progress progress) {
        int sample =
                Math.min(options.window(), Motions.Options.of(options.k(), 0).sample());
        boolean named = options.method() != Method.AUTO && names.size() > Math.max(1, options.k());
        return search(named ? propose(progress) : null, sample, options.method(), progress);
    }

    private int[] propose(Progress progress) {
        Matrix input = options.method() == Method.ILRR
                ? trajectories
                : Motions.segment(trajectories, options.k(), options.seed(), progress)
                        .completed();
        double[][] rows = new double[names.size()][];
        Arrays.setAll(rows, input::column);
        SolverOptions named = SolverOptions.defaults(Preset.TRACKING)
                .withMethod(options.method())
                .withK(options.k())
                .withSeed(options.seed());
        return Solver.solve(rows, named, progress).labels();
    }

    private Found search(int @Nullable [] proposal, int sample, Method method, Progress progress) {
        Motions.Options limits = new Motions.Options(
                options.k(),
                options.maxClusters(),
                Math.max(sample, Math.max(QUICK_SAMPLE, 10 * options.k())),
                options.seed() + stamp.age());
        Motions.Result result = Motions.revise(trajectories, standing, proposal, limits, progress);
        List<List<String>> parts = Arrays.stream(Partitions.members(result.labels()))
                .map(members -> Arrays.stream(members).mapToObj(names::get).toList())
                .toList();
        String name = method.name().toLowerCase(Locale.ROOT);
        return new Found(parts, stamp, new Solve.Summary(name, names.size(), parts.size(), result.steps(), true));
    }
}
