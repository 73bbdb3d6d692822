package dev.subspan.service.pipeline.stream;

import dev.subspan.engine.StreamModel;
import dev.subspan.kafka.Directory;
import dev.subspan.service.pipeline.input.StreamNames;
import java.util.function.Function;

/** The models of new streams. Those of a fleet are staggered, so that streams which begin together are not solved together. */
final class NewModels implements Function<String, StreamModel> {
    /** So many streams' solves fit in one commit interval. Unstaggered, they are solved where {@code replay} would solve them. */
    private static final int FEW_STREAMS = 64;

    private final Function<String, StreamModel> models;
    private final Directory directory;

    NewModels(Function<String, StreamModel> models, Directory directory) {
        this.models = models;
        this.directory = directory;
    }

    @Override
    public StreamModel apply(String stream) {
        StreamModel model = models.apply(stream);
        if (directory.homes().size() > FEW_STREAMS) {
            // The dearest solves come at each doubling of a stream, and this spreads them evenly over all of it.
            model.stagger(Math.pow(2, StreamNames.share(stream)));
        }
        return model;
    }
}
