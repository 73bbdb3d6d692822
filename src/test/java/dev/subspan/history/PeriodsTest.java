package dev.subspan.history;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.subspan.config.Settings;
import java.time.OffsetDateTime;
import java.util.List;
import org.junit.jupiter.api.Test;

class PeriodsTest {

    @Test
    void aDayAndANightShiftAreAnHourShorterOrLongerWhenTheClockChanges() {
        assertThat(hours("Europe/Berlin", Period.DAY, "2026-03-28T12:00+01:00", "2026-03-31T00:00+02:00"))
                .containsExactly(12.0, 23.0, 24.0);
        assertThat(hours("Europe/Berlin", Period.SHIFT, "2026-10-24T14:00+02:00", "2026-10-25T15:00+01:00"))
                .containsExactly(8.0, 9.0, 8.0, 1.0);
        assertThat(hours("Europe/Berlin", Period.WEEK, "2026-10-18T00:00+02:00", "2026-10-27T00:00+01:00"))
                .containsExactly(24.0, 169.0, 24.0);
    }

    @Test
    void anHourThatComesTwiceIsTwoPeriodsAndHoursFollowTheLocalClock() {
        assertThat(hours("Europe/Berlin", Period.HOUR, "2026-10-25T01:00+02:00", "2026-10-25T04:00+01:00"))
                .containsExactly(1.0, 1.0, 1.0, 1.0);
        assertThat(hours("Asia/Kolkata", Period.HOUR, "2026-01-01T00:00Z", "2026-01-01T02:00Z"))
                .containsExactly(0.5, 1.0, 0.5);
    }

    @Test
    void aStartThatTheClockSkipsComesWhenItJumps() {
        assertThat(hours("America/Santiago", Period.DAY, "2026-09-05T00:00-04:00", "2026-09-07T00:00-03:00"))
                .containsExactly(24.0, 23.0);
        Periods periods = Periods.of(Settings.of("history.timezone=Europe/Berlin", "history.shifts=14:30,2:30"));
        assertThat(periods.borders(Period.SHIFT, time("2026-03-29T00:00+01:00"), time("2026-03-29T05:00+02:00"), 9))
                .contains(time("2026-03-29T03:00+02:00"))
                .hasSize(3);
    }

    @Test
    void theZoneOfTheInputAppliesUnlessHistoryHasOne() {
        assertThat(Periods.of(Settings.of("input.timezone=Asia/Tokyo")).zone()).hasToString("Asia/Tokyo");
        assertThat(Periods.of(Settings.of("input.timezone=Asia/Tokyo", "history.timezone=UTC"))
                        .zone())
                .hasToString("UTC");
    }

    @Test
    void tooManyPeriodsAreRefused() {
        assertThatThrownBy(() -> hours("UTC", Period.HOUR, "1970-01-01T00:00Z", "2026-01-01T00:00Z"))
                .hasMessageEndingWith("more than 20000 hours");
    }

    @Test
    void relativeTimesCountFromThePresent() {
        assertThat(List.of("now", "now-7d", "now-90m", "now+1w", "now 5s"))
                .map(text -> RelativeTime.parse(text, 0))
                .containsExactly(0L, -604_800_000L, -5_400_000L, 604_800_000L, 5000L);
        assertThat(RelativeTime.parse("now-7", 0)).isNull();
    }

    private static List<Double> hours(String zone, Period by, String from, String to) {
        return Periods.of(Settings.of("history.timezone=" + zone))
                .usage(Intervals.NONE, by, time(from), time(to))
                .stream()
                .map(usage -> usage.noDataMillis() / 3.6e6)
                .toList();
    }

    private static long time(String text) {
        return OffsetDateTime.parse(text).toInstant().toEpochMilli();
    }
}
