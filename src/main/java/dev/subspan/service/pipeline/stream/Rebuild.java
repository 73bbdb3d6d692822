package dev.subspan.service.pipeline.stream;

import dev.subspan.engine.Reading;
import dev.subspan.engine.Sample;
import dev.subspan.engine.Solve;
import dev.subspan.engine.StreamModel;
import dev.subspan.kafka.Summary;
import dev.subspan.service.pipeline.partition.OwnedPartition;
import dev.subspan.solver.Progress;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A new stream's model, made again from its first sample up to its {@link LightCheckpoint}. Any one thread may feed it. */
public final class Rebuild {
    private static final Logger LOG = LoggerFactory.getLogger(Rebuild.class);

    final String name;
    final OwnedPartition home;
    final StreamModel model;
    final Footprint footprint;
    final Beginning beginning = new Beginning();

    private final Beginning.State saved;
    private final Summary summary;
    private @Nullable Solve begun;
    private int steps;
    private long samples;
    private boolean failed;

    Rebuild(String name, OwnedPartition home, StreamModel empty, Beginning.State saved, Summary summary) {
        this.name = name;
        footprint = new Footprint(name, 0);
        this.home = home;
        this.saved = saved;
        this.summary = summary;
        model = empty;
        beginning.read(saved.offset());
    }

    /** It takes the stream's records from this offset on. */
    public long from() {
        return saved.offset();
    }

    /** And those before this one. */
    public long to() {
        return summary.offset();
    }

    public void feed(List<Reading> readings) {
        try {
            for (int fed = 0; !failed && takeSteps() > samples && fed < readings.size(); ) {
                int count = (int) Math.min(readings.size() - fed, nextStop() - samples);
                model.accept(readings.subList(fed, fed + count));
                samples = model.outline().samples();
                fed += count;
            }
        } catch (RuntimeException e) {
            LOG.warn("a model failed while it was made again", e);
            failed = true;
        }
        beginning.note(model.drainEvents());
        model.drainSegments();
        int width = !readings.isEmpty() && readings.get(0) instanceof Sample first ? first.values().length : 0;
        if (footprint.grow(readings.size(), width)) {
            footprint.count(model);
        }
    }

    boolean isComplete() {
        return samples == summary.samples();
    }

    /** Whether the same ids came and went at the same samples. Other settings, releases or processors may lead elsewhere. */
    boolean isFaithful() {
        return !failed && isComplete() && beginning.state().equals(saved) && model.nextId() == summary.nextId();
    }

    /** Takes those that are due, and returns where it must stop next. */
    private long takeSteps() {
        for (; steps < saved.steps().size() && nextStop() == samples; steps++) {
            Beginning.Step step = saved.steps().get(steps);
            if (step.adopts()) {
                model.adopt(Objects.requireNonNull(begun).run(Progress.NONE));
            }
            begun = step.adopts() ? null : model.beginSolve();
            beginning.took(step);
        }
        return nextStop();
    }

    private long nextStop() {
        return steps < saved.steps().size() ? saved.steps().get(steps).position() : summary.samples();
    }
}
