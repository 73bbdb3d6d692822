package dev.subspan.service.share;

import dev.subspan.codec.state.Cbor;
import dev.subspan.codec.state.ModelFile;
import dev.subspan.codec.state.ModelFileException;
import dev.subspan.engine.Answer;
import dev.subspan.engine.ModelOptions;
import dev.subspan.engine.Reading;
import dev.subspan.engine.Sample;
import dev.subspan.engine.StreamModel;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Answers a stream whose model another pipeline keeps. Times are in milliseconds.
 *
 * <p>Through a backlog it could answer a whole new regime as outliers before the keeper had heard of it. So after some
 * readings that its copy cannot place, it waits until the keeper has learned from them. Each wait that brings no new
 * cluster doubles that allowance, so a stream that is full of outliers is not slowed for long.
 */
public final class Follower {

    private static final int LEAST_ALLOWANCE = 128;
    private static final int MOST_ALLOWANCE = 1 << 16;
    private static final int RUN_LENGTH = 256;
    private static final int RUN_AGE = 200;
    private static final int WAIT = 2000;
    private static final int WAIT_FOR_FIRST_COPY = 30_000;
    private static final int ASK_AGAIN = 500;

    /** Readings that the copy can place are forwarded up to this rate, since the keeper has one core for them all. */
    private static final int PLACED_PER_SECOND = 20_000;

    private final String stream;
    private final int home;
    private final Exchange exchange;
    private final ModelOptions options;
    private final List<Reading> run = new ArrayList<>();

    private byte @Nullable [] published;
    private @Nullable StreamModel copy;
    private @Nullable String refusal;
    private int nextId;

    private long ticket;
    private long askedAt;
    private long waitUntil;
    private int allowance = LEAST_ALLOWANCE;
    private int unplaced;

    private int runValues;
    private boolean runHasUnplaced;
    private long runBegan;
    private long second;
    private int placedThisSecond;
    private long usedAt;

    public Follower(String stream, int home, Exchange exchange, ModelOptions options, long now) {
        this.stream = stream;
        this.home = home;
        this.exchange = exchange;
        this.options = options;
        usedAt = now;
        ask(now, exchange.directory().model(stream) == null ? WAIT_FOR_FIRST_COPY : WAIT);
    }

    public long usedAt() {
        return usedAt;
    }

    /** False while it waits for the keeper. */
    public boolean isReady(long now) {
        usedAt = now;
        byte[] latest = exchange.directory().model(stream);
        if (latest != null && latest != published) {
            published = latest;
            take(latest);
        }
        if (ticket != 0 && now >= waitUntil) {
            endWait();
        } else if (ticket != 0 && now - askedAt >= ASK_AGAIN) {
            askedAt = now;
            forward(now);
        }
        return ticket == 0;
    }

    public List<Answer> answer(List<Reading> readings, long now) {
        List<Answer> answers = copy == null
                ? Collections.nCopies(
                        readings.size(), refusal == null ? Answer.warming(0) : Answer.rejected(0, refusal))
                : copy.accept(readings);
        for (int i = 0; i < readings.size(); i++) {
            Answer.Status status = answers.get(i).status();
            if (status != Answer.Status.REJECTED) {
                collect(readings.get(i), status != Answer.Status.ASSIGNED, now);
            }
        }
        if (unplaced >= allowance) {
            ask(now, WAIT);
        }
        return answers;
    }

    /** Forwards a run that has waited long enough for more. */
    public void flush(long now) {
        if (!run.isEmpty() && now - runBegan >= RUN_AGE) {
            forward(now);
        }
    }

    private void collect(Reading reading, boolean isUnplaced, long now) {
        int values = reading instanceof Sample sample ? sample.values().length : 4;
        if (run.size() == RUN_LENGTH || (!run.isEmpty() && runValues + values > exchange.maxRunValues())) {
            forward(now);
        }
        runBegan = run.isEmpty() ? now : runBegan;
        run.add(reading);
        runValues += values;
        runHasUnplaced |= isUnplaced;
        unplaced += isUnplaced ? 1 : 0;
    }

    private void ask(long now, int patience) {
        ticket = UUID.randomUUID().getLeastSignificantBits() | 1;
        askedAt = now;
        waitUntil = now + patience;
        forward(now);
    }

    private void forward(long now) {
        if (now / 1000 != second) {
            second = now / 1000;
            placedThisSecond = 0;
        }
        placedThisSecond += runHasUnplaced ? 0 : run.size();
        if (ticket != 0 || runHasUnplaced || placedThisSecond <= PLACED_PER_SECOND) {
            exchange.forward(home, Run.of(stream, ticket, run));
        }
        run.clear();
        runValues = 0;
        runHasUnplaced = false;
    }

    private void take(byte[] bytes) {
        try {
            Publication publication = Cbor.decode(bytes, 0, Publication.class);
            if (publication.tickets().contains(ticket)) {
                endWait();
            }
            refusal = publication.stopped();
            copy = refusal == null ? StreamModel.restore(ModelFile.decode(publication.model()), options) : null;
        } catch (IOException | ModelFileException | IllegalArgumentException e) {
            // An earlier copy goes on answering, as it must while a group is being upgraded.
            refusal = "this instance cannot use the stream's shared model: " + e.getMessage();
        }
        if (copy != null) {
            copy.freeze(true);
            allowance = copy.nextId() == nextId ? allowance : LEAST_ALLOWANCE;
            nextId = copy.nextId();
        }
    }

    private void endWait() {
        allowance = unplaced == 0 ? allowance : Math.min(MOST_ALLOWANCE, 2 * allowance);
        ticket = 0;
        unplaced = 0;
    }
}
