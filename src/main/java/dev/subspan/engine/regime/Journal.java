package dev.subspan.engine.regime;

import dev.subspan.engine.Detail;
import dev.subspan.engine.Deviation;
import dev.subspan.engine.Event;
import dev.subspan.engine.Sample;
import dev.subspan.engine.state.DynamicsState;
import dev.subspan.engine.state.SensorState;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** A stream's counters and events. They outlive a reset, so that no id or version is ever used twice. */
public final class Journal {

    /** Stands for a time that a sample does not have. */
    public static final long NO_TIME = Long.MIN_VALUE;

    private final List<Event> events = new ArrayList<>();
    private long position;
    private long version;
    private int nextId;
    private long time;
    private @Nullable Detail detail;
    private Aliases aliases;
    private double stagger;

    /** Goes on from a saved model; one of format 1 has no more than its sensor state. */
    public Journal(SensorState state, @Nullable DynamicsState more) {
        position = state.position();
        version = state.version();
        nextId = state.nextId();
        detail = more == null || more.detail() == null ? null : Detail.valueOf(more.detail());
        time = more == null || more.time() == null ? NO_TIME : more.time();
        aliases = more == null || more.aliases() == null ? Aliases.NONE : new Aliases(more.aliases());
        stagger = more == null || more.stagger() == null ? 1 : more.stagger();
        for (SensorState.Change change : state.events()) {
            DynamicsState.Cause cause = more == null
                    ? new DynamicsState.Cause(null, List.of())
                    : more.causes().get(events.size());
            List<Deviation> channels = cause.channels().stream()
                    .map(c -> new Deviation(c.name(), c.expected(), c.actual()))
                    .toList();
            events.add(new Event(
                    Event.Type.valueOf(change.type()),
                    change.clusters(),
                    change.position(),
                    change.version(),
                    change.detail(),
                    cause.sampleTime(),
                    channels));
        }
    }

    public List<DynamicsState.Cause> causeStates() {
        return events.stream()
                .map(e -> new DynamicsState.Cause(
                        e.sampleTime(),
                        e.channels().stream()
                                .map(c -> new DynamicsState.Deviation(c.name(), c.expected(), c.actual()))
                                .toList()))
                .toList();
    }

    public static long timeOf(Sample sample) {
        Long time = sample.timestamp();
        return time == null ? NO_TIME : time;
    }

    /** That of the latest sample. */
    public @Nullable Long time() {
        return time == NO_TIME ? null : time;
    }

    public void advance(int samples, long lastTime) {
        position += samples;
        time = lastTime;
    }

    public void announce(Event.Type type, List<Integer> regimes, String detail) {
        announce(type, regimes, detail, List.of());
    }

    /** Ids are given as users know them. A merged regime does not retire or return with one of its parts. */
    public void announce(Event.Type type, List<Integer> regimes, String detail, List<Deviation> channels) {
        boolean ofPresence = type == Event.Type.RETIRED || type == Event.Type.RETURNED;
        if (type == Event.Type.MERGED) {
            aliases = aliases.absorbing(regimes.get(0), regimes.get(1));
            add(type, regimes, detail, channels);
        } else if (!ofPresence || regimes.size() > 1 || !aliases.involves(regimes.get(0))) {
            add(type, regimes.stream().map(aliases::of).distinct().toList(), detail, channels);
        }
    }

    public Aliases aliases() {
        return aliases;
    }

    /** Announces which of the given regimes lose their ids by it, and which get them back. */
    public void alias(Aliases next, List<Integer> regimes) {
        for (int id : regimes) {
            if (aliases.of(id) == id && next.of(id) != id) {
                add(Event.Type.MERGED, List.of(next.of(id), id), "a user merged them", List.of());
            } else if (aliases.of(id) != id && next.of(id) == id) {
                add(Event.Type.SPLIT, List.of(aliases.of(id), id), "a merge was undone", List.of());
            }
        }
        aliases = next;
    }

    private void add(Event.Type type, List<Integer> regimes, String detail, List<Deviation> channels) {
        events.add(new Event(type, List.copyOf(regimes), position, ++version, detail, time(), channels));
    }

    public List<SensorState.Change> eventStates() {
        return events.stream()
                .map(e -> new SensorState.Change(e.type().name(), e.clusters(), e.position(), e.model(), e.detail()))
                .toList();
    }

    public void choose(Detail level) {
        detail = level;
    }

    /** The level of detail that a user chose for this stream, or else the given one. */
    public Detail detailOr(Detail usual) {
        return detail == null ? usual : detail;
    }

    public @Nullable String chosenDetail() {
        return detail == null ? null : detail.name();
    }

    public void stagger(double factor) {
        if (!(factor >= 1 && factor <= 2)) {
            throw new IllegalArgumentException("a stagger must be from 1 to 2, not " + factor);
        }
        stagger = factor;
    }

    /** The factor on the gaps between routine solves. */
    public double stagger() {
        return stagger;
    }

    public @Nullable Double chosenStagger() {
        return stagger == 1 ? null : stagger;
    }

    public long position() {
        return position;
    }

    public long version() {
        return version;
    }

    public void changed() {
        version++;
    }

    public int nextId() {
        return nextId;
    }

    public int takeId() {
        return nextId++;
    }

    public void reserveIds(int next) {
        nextId = Math.max(nextId, next);
    }

    public List<Event> drain() {
        List<Event> drained = List.copyOf(events);
        events.clear();
        return drained;
    }

    /** Randomness that depends on the seed and the position alone, so that there is no generator to save. */
    public SplittableRandom random(long seed) {
        return new SplittableRandom(new SplittableRandom(seed).nextLong() + position).split();
    }
}
