package dev.subspan.engine.health;

import dev.subspan.engine.HealthOptions;
import dev.subspan.engine.state.MonitorState;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Decides when a stream has departed, and when it has recovered. The levels for the two are far apart, so that it does not flap. */
public final class Alarm {
    /** Before the alarm, a sample within the limit takes back this much of one beyond it, so that a fault may come and go. */
    private static final double TAKEN_BACK = 0.5;

    /** So much evidence at the most is kept while a departure waits for its time to pass. */
    private static final double MOST_KEPT = 16;

    /** A recovery takes so many samples below this departure, and each one beyond the limit undoes several. */
    private static final double TO_CLEAR = 192;

    private static final double CALM = 0.7;
    private static final double UNDONE = 4;

    /** Wear may show in one regime alone, so calm in another counts only this much. */
    private static final double ELSEWHERE = 1.0 / 16;

    /** A sample that is further out than this is in none of the healthy regimes. */
    private static final double ASTRAY = 4;

    private final HealthOptions options;
    private final SortedSet<Integer> places;
    private boolean raised;
    private double evidence;
    private @Nullable Long since;

    public Alarm(MonitorState.Alarm state, HealthOptions options) {
        this.options = options;
        raised = state.raised();
        evidence = state.evidence();
        since = state.since();
        places = new TreeSet<>(state.places());
    }

    public MonitorState.Alarm state() {
        return new MonitorState.Alarm(raised, evidence, since, List.copyOf(places));
    }

    public boolean isRaised() {
        return raised;
    }

    /** When the latest departure began. */
    public @Nullable Long since() {
        return since;
    }

    /** Takes the next sample, with the component that it was measured against, and returns whether it raised or cleared the alarm. */
    public boolean note(double departure, int place, @Nullable Long time) {
        boolean changes = raised ? clears(departure, place) : raises(departure, time);
        if (departure > 1 && departure < ASTRAY && (raised || changes)) {
            places.add(place);
        }
        if (changes) {
            raised = !raised;
            evidence = 0;
            if (!raised) {
                places.clear();
            }
        }
        return changes;
    }

    private boolean raises(double departure, @Nullable Long time) {
        if (departure <= 1) {
            evidence = Math.max(0, Math.min(evidence, Math.max(MOST_KEPT, options.persistSamples())) - TAKEN_BACK);
            return false;
        }
        if (evidence == 0) {
            since = time;
        }
        evidence++;
        return evidence >= options.persistSamples()
                && (time == null || since == null || time - since >= options.persistMillis());
    }

    private boolean clears(double departure, int place) {
        if (departure > 1) {
            evidence = Math.max(0, evidence - UNDONE);
        } else if (departure < CALM) {
            evidence += places.isEmpty() || places.contains(place) ? 1 : ELSEWHERE;
        }
        return evidence >= TO_CLEAR;
    }
}
