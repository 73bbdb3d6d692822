package dev.subspan.service.pipeline.stream;

import dev.subspan.engine.Answer;
import dev.subspan.engine.Reading;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Some readings on their way through one stream's model. It touches nothing but that stream, so any thread may run it. */
public final class Learning implements Runnable {
    final ActiveStream stream;
    final boolean replay;

    private final List<Reading> readings;
    private final long offset;
    private final long now;
    private List<Answer> answers = List.of();
    private @Nullable RuntimeException failure;

    Learning(ActiveStream stream, List<Reading> readings, long offset, boolean replay, long now) {
        this.stream = stream;
        this.readings = readings;
        this.offset = offset;
        this.replay = replay;
        this.now = now;
    }

    @Override
    public void run() {
        try {
            answers = stream.accept(stream.input.mapper.filter(readings), offset, now);
        } catch (RuntimeException e) {
            failure = e;
        }
    }

    List<Answer> answers() {
        return answers;
    }

    @Nullable
    RuntimeException failure() {
        return failure;
    }
}
