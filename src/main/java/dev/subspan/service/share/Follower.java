package dev.subspan.service.share;

import dev.subspan.codec.state.Cbor;
import dev.subspan.codec.state.ModelFile;
import dev.subspan.codec.state.ModelFileException;
import dev.subspan.codec.text.SafeText;
import dev.subspan.engine.Answer;
import dev.subspan.engine.ModelOptions;
import dev.subspan.engine.Reading;
import dev.subspan.engine.Sample;
import dev.subspan.engine.StreamModel;
import dev.subspan.service.memory.HeapSize;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Answers a stream whose model another pipeline keeps. Times are in milliseconds.
 *
 * <p>Its copy would call a whole new regime outliers before the keeper had heard of it. So when many readings come that
 * the copy cannot place, it forwards them, and answers them only once the keeper has learned from them. Each wait that
 * brings no new cluster doubles how many it takes, so a stream that is full of outliers is not slowed for long.
 */
public final class Follower {

    private static final Logger LOG = LoggerFactory.getLogger(Follower.class);
    private static final int LEAST_ALLOWANCE = 32;
    private static final int MOST_ALLOWANCE = 1 << 16;
    private static final int RUN_LENGTH = 256;
    private static final int RUN_AGE = 200;

    /** A keeper answers as soon as it has learned, so only one that is gone or far behind is waited out. */
    private static final int WAIT = 10_000;

    private static final int WAIT_FOR_FIRST_COPY = 30_000;
    private static final int ASK_AGAIN = 500;

    /** Each reading that is placed makes up for this much of one that is not, so scattered outliers cause no wait. */
    private static final double PLACED_CREDIT = 0.25;

    /** Readings that the copy can place are forwarded up to this rate, since the keeper has one core for them all. */
    private static final int PLACED_PER_SECOND = 20_000;

    private final String stream;
    private final int home;
    private final @Nullable String claim;
    private final Exchange exchange;
    private final ModelOptions options;
    private final List<Reading> run = new ArrayList<>();

    /** For each partition, how many of its next readings have been forwarded but not answered. */
    private final Map<Integer, Integer> forwarded = new HashMap<>();

    private List<Reading> scored = List.of();
    private List<Answer> scores = List.of();

    private byte @Nullable [] published;
    private @Nullable StreamModel copy;
    private @Nullable String refusal;
    private int nextId;
    private long heapBytes;

    private long ticket;
    private long askedAt;
    private long waitUntil;
    private int allowance = LEAST_ALLOWANCE;
    private double unplaced;
    private int calm;

    private int runValues;
    private boolean runHasUnplaced;
    private long runBegan;
    private long second;
    private int placedThisSecond;
    private long usedAt;
    private boolean warned;

    public Follower(String stream, int home, Exchange exchange, ModelOptions options, long now) {
        this.stream = stream;
        this.home = home;
        claim = exchange.directory().claimOf(stream);
        this.exchange = exchange;
        this.options = options;
        usedAt = now;
        ask(now, exchange.directory().model(stream) == null ? WAIT_FOR_FIRST_COPY : WAIT);
    }

    /** Whether its stream has been deleted since it began. */
    public boolean isStale() {
        return !Objects.equals(claim, exchange.directory().claimOf(stream));
    }

    public long heapBytes() {
        return heapBytes;
    }

    public long usedAt() {
        return usedAt;
    }

    /** Looks at a partition's next readings, and forwards those that it has not yet. False if they must wait. */
    public boolean isReady(List<Reading> readings, int partition, long now) {
        usedAt = now;
        if (isWaiting(now)) {
            return false;
        }
        List<Answer> answers = score(readings);
        int first = forwarded.getOrDefault(partition, 0);
        boolean wait = false;
        for (int i = first; i < readings.size(); i++) {
            Answer.Status status = answers.get(i).status();
            if (status != Answer.Status.REJECTED) {
                collect(readings.get(i), status != Answer.Status.ASSIGNED, now);
                wait |= unplaced >= allowance;
            }
        }
        forwarded.put(partition, Math.max(first, readings.size()));
        if (wait) {
            allowance = Math.min(MOST_ALLOWANCE, 2 * allowance);
            unplaced = 0;
            ask(now, nextId == 0 ? WAIT_FOR_FIRST_COPY : WAIT);
        } else {
            scored = readings;
            scores = answers;
        }
        return !wait;
    }

    /** For readings that were ready, or the first of them. */
    @SuppressWarnings("ReferenceEquality")
    public List<Answer> answer(List<Reading> readings, int partition) {
        List<Answer> answers = readings == scored ? scores : score(readings);
        scored = List.of();
        scores = List.of();
        forwarded.computeIfPresent(partition, (key, ahead) -> ahead > readings.size() ? ahead - readings.size() : null);
        return answers;
    }

    /** Forwards a run that has waited long enough for more. */
    public void flush(long now) {
        if (!run.isEmpty() && now - runBegan >= RUN_AGE) {
            forward(now);
        }
    }

    private boolean isWaiting(long now) {
        byte[] latest = exchange.directory().model(stream);
        if (latest != null && latest != published) {
            published = latest;
            take(latest, now);
        }
        if (now >= waitUntil) {
            ticket = 0;
        } else if (ticket != 0 && now - askedAt >= ASK_AGAIN) {
            askedAt = now;
            forward(now);
        }
        return ticket != 0;
    }

    private List<Answer> score(List<Reading> readings) {
        if (copy != null) {
            return copy.accept(readings);
        }
        return Collections.nCopies(readings.size(), refusal == null ? Answer.warming(0) : Answer.rejected(0, refusal));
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
        unplaced = Math.max(0, unplaced + (isUnplaced ? 1 : -PLACED_CREDIT));
        if (unplaced == 0 && ++calm % RUN_LENGTH == 0) {
            allowance = Math.max(LEAST_ALLOWANCE, allowance / 2);
        }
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

    private void take(byte[] bytes, long now) {
        try {
            Publication publication = Cbor.decode(bytes, 0, Publication.class);
            if (publication.tickets().contains(ticket)) {
                ticket = 0;
            }
            refusal = publication.stopped();
            if (publication.isWithdrawn()) {
                copy = null;
                ask(now, WAIT_FOR_FIRST_COPY);
                return;
            }
            copy = refusal == null ? StreamModel.restore(ModelFile.decode(publication.model()), options) : null;
        } catch (IOException | ModelFileException | IllegalArgumentException e) {
            // An earlier copy goes on answering, as it must while a group is being upgraded.
            refusal = "this instance cannot use the stream's shared model: " + e.getMessage();
            if (!warned) {
                warned = true;
                LOG.warn("for stream {}, {}", SafeText.quoted(stream), refusal);
            }
        }
        if (copy != null) {
            copy.freeze(true);
            heapBytes = HeapSize.of(copy, Set.of());
            allowance = copy.nextId() == nextId ? allowance : LEAST_ALLOWANCE;
            nextId = copy.nextId();
        }
    }
}
