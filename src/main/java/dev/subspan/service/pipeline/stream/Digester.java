package dev.subspan.service.pipeline.stream;

import dev.subspan.engine.Answer;
import dev.subspan.engine.Event;
import dev.subspan.engine.Reading;
import dev.subspan.engine.Sample;
import dev.subspan.engine.StreamModel;
import dev.subspan.service.health.HealthDigest;
import dev.subspan.service.health.HealthDigester;
import dev.subspan.service.history.Digest;
import dev.subspan.view.Extremes;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Sums up one stream's samples into {@link Digest}s, on its pipeline's thread. */
public final class Digester {

    /** Blocks end at multiples of this position, so that a replay finds the borders that were written. */
    private static final int BLOCK_SAMPLES = 256;

    /** A step of time this many times the ones before ends a block, so that none spans a silence or a wrong date. */
    private static final int JUMP_RATIO = 8;

    private static final long SHORTEST_JUMP_MILLIS = 30_000;

    /** Samples that come in a burst, such as a backlog's last, are summed up so long after it has ended. */
    private static final long REST_MILLIS = 500;

    private record Closed(Digest.Block block, HealthDigest health) {}

    private final StreamModel model;
    private final UnaryOperator<Sample> derivation;
    private final HealthDigester health = new HealthDigester();
    private final List<Closed> full = new ArrayList<>();
    private long lastTime;
    private long lastStep;
    private long stepBefore;
    private boolean changed;
    private long writtenAt;

    /** The time of the latest sample when none was left waiting. */
    private long drainedTime;

    private @Nullable Open open;
    private boolean fresh;
    private long heard;
    private long reach = -1;
    private int cluster = -1;
    private long since;
    private double departure = Double.NaN;

    public Digester(StreamModel model) {
        this.model = model;
        derivation = model.newDerivation();
    }

    /** The offset is that of the reading's batch in the home partition, or -1. */
    public void add(long position, Reading reading, Answer answer, long offset) {
        Long given = reading.timestamp();
        long time = given == null ? System.currentTimeMillis() : given;
        long step = Math.abs(time - lastTime);
        if (open != null && step > SHORTEST_JUMP_MILLIS && step / JUMP_RATIO > Math.min(lastStep, stepBefore)) {
            close();
        }
        if (step > 0) {
            stepBefore = lastStep;
            lastStep = step;
        }
        lastTime = time;
        health.add(reading instanceof Sample sample ? derivation.apply(sample) : reading);
        Open block = open == null ? new Open(position) : open;
        block.add(reading, answer, time, offset);
        block.lastOffset = Math.max(block.lastOffset, offset < 0 ? -1 : reach);
        open = block;
        fresh = true;
        if (answer.cluster() != cluster && reading instanceof Sample) {
            cluster = answer.cluster();
            since = time;
        }
        departure = answer.departure();
        if ((position + 1) % BLOCK_SAMPLES == 0) {
            close();
        }
    }

    /** Says that the next readings are spread further than a batch's, up to this offset. */
    public void reaches(long offset) {
        reach = offset;
    }

    /** After each batch, or change, with the events that it caused. What a replay fills was written before. */
    public void note(List<Event> events, boolean replay) {
        if (replay) {
            full.clear();
        } else if (fresh) {
            heard = System.currentTimeMillis();
        }
        fresh = false;
        for (Event event : events) {
            if (event.type() == Event.Type.DEPARTED || event.type() == Event.Type.RECOVERED) {
                writtenAt = 0;
            }
        }
    }

    /** The model has changed other than by its samples, perhaps in its baseline. */
    public void changed() {
        changed = true;
    }

    /**
     * Hands over the full blocks, and the open one too if it has waited long enough, or if all are wanted. The last has
     * the tail. Returns whether there were any.
     */
    public boolean drain(boolean all, long now, Supplier<Digest.@Nullable Tail> tail, Consumer<Digest> out) {
        boolean burstEnded = open != null && now - heard >= REST_MILLIS && lastTime - drainedTime > Digest.WAIT_MILLIS;
        if (open != null && (all || changed || burstEnded || now - writtenAt >= Digest.WAIT_MILLIS)) {
            close();
        }
        if (full.isEmpty() && !changed) {
            return false;
        }
        for (int i = 0; i < full.size(); i++) {
            boolean last = !changed && i == full.size() - 1;
            out.accept(
                    new Digest(model.hasBaseline(), full.get(i).block, full.get(i).health, last ? tail.get() : null));
        }
        if (changed) {
            out.accept(new Digest(model.hasBaseline(), null, health.digest(model), tail.get()));
        }
        writtenAt = changed ? 0 : now;
        drainedTime = open == null ? lastTime : drainedTime;
        full.clear();
        changed = false;
        return true;
    }

    private void close() {
        long at = fresh ? System.currentTimeMillis() : heard;
        var latest = new Digest.Latest(at, cluster, since, departure, model.hasDeparted());
        full.add(new Closed(Objects.requireNonNull(open).block(latest), health.digest(model)));
        open = null;
    }

    private static final class Open {
        private final long position;
        private final Extremes extremes = new Extremes();
        private int samples;
        private long start = Long.MAX_VALUE;
        private long end = Long.MIN_VALUE;
        private long firstOffset = -1;
        private long lastOffset = -1;
        private double departure = Double.NaN;
        private int outliers;
        private Digest.@Nullable Outlier worst;

        Open(long position) {
            this.position = position;
        }

        void add(Reading reading, Answer answer, long time, long offset) {
            samples++;
            start = Math.min(start, time);
            end = Math.max(end, time);
            firstOffset = firstOffset < 0 ? offset : firstOffset;
            lastOffset = Math.max(lastOffset, offset);
            if (reading instanceof Sample sample) {
                extremes.add(sample);
            }
            if (Double.isNaN(departure) || answer.departure() > departure) {
                departure = answer.departure();
            }
            if (answer.status() == Answer.Status.OUTLIER) {
                outliers++;
                if (worst == null || answer.score() > worst.score()) {
                    worst = new Digest.Outlier(time, answer.score(), answer.blame());
                }
            }
        }

        Digest.Block block(Digest.Latest latest) {
            return new Digest.Block(
                    position,
                    samples,
                    start,
                    end,
                    firstOffset,
                    lastOffset,
                    extremes.channels(),
                    extremes.low(),
                    extremes.high(),
                    departure,
                    outliers,
                    worst,
                    latest);
        }
    }
}
