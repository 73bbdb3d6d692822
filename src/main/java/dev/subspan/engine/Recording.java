package dev.subspan.engine;

import dev.subspan.engine.movement.MovementModel;
import dev.subspan.solver.Preset;
import dev.subspan.solver.partition.Quantiles;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * The regimes of a recording that is already whole, found with its time order and with all of it in view.
 *
 * @param answers one for each sample
 * @param model goes on from the recording's end, with its regimes and their ids
 */
public record Recording(List<Answer> answers, List<Segment> segments, StreamModel model) {

    public static Recording segment(List<Sample> samples, ModelOptions options) {
        return options.preset() == Preset.MOVEMENT
                ? MovementModel.segment(samples, quantities -> ofSamples(quantities, options))
                : ofSamples(samples, options);
    }

    private static Recording ofSamples(List<Sample> samples, ModelOptions options) {
        SensorModel model = new SensorModel(inSamples(options, samples));
        List<Answer> answers = model.acceptWhole(samples);
        return new Recording(answers, model.drainSegments(), model);
    }

    /** The model of a recording knows no times, so a shortest visit in time is turned into samples first. */
    private static ModelOptions inSamples(ModelOptions options, List<Sample> samples) {
        if (options.shortest().millis() == 0) {
            return options;
        }
        long[] times = samples.stream()
                .map(Sample::timestamp)
                .filter(Objects::nonNull)
                .mapToLong(Long::longValue)
                .toArray();
        double[] steps = IntStream.range(1, times.length)
                .mapToDouble(i -> times[i] - times[i - 1])
                .toArray();
        double usual = steps.length == 0 ? Double.NaN : Quantiles.median(steps);
        return options.withShortest(new Shortest(options.shortest().inSamples(usual), 0));
    }
}
