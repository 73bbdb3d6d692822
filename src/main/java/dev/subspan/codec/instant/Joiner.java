package dev.subspan.codec.instant;

import dev.subspan.codec.record.Piece;
import dev.subspan.codec.text.BadInput;
import dev.subspan.config.InputSettings;
import dev.subspan.config.Settings;
import dev.subspan.engine.Sample;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Joins one stream's readings into instants. An instant closes at the first reading that lies past its width or, unless
 * the width was set, that repeats one of its channels at a later time. A reading for a closed instant is late: it gets
 * no answer of its own, and is its channel's value from then on unless a newer one has come.
 */
public final class Joiner {

    private static final int MOST_WAITING = 200_000;
    private static final int MOST_TAGS = 10_000;

    /** A closed instant, at the time of its first reading, and its last reading. */
    public record Joined(Sample sample, TagValue last) {}

    /**
     * All that a joiner knows.
     *
     * @param held each channel's latest reading, in the channels' order
     * @param opened when the open instant began, or NaN
     * @param last the open instant's latest reading
     * @param newest the latest time that has come
     */
    public record State(
            Pace pace,
            List<TagValue> held,
            double opened,
            @Nullable TagValue last,
            double newest,
            List<TagValue> waiting) {}

    private final int maxChannels;
    private final Map<String, Integer> places = new HashMap<>();
    private final List<TagValue> held = new ArrayList<>();
    private final NavigableMap<Double, List<TagValue>> waiting = new TreeMap<>();
    private Pace pace;
    private List<String> channels = List.of();
    private int waitingCount;
    private double opened;
    private double newest;
    private @Nullable TagValue last;
    private long late;
    private long replaced;

    /** The channels that are known beforehand come first, and are missing until they report. */
    public Joiner(Pace pace, Collection<String> known, int maxChannels) {
        this(
                new State(
                        pace,
                        known.stream()
                                .limit(maxChannels)
                                .map(channel -> new TagValue(Double.NEGATIVE_INFINITY, channel, Double.NaN, null, 0))
                                .toList(),
                        Double.NaN,
                        null,
                        Double.NEGATIVE_INFINITY,
                        List.of()),
                maxChannels);
    }

    public Joiner(State state, int maxChannels) {
        this.maxChannels = maxChannels;
        pace = state.pace;
        opened = state.opened;
        last = state.last;
        newest = state.newest;
        state.held.forEach(this::admit);
        state.waiting.forEach(this::enqueue);
    }

    /** How many channels a joined stream may have. */
    public static int mostTags(Settings settings) {
        return settings.isSet(InputSettings.MAX_CHANNELS) ? settings.get(InputSettings.MAX_CHANNELS) : MOST_TAGS;
    }

    public Pace pace() {
        return pace;
    }

    public void setPace(Pace learned) {
        pace = learned;
    }

    public int channels() {
        return held.size();
    }

    public double newest() {
        return newest;
    }

    /** Whether a reading has yet to be part of an answer. */
    public boolean isOpen() {
        return last != null || waitingCount > 0;
    }

    /** How far a reading lies before the latest instant, or 0 if it does not, or only repeats its channel's last. */
    public double behind(TagValue reading) {
        Integer place = places.get(reading.channel());
        boolean news = place != null && held.get(place).time() != reading.time();
        return news && isBeforeLatest(reading) ? opened - reading.time() : 0;
    }

    public State state() {
        List<TagValue> queued = waiting.values().stream().flatMap(List::stream).toList();
        return new State(pace, List.copyOf(held), opened, last, newest, queued);
    }

    /** Throws {@link BadInput} at too many channels, or too many readings that wait. */
    public void add(TagValue reading, Consumer<Joined> out) {
        checkRoom(reading);
        newest = Math.max(newest, reading.time());
        if (pace.grace() == 0 && waitingCount == 0) {
            take(reading, out);
            return;
        }
        enqueue(reading);
        release(newest - pace.grace(), out);
    }

    /** Keeps a reading for {@link #release}. Past so many, the earliest are joined. */
    public void gather(TagValue reading, int most, Consumer<Joined> out) {
        checkRoom(reading);
        newest = Math.max(newest, reading.time());
        enqueue(reading);
        if (waitingCount > most) {
            release(waiting.firstKey(), out);
        }
    }

