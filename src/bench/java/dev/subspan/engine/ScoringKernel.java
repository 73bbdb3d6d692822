package dev.subspan.engine;

import dev.subspan.SharedData;
import dev.subspan.engine.assign.Scorer;
import dev.subspan.engine.channel.ChannelScales;
import dev.subspan.engine.regime.Shape;
import dev.subspan.engine.regime.Subspace;
import dev.subspan.linalg.Backend;
import dev.subspan.linalg.FloatMatrix;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** Samples a second through a block's scoring against the activities' model, and through its matrix product alone. */
@State(Scope.Thread)
@Fork(1)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 5, time = 1)
@OutputTimeUnit(TimeUnit.SECONDS)
@OperationsPerInvocation(Scorer.BLOCK)
public class ScoringKernel {

    @Param({"OPENBLAS", "OJALGO"})
    public Backend backend;

    private Scorer scorer;
    private double[][] rows;
    private FloatMatrix stacked;
    private float[] block;
    private float[] products;

    @Setup
    public void learn() {
        SharedData.Labelled data = SharedData.load("activities_p1.csv.gz");
        var learned =
                Run.of(Streams.inBouts(data, 250, 1)).model().state().sensors().learned();
        List<Subspace> subspaces = learned.clusters().stream()
                .map(regime -> new Subspace(Shape.of(regime.moments())))
                .toList();
        int width = learned.unit().length;
        scorer = new Scorer(subspaces);
        rows = new ChannelScales(learned.centre(), learned.unit())
                .standardize(Arrays.asList(data.rows()).subList(0, Scorer.BLOCK));
        int height = subspaces.stream()
                .mapToInt(subspace -> 1 + subspace.dimension())
                .sum();
        stacked = new FloatMatrix(width + 1, height, noise((width + 1) * height));
        block = noise(Scorer.BLOCK * (width + 1));
        products = new float[Scorer.BLOCK * height];
        backend.use();
    }

    @Benchmark
    public Object scoring() {
        return scorer.fits(rows, 0);
    }

    @Benchmark
    public float[] product() {
        stacked.premultiply(block, products);
        return products;
    }

    private static float[] noise(int count) {
        Random random = new Random(1);
        float[] values = new float[count];
        for (int i = 0; i < count; i++) {
            values[i] = (float) random.nextGaussian();
        }
        return values;
    }
}
