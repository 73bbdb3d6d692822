package dev.subspan.engine;

import java.util.List;

/**
 * The regimes of a recording that is already whole, found with its time order and with all of it in view.
 *
 * @param answers one for each sample
 * @param model goes on from the recording's end, with its regimes and their ids
 */
public record Recording(List<Answer> answers, List<Segment> segments, StreamModel model) {

    public static Recording segment(List<Sample> samples, ModelOptions options) {
        SensorModel model = new SensorModel(options);
        List<Answer> answers = model.acceptWhole(samples);
        return new Recording(answers, model.drainSegments(), model);
    }
}
