package dev.subspan.sim;

import java.util.List;
import java.util.Random;

/** A pump's states: each ordinary one in turn, then bouts in random order, broken by failures. */
final class Schedule {

    private static final List<PumpState> ORDINARY =
            List.of(PumpState.IDLE, PumpState.PART_LOAD, PumpState.FULL_LOAD, PumpState.FLUSHING);
    private static final int SHORTEST_BOUT = 700;
    private static final int LONGEST_BOUT = 1200;
    private static final int BEARING_SAMPLES = 2500;
    private static final int CAVITATION_SAMPLES = 1200;
    private static final int SAMPLES_BETWEEN_FAILURES = 75_000;

    private final Random random;
    private final long failsAt;
    private int bouts;
    private int current;
    private long boutEnd;

    Schedule(long seed, long failsAt) {
        random = new Random(seed);
        this.failsAt = failsAt;
    }

    /** Positions must be asked for in order. */
    PumpState at(long position) {
        if (position >= boutEnd) {
            int kinds = ORDINARY.size();
            current = bouts < kinds ? bouts++ : (current + random.nextInt(1, kinds)) % kinds;
            boutEnd = position + random.nextInt(SHORTEST_BOUT, LONGEST_BOUT);
        }
        if (position >= failsAt) {
            long intoFailure = (position - failsAt) % SAMPLES_BETWEEN_FAILURES;
            if (intoFailure < BEARING_SAMPLES + CAVITATION_SAMPLES) {
                return intoFailure < BEARING_SAMPLES ? PumpState.BEARING_FAILING : PumpState.CAVITATING;
            }
        }
        return ORDINARY.get(current);
    }
}