    /** A live source need not wait for its next scan once each channel has reported. */
    public void closeIfComplete(Consumer<Joined> out) {
        int place = pace.isGrid() ? -1 : held.size();
        while (place > 0 && held.get(place - 1).time() >= opened) {
            place--;
        }
        if (place == 0) {
            close(out);
        }
    }

    /** Closes all that is open, and takes the next reading's time as the present. The channels keep their values. */
    public void rewind(Consumer<Joined> out) {
        finish(out);
        opened = Double.NaN;
        newest = Double.NEGATIVE_INFINITY;
        held.replaceAll(reading -> new TagValue(Double.NEGATIVE_INFINITY, reading.channel(), reading.value(), null, 0));
    }

    /** Makes each channel missing until it reports again. */
    public void expire() {
        held.replaceAll(reading -> new TagValue(reading.time(), reading.channel(), Double.NaN, null, 0));
    }

    /** Closes all that is open, as at the end of a file. */
    public void finish(Consumer<Joined> out) {
        release(Double.POSITIVE_INFINITY, out);
        close(out);
    }

    /** How many readings this object was given after their instant had closed. */
    public long late() {
        return late;
    }

    /** How many readings gave way to another value of their channel for the very same time. */
    public long replaced() {
        return replaced;
    }

    private boolean isBeforeLatest(TagValue reading) {
        return pace.parts(/* opened= */ reading.time(), /* time= */ opened);
    }

    private void enqueue(TagValue reading) {
        if (waitingCount == MOST_WAITING) {
            throw new BadInput("more than " + MOST_WAITING + " readings wait for earlier ones;"
                    + " give them in the order of their times, or as a file, which is sorted first");
        }
        waitingCount++;
        waiting.computeIfAbsent(reading.time(), time -> new ArrayList<>(2)).add(reading);
    }

    /** Joins the readings that wait, up to a time. */
    public void release(double upTo, Consumer<Joined> out) {
        while (!waiting.isEmpty() && waiting.firstKey() <= upTo) {
            List<TagValue> readings = waiting.pollFirstEntry().getValue();
            waitingCount -= readings.size();
            readings.forEach(reading -> take(reading, out));
        }
    }

    private void take(TagValue reading, Consumer<Joined> out) {
        Integer place = places.get(reading.channel());
        if (place == null) {
            return;
        }
        double before = held.get(place).time();
        boolean again = !pace.isGrid() && before >= opened && reading.time() > before;
        boolean next = Double.isNaN(opened) || again || pace.parts(opened, reading.time());
        if (next) {
            close(out);
            opened = reading.time();
        }
        if (next || (last != null && !isBeforeLatest(reading))) {
            last = reading;
        } else if (reading.time() != before) {
            late++;
        }
        if (reading.time() >= before) {
            replaced += reading.time() == before
                            && Double.compare(reading.value(), held.get(place).value()) != 0
                    ? 1
                    : 0;
            held.set(place, reading);
        }
    }

    /** A tag becomes a channel with its first number. One too many is refused before anything has changed. */
    private void checkRoom(TagValue reading) {
        if (Double.isNaN(reading.value()) || places.containsKey(reading.channel())) {
            return;
        } else if (held.size() >= maxChannels) {
            throw new BadInput("more than " + maxChannels + " tags in one stream;"
                    + " pick some with --columns, part them with --stream-column, or set input.max-channels");
        }
        admit(new TagValue(Double.NEGATIVE_INFINITY, reading.channel(), Double.NaN, null, 0));
    }

    private void admit(TagValue reading) {
        places.put(reading.channel(), held.size());
        held.add(reading);
    }

    private void close(Consumer<Joined> out) {
        TagValue ending = last;
        if (ending == null) {
            return;
        }
        last = null;
        if (channels.size() != held.size()) {
            channels = held.stream().map(TagValue::channel).toList();
        }
        double[] values = new double[held.size()];
        boolean any = false;
        for (int i = 0; i < values.length; i++) {
            TagValue reading = held.get(i);
            values[i] = opened - reading.time() > pace.hold() ? Double.NaN : reading.value();
            any |= !Double.isNaN(values[i]);
        }
        if (any) {
            Long time = opened >= Piece.EPOCH_FROM ? Long.valueOf((long) opened) : null;
            out.accept(new Joined(new Sample(null, time, channels, values), ending));
        }
    }
}
