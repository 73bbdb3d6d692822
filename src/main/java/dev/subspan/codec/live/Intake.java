package dev.subspan.codec.live;

import dev.subspan.codec.instant.Joiner;
import dev.subspan.codec.instant.Pace;
import dev.subspan.codec.instant.Plan;
import dev.subspan.codec.instant.StreamJoiner;
import dev.subspan.codec.instant.Survey;
import dev.subspan.codec.record.Piece;
import dev.subspan.codec.text.BadInput;
import dev.subspan.config.Settings;
import dev.subspan.engine.Reading;
import dev.subspan.engine.Sample;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Passes one stream's rows on as they are, or joins them into instants.
 *
 * <p>What it decides, and when a quiet stream's instant closes, depend on how the rows happened to arrive. So each such
 * step is {@linkplain Step#decided marked}, its state must be stored with what it gave, and a replay decides nothing.
 */
public final class Intake {

    /**
     * All that must be stored.
     *
     * @param held the first rows, while it is not known whether they are whole
     * @param past joins the readings that are marked as historical
     * @param gathers whether readings wait until all partitions have been read to their ends
     * @param spans whether readings have come from more than one partition
     * @param settings those that the plan was made under
     */
    public record State(
            boolean fresh,
            List<Arrival> held,
            StreamJoiner.@Nullable State joining,
            StreamJoiner.@Nullable State past,
            Births.State births,
            boolean gathers,
            boolean spans,
            String settings) {

        /** A stream of whole samples. */
        public static final State PLAIN = new State(false, List.of(), null, null, Births.State.NONE, false, false, "");

        /** A stream that has had no row. */
        public static final State FRESH = new State(true, List.of(), null, null, Births.State.NONE, false, false, "");
    }

    /** How a stream's partitions stand to the rows. */
    public enum Spread {
        /** All its rows are in one partition. */
        ONE,
        /** These are in its home, but nothing says that the next will be. */
        UNSURE,
        /** These are from another partition. */
        MANY
    }

    /** What became of some rows. */
    public static final class Step {
        public final List<Released> released = new ArrayList<>();

        /** The reasons, by the rows' places. */
        public final Map<Integer, String> refused = new HashMap<>();

        /** Rows that were refused after they had waited, when their records were gone. */
        public final Map<Released, String> rejected = new LinkedHashMap<>();

        /** The first of the rows that gave aliases new names. */
        public @Nullable Origin birth;

        /** Whether the rows are samples as they stand. If not, those that are ready have been released. */
        public boolean passes;

        public boolean decided;

        /** Whether the channels of earlier samples were not the real ones. */
        public boolean reshaped;

        public long late;

        private final Map<Origin, Integer> places = new HashMap<>();

        void refuse(Arrival row, String reason) {
            Integer place = places.get(row.origin());
            if (place != null) {
                refused.put(place, Survey.inSettings(reason));
            } else {
                rejected.put(new Released(row.sample(), row.origin()), Survey.inSettings(reason));
            }
        }

        private void add(Joiner.Joined instant) {
            released.add(new Released(
                    instant.sample(),
                    new Origin(instant.last().source(), instant.last().place(), -1)));
        }
    }

    private static final long LEAST_QUIET = 2000;
    private static final long USUAL_MOST_QUIET = 10_000;
    private static final int FEWEST_HELD_VALUES = 64;
    private static final int MOST_HELD_VALUES = 10_000;
    private static final int MOST_CALLS_HELD = 12;

    private final Settings settings;
    private final Consumer<String> notes;
    private final boolean applies;
    private final SurveyWindow window;
    private final Births births;
    private boolean fresh;
    private boolean holding;
    private boolean gathers;
    private boolean spans;
    private String plannedUnder;
    private @Nullable StreamJoiner joining;
    private @Nullable StreamJoiner past;
    private boolean pastGrew;
    private @Nullable String doubt;
    private double gatheredUpTo = Double.NEGATIVE_INFINITY;
    private long mostQuiet = USUAL_MOST_QUIET;
    private boolean closedQuietly;
    private int callsHeld;

    public Intake(State state, Settings settings, Consumer<String> notes) {
        this.settings = settings;
        this.notes = notes;
        applies = Survey.mayApply(settings);
        window = new SurveyWindow(settings);
        births = new Births(state.births);
        fresh = state.fresh;
        holding = !state.held.isEmpty() || (state.joining == null && births.isInUse());
        state.held.stream().map(births::named).forEach(window::keep);
        gathers = state.gathers;
        spans = state.spans;
        plannedUnder = state.settings;
        joining = state.joining == null ? null : new StreamJoiner(state.joining, settings);
        past = state.past == null ? null : new StreamJoiner(state.past, settings);
    }

    public State state() {
        if (joining == null && !holding) {
            return fresh ? State.FRESH : State.PLAIN;
        }
        return new State(
                false,
                holding ? List.copyOf(window.seen()) : List.of(),
                joining == null ? null : joining.state(),
                past == null ? null : past.state(),
                births.state(),
                gathers,
                spans,
                plannedUnder);
    }

    /** Gives it the stream's births and deaths where they come apart from its rows, the earliest first. */
    public void offer(List<Arrival> offered) {
        births.offer(offered);
    }

    /** {@code arrivals} gives a reading with its pieces, and is not called for the plain samples of a steady stream. */
    public Step take(List<Reading> readings, IntFunction<Arrival> arrivals, Spread spread, boolean replay) {
        Step step = new Step();
        if (joining != null && !replay && !plannedUnder.equals(Survey.fingerprint(settings))) {
            joining.finish(step::add);
            joining = null;
            holding = true;
            step.decided = true;
        } else if (fresh && !replay) {
            fresh = false;
            holding = applies && isNamed(readings.get(0)) && window.isReading(arrivals.apply(0));
            gathers = spread != Spread.ONE;
            step.decided = true;
        }
        if (joining == null && !holding) {
            step.passes = replay
                    || !applies
                    || !window.watch(readings, i -> births.named(arrivals.apply(i)))
                    || !switchOver(readings, step);
            return step;
        } else if (spread == Spread.MANY) {
            spans = true;
            gathers = true;
            step.decided = true;
        }
        List<Arrival> rows = new ArrayList<>();
        for (int i = 0; i < readings.size(); i++) {
            if (isNamed(readings.get(i))) {
                rows.add(arrivals.apply(i));
                step.places.put(rows.get(rows.size() - 1).origin(), i);
            } else {
                step.refused.put(i, "the stream's readings are joined by time, and this has no names");
            }
        }
        join(births.admit(rows, replay, step), replay, step);
        if (holding && !replay && (window.values() >= MOST_HELD_VALUES || (!gathers && hasSeenEnough()))) {
            boolean noneWaited =
                    window.seen().size() == readings.size() && step.refused.isEmpty() && step.released.isEmpty();
            decide(step);
            if (joining == null && noneWaited) {
                step.passes = true;
                step.released.clear();
            }
        }
        return step;
    }

    /** Whether something waits for more rows, or for {@link #atEnd}. */
    public boolean isWaiting() {
        return (holding && window.values() > 0)
                || births.isWaiting()
                || (joining != null && joining.joiner.isOpen())
                || (past != null && past.joiner.isOpen());
    }

    /** Whether its rows may be in any partition, so that only the end of them all is its end. */
    public boolean gathers() {
        return gathers;
    }

    /** After so many milliseconds without a row, the stream is quiet. It is rather too long than too short. */
    public long quietMillis() {
        Pace pace = joining == null ? null : joining.joiner.pace();
        if (pace == null || (joining != null && !joining.plan().timed())) {
            return LEAST_QUIET;
        }
        double wait = 3 * pace.width() + pace.grace();
        return (long) Math.max(LEAST_QUIET, pace.isGrid() ? wait : Math.min(wait, (double) mostQuiet));
    }

    /** To be called every half second or so while it {@link #isWaiting} and all rows that there are have been taken. */
    public Step atEnd(boolean quiet) {
        Step step = new Step();
        join(births.atEnd(quiet, step), false, step);
        if (past != null && past.joiner.isOpen() && (quiet || !pastGrew)) {
            past.joiner.rewind(step::add);
            step.decided = true;
        }
        pastGrew = false;
        if (holding
                && window.values() > 0
                && (quiet || ++callsHeld > MOST_CALLS_HELD || (gathers && hasSeenEnough()))) {
            decide(step);
        }
        StreamJoiner active = joining;
        if (active != null && (quiet || gathers)) {
            long late = active.joiner.late();
            gathers = spans;
            // Partitions are not read at the same moment, so what came since the last call waits for the next.
            active.release(
                    spans
                            ? gatheredUpTo
                            : active.joiner.newest() - active.joiner.pace().grace(),
                    step::add);
            gatheredUpTo = active.joiner.newest();
            if (quiet) {
                active.finish(step::add);
                closedQuietly = true;
            }
            step.late += active.joiner.late() - late;
            step.decided = true;
        }
        return step;
    }

    /** How it reads the stream, or null if as whole samples. */
    public @Nullable Plan plan() {
        return joining == null ? null : joining.plan();
    }

    /** Whether a reading may be a part of an instant. A lone value may have its name beside it. */
    public static boolean isNamed(Reading reading) {
        return reading instanceof Sample sample && (sample.channels() != null || sample.values().length == 1);
    }

    private boolean hasSeenEnough() {
        return window.values() >= FEWEST_HELD_VALUES && window.survey().isPaced();
    }

    private void decide(Step step) {
        holding = false;
        step.decided = true;
        Survey oneScan = window.surveyOfOneScan();
        Plan plan = applies ? planOf(oneScan == null ? window.survey() : oneScan) : null;
        List<Arrival> rows = List.copyOf(window.seen());
        if (plan == null) {
            window.forget();
            rows.stream()
                    .filter(row -> row.sample().values().length > 0)
                    .forEach(row -> step.released.add(new Released(row.sample(), row.origin())));
        } else {
            joinEach(start(plan), rows, step);
        }
    }

    /** Returns whether rows that were taken for whole samples have turned out to be readings. */
    private boolean switchOver(List<Reading> readings, Step step) {
        Plan plan = readings.stream().allMatch(Intake::isNamed) ? planOf(window.survey()) : null;
        if (plan == null) {
            return false;
        }
        gathers = false;
        StreamJoiner started = start(plan);
        List<Arrival> rows = List.copyOf(window.seen());
        int answered = rows.size() - readings.size();
        joinEach(started, rows.subList(0, answered), new Step());
        started.finish(instant -> {});
        joinEach(started, rows.subList(answered, rows.size()), step);
        step.decided = true;
        step.reshaped = true;
        return true;
    }

    private @Nullable Plan planOf(Survey survey) {
        Plan plan = survey.plan();
        if (plan == null && doubt == null && survey.doubt() != null) {
            doubt = survey.doubt();
            notes.accept(Survey.inSettings(doubt));
        }
        return plan;
    }

    private StreamJoiner start(Plan plan) {
        notes.accept(Survey.inSettings(plan.describe()));
        plannedUnder = Survey.fingerprint(settings);
        joining = new StreamJoiner(plan, window.pieces(), gathers, settings);
        past = null;
        return joining;
    }

    /** The first plan may rest on one scan, so it is made again each time the rows have doubled. */
    private void learn(StreamJoiner active, Step step) {
        if (!active.isLearning()) {
            window.forget();
        } else if (window.values() >= 2 * active.learnedFrom()) {
            Plan plan = Objects.requireNonNullElse(window.survey().plan(), active.plan());
            step.decided = true;
            if (plan.namesAlike(active.plan())) {
                active.learn(plan, window.pieces(), gathers);
            } else {
                active.finish(step::add);
                start(plan);
                step.reshaped = true;
            }
        }
    }

    /** Keeps rows that have their names while the plan is open, and joins them if there is one. */
    private void join(List<Arrival> rows, boolean replay, Step step) {
        if (holding || (joining != null && joining.isLearning() && !replay)) {
            rows.forEach(window::keep);
        }
        if (joining != null && !rows.isEmpty()) {
            if (!replay) {
                learn(joining, step);
            }
            joinEach(Objects.requireNonNull(joining), rows, step);
        }
    }

    /** The past is joined apart, so that it neither changes the present values nor looks like a clock that was set back. */
    private void joinEach(StreamJoiner active, List<Arrival> rows, Step step) {
        long late = active.joiner.late();
        for (Arrival row : rows) {
            if (row.isDeath()) {
                active.finish(step::add);
                active.joiner.expire();
                continue;
            }
            double now = active.joiner.newest();
            Predicate<Piece> isPast = piece -> piece.time() < now && piece.isHistorical();
            try {
                if (row.pieces().stream().anyMatch(isPast)) {
                    past = past == null ? active.blank() : past;
                    past.addLive(row.readings(past, isPast), true, step::add);
                    pastGrew = true;
                }
                active.addLive(row.readings(active, isPast.negate()), gathers, step::add);
            } catch (BadInput e) {
                step.refuse(row, e.reason());
            }
        }
        step.late += active.joiner.late() - late;
        if (closedQuietly && step.late > 0) {
            mostQuiet = Math.min(Integer.MAX_VALUE, 2 * mostQuiet);
        }
        closedQuietly = false;
    }
}
