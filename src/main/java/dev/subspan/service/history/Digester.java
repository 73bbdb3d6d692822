package dev.subspan.service.history;

import dev.subspan.engine.Answer;
import dev.subspan.engine.Event;
import dev.subspan.engine.Reading;
import dev.subspan.engine.Sample;
import dev.subspan.engine.StreamModel;
import dev.subspan.view.Extremes;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Sums up one stream's samples into {@link Digest}s, on its pipeline's thread. */
public final class Digester {

    /** Blocks end at multiples of this position, so that a replay finds the borders that were written. */
    private static final int BLOCK_SAMPLES = 256;

    /** The longest that a sample waits for its digest. */
    static final long WAIT_MILLIS = 60_000;

    private final StreamModel model;
    private final List<Digest.Block> full = new ArrayList<>();
    private @Nullable List<Digest.Name> names;
    private Digest.@Nullable Lesson lesson;
    private boolean changed;
    private long writtenAt;

    private @Nullable Open open;
    private boolean fresh;
    private long heard;
    private int cluster = -1;
    private long since;
    private double departure = Double.NaN;

    public Digester(StreamModel model) {
        this.model = model;
    }

    /** The offset is that of the reading's batch in the home partition, or -1. */
    public void add(long position, Reading reading, Answer answer, long offset) {
        Long given = reading.timestamp();
        long time = given == null ? System.currentTimeMillis() : given;
        Open block = open == null ? new Open(position) : open;
        block.add(reading, answer, time, offset);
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
            } else if (event.type() == Event.Type.MERGED) {
                names = null;
            }
        }
    }

    /** A user has changed the model, perhaps its names or its baseline. */
    public void changed() {
        names = null;
        changed = true;
    }

    public void taught(Digest.Lesson given) {
        lesson = given;
    }

    /** Hands over the full blocks, and the open one too if it has waited long enough, or if all are wanted. */
    public void drain(boolean all, long now, Consumer<Digest> out) {
        if (open != null && (all || changed || now - writtenAt >= WAIT_MILLIS)) {
            close();
        }
        if (full.isEmpty() && !changed) {
            return;
        }
        List<Digest.Name> current = names();
        full.forEach(block -> out.accept(new Digest(current, model.hasBaseline(), block, null)));
        if (changed) {
            out.accept(new Digest(current, model.hasBaseline(), null, lesson));
        }
        writtenAt = changed ? 0 : now;
        full.clear();
        changed = false;
        lesson = null;
    }

    public List<Digest.Name> names() {
        if (names == null) {
            names = model.view().clusters().stream()
                    .filter(each -> each.name() != null)
                    .map(each -> new Digest.Name(each.id(), Objects.requireNonNull(each.name())))
                    .toList();
        }
        return names;
    }

    private void close() {
        long at = fresh ? System.currentTimeMillis() : heard;
        var latest = new Digest.Latest(at, cluster, since, departure, model.hasDeparted());
        full.add(Objects.requireNonNull(open).block(latest));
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
