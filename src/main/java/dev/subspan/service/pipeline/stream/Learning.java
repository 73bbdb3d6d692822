package dev.subspan.service.pipeline.stream;

import dev.subspan.engine.Answer;
import dev.subspan.engine.Reading;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;

/** Some readings on their way through one stream's model. It touches nothing but that stream, so any thread may run it. */
public final class Learning implements Runnable {
    /** The readings of a large record go in so many at a time, so that its thread can be stopped. */
    private static final int SLICE = 512;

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
            List<Reading> all = stream.input.mapper.filter(readings);
            answers = all.size() <= SLICE ? stream.accept(all, offset, now) : acceptInSlices(all);
        } catch (RuntimeException e) {
            failure = e;
        }
    }

    private List<Answer> acceptInSlices(List<Reading> all) {
        List<Answer> given = new ArrayList<>(all.size());
        while (given.size() < all.size()) {
            if (Thread.currentThread().isInterrupted()) {
                throw new CancellationException();
            }
            int from = given.size();
            given.addAll(stream.accept(all.subList(from, Math.min(all.size(), from + SLICE)), offset, now));
        }
        return given;
    }

    List<Answer> answers() {
        return answers;
    }

    @Nullable
    RuntimeException failure() {
        return failure;
    }
}
