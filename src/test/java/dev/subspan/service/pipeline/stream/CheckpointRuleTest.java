package dev.subspan.service.pipeline.stream;

import static org.assertj.core.api.Assertions.assertThat;

import dev.subspan.config.Settings;
import dev.subspan.service.pipeline.stream.CheckpointRule.Spacing;
import dev.subspan.service.pipeline.stream.CheckpointRule.Surroundings;
import java.time.Duration;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Streams of eight channels, whose checkpoints have 400,000 bytes. */
class CheckpointRuleTest {
    private static final int BYTES = 400_000;
    private static final long HOUR = Duration.ofHours(1).toMillis();
    private static final Surroundings ALONE = new Surroundings(1, 1, 7 * 24 * HOUR);

    private static Spacing pastItsFirstWait() {
        Spacing spacing = new Spacing("pump", BYTES);
        spacing.saved(BYTES);
        return spacing;
    }

    /** The samples until a checkpoint is due, where each takes so long and the partition has so many records for each. */
    private static long samplesUntilDue(
            Spacing spacing, long millisEach, long recordsEach, Surroundings around, String... settings) {
        var rule = new CheckpointRule(Settings.of(settings));
        for (long samples = 100; ; samples += 100) {
            spacing.learned(800);
            long age = samples * millisEach;
            long behind = samples * recordsEach;
            if (rule.mayBeDue(age, behind) && rule.isDue(spacing, age, behind, around)) {
                return samples;
            }
        }
    }

    @Test
    void aCheckpointWaitsForFiveTimesItsSizeInInput() {
        assertThat(samplesUntilDue(pastItsFirstWait(), 1000, 1, ALONE)).isEqualTo(31_300);
    }

    @Test
    void limitsThatTheUserSetsHoldAsTheyAre() {
        assertThat(samplesUntilDue(pastItsFirstWait(), 1000, 1, ALONE, "checkpoint.interval=5m"))
                .isEqualTo(300);
        assertThat(samplesUntilDue(pastItsFirstWait(), 1000, 1, ALONE, "checkpoint.records=200"))
                .isEqualTo(200);
    }

    @Test
    void itWaitsNoLongerThanHalfADayOrAQuarterOfTheRetention() {
        assertThat(samplesUntilDue(pastItsFirstWait(), 36_000, 1, ALONE)).isEqualTo(1200);
        assertThat(samplesUntilDue(pastItsFirstWait(), 1000, 1, new Surroundings(1, 1, 4 * HOUR)))
                .isEqualTo(3600);
    }

    @Test
    void aNewStreamOrOneWhoseInputMayGoAtAnyTimeKeepsToTheDefaultLimits() {
        assertThat(samplesUntilDue(new Spacing("pump", 0), 1000, 1, ALONE)).isEqualTo(300);
        assertThat(samplesUntilDue(pastItsFirstWait(), 1000, 1, new Surroundings(1, 1, 0)))
                .isEqualTo(300);
        assertThat(samplesUntilDue(pastItsFirstWait(), 1, 250, new Surroundings(250, 1000, 0)))
                .isEqualTo(5000);
    }

    @Test
    void aRestoreReadsABoundedCountOfRecords() {
        // A slow stream beside a fast one, and then a fleet of 4,000.
        assertThat(samplesUntilDue(pastItsFirstWait(), 1000, 1000, new Surroundings(2, 2, Long.MAX_VALUE)))
                .isEqualTo(200);
        assertThat(samplesUntilDue(pastItsFirstWait(), 1000, 1000, new Surroundings(1000, 4000, Long.MAX_VALUE)))
                .isEqualTo(10_000);
    }

    @Test
    void streamsThatStartTogetherAreSavedAtEvenlySpreadTimes() {
        int[] tenths = new int[11];
        IntStream.range(0, 1000)
                .mapToLong(s -> samplesUntilDue(new Spacing("machine-" + s, BYTES), 1000, 1, ALONE))
                .forEach(samples -> tenths[(int) (samples / 3131)]++);
        assertThat(IntStream.of(tenths).limit(10)).allMatch(count -> count >= 70 && count <= 130);
    }
}
