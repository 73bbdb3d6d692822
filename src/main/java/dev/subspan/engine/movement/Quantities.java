package dev.subspan.engine.movement;

import dev.subspan.engine.Reading;
import dev.subspan.engine.Sample;
import dev.subspan.engine.position.Position;
import dev.subspan.engine.position.PositionColumns;
import dev.subspan.engine.state.MovementState;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Turns one object's samples into ones that depend on neither place nor heading: its speed over the ground, the straightness of
 * its way, and then its other channels. Each comes of that sample and those before it.
 */
public final class Quantities {

    /** The first channels of each sample that it gives. */
    public static final List<String> NAMES = List.of("ground_speed", "straightness");

    /** Why a sample is rejected that has nothing but a position without a fix. It is a gap, and no fault of the input. */
    public static final String NO_FIX = "no fix: the position is missing, or is no place";

    private static final String NO_POSITION =
            "no position: the movement preset needs channels named lat and lon, or x and y";
    private static final String NO_TIME = "no time: the movement preset needs one for each position";

    /** A chord joins two points that are at least so long apart, since jitter outweighs a shorter way, or so many points. */
    private static final long CHORD_MILLIS = 5000;

    private static final int CHORD_POINTS = 8;

    /** Speed is taken from end to end of two chords, and straightness is that length's share of the way along five. */
    private static final int SPEED_CHORDS = 2;

    private static final int STRAIGHTNESS_CHORDS = 5;

    /** Without a fix, the quantities stay as they were for so many of the latest chords' time, and are then missing. */
    private static final int HELD_CHORDS = 8;

    /** Squares of larger values overflow. */
    private static final double LARGEST = 1e150;

    /**
     * What a reading came to.
     *
     * @param reading what a model of samples is to get, which it rejects if there is a fault
     * @param distance how far the object has come since the sample before
     */
    record Derived(
            Reading reading, double distance, @Nullable String fault) {}

    private final Track track;
    private final Repeats repeats;
    private final Odometer odometer;
    private double distance;

    // Samples of one layout go on sharing one list of names.
    private @Nullable List<String> layout;
    private @Nullable PositionColumns columns;
    private List<String> names = NAMES;
    private int[] others = {};

    /** Starts with no past. */
    public Quantities() {
        this(MovementState.NONE);
    }

    Quantities(MovementState state) {
        track = new Track(state.track(), STRAIGHTNESS_CHORDS * CHORD_POINTS + 1);
        repeats = new Repeats(state.repeats());
        odometer = new Odometer(state.odometer());
    }

    MovementState state() {
        return new MovementState(track.state(), repeats.state(), odometer.state());
    }

    /** The next sample as the model sees it. */
    public Sample of(Sample sample) {
        return (Sample) derive(sample).reading();
    }

    /** A reading with a fault changes nothing. */
    Derived derive(Reading reading) {
        if (!(reading instanceof Sample sample)
                || Arrays.stream(sample.values()).anyMatch(v -> Math.abs(v) > LARGEST)) {
            return new Derived(reading, Double.NaN, null);
        }
        arrange(sample.channels());
        Long time = sample.timestamp();
        Position position = columns == null ? null : columns.of(sample.values());
        double[] values = new double[names.size()];
        Arrays.fill(values, Double.NaN);
        var derived = new Sample(sample.id(), time, names, values);
        if (time == null || (position == null && track.size() == 0)) {
            return new Derived(derived, Double.NaN, time == null ? NO_TIME : columns == null ? NO_POSITION : NO_FIX);
        }
        distance = 0;
        if (position != null) {
            follow(new MovementState.Fix(time, position.x(), position.y(), position.geographic()));
        }
        if (track.size() == 1) {
            // A first fix has no speed, and a model takes no sample without any value.
            values[1] = position == null ? Double.NaN : 1;
        } else if (position != null || isHeldAt(time)) {
            values[0] = Fixes.speed(track.back(chordsBack(SPEED_CHORDS)), track.back(0));
            values[1] = straightness();
        }
        for (int i = 0; i < others.length; i++) {
            values[NAMES.size() + i] = sample.values()[others[i]];
        }
        return new Derived(derived, distance, Arrays.stream(values).allMatch(Double::isNaN) ? NO_FIX : null);
    }

    private void follow(MovementState.Fix fix) {
        if (!repeats.isStale(fix)) {
            boolean geographic = fix.geographic();
            track.add(fix, odometer.radius(geographic), (from, to) -> distance += odometer.advance(track, geographic));
        }
    }

    private boolean isHeldAt(long time) {
        long latest = track.back(0).time();
        double chord = Math.max(
                CHORD_MILLIS, (double) latest - track.back(chordsBack(1)).time());
        return Math.abs((double) time - latest) <= HELD_CHORDS * chord;
    }

    private double straightness() {
        double way = 0;
        int end = 0;
        for (int chord = 0; chord < STRAIGHTNESS_CHORDS; chord++) {
            int start = chordFrom(end);
            way += Fixes.distance(track.back(start), track.back(end));
            end = start;
        }
        return way > 0 ? Fixes.distance(track.back(end), track.back(0)) / way : 0;
    }

    private int chordsBack(int chords) {
        return chords == 0 ? 0 : chordFrom(chordsBack(chords - 1));
    }

    /** How many points back the chord starts that ends so many back. */
    private int chordFrom(int end) {
        int most = Math.min(end + CHORD_POINTS, track.size() - 1);
        int start = end;
        while (start < most && track.back(end).time() - track.back(start).time() < CHORD_MILLIS) {
            start++;
        }
        return start;
    }

    private void arrange(@Nullable List<String> channels) {
        List<String> given = channels == null ? List.of() : channels;
        if (!given.equals(layout)) {
            layout = given;
            columns = PositionColumns.find(given);
            others = IntStream.range(0, given.size())
                    .filter(i -> !PositionColumns.isOfPlaceOrHeading(given.get(i)) && !NAMES.contains(given.get(i)))
                    .toArray();
            names = Stream.concat(NAMES.stream(), IntStream.of(others).mapToObj(given::get))
                    .toList();
        }
    }
}
