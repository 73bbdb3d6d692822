package dev.subspan.history;

import dev.subspan.config.HistorySettings;
import dev.subspan.config.InputSettings;
import dev.subspan.config.Settings;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.time.temporal.TemporalAdjusters;
import java.time.zone.ZoneOffsetTransition;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Cuts time by the clock on a plant's wall. A day has 23 or 25 hours when daylight saving starts or ends. A shift that is
 * due at a time which the clock skips begins when it jumps, and one due at a time which it repeats begins at the first.
 *
 * @param shifts the times at which they begin, in order; at least one
 */
public record Periods(ZoneId zone, List<LocalTime> shifts) {

    public static final int MOST = 20_000;

    public static Periods of(Settings settings) {
        return new Periods(
                zoneIn(settings).orElse(settings.get(HistorySettings.TIMEZONE)), settings.get(HistorySettings.SHIFTS));
    }

    /** That of history if it is set, or else that of the input, so that times which name no zone show as they were written. */
    public static Optional<ZoneId> zoneIn(Settings settings) {
        return settings.isSet(HistorySettings.TIMEZONE)
                ? Optional.of(settings.get(HistorySettings.TIMEZONE))
                : settings.get(InputSettings.TIMEZONE);
    }

    /**
     * One for each period in the range, of which the first and the last are cut at its ends.
     *
     * @throws IllegalArgumentException if there are more than {@value #MOST}; the message says so
     */
    public List<Usage> usage(Intervals intervals, Period by, long from, long to) {
        return usage(intervals, borders(by, from, to, MOST));
    }

    public static List<Usage> usage(Intervals intervals, List<Long> borders) {
        return IntStream.range(1, borders.size())
                .mapToObj(i -> Usage.of(intervals, borders.get(i - 1), borders.get(i)))
                .toList();
    }

    /**
     * The range's ends, and the starts of periods between them.
     *
     * @throws IllegalArgumentException if there are more periods than the most; the message says so
     */
    public List<Long> borders(Period by, long from, long to, int most) {
        List<Long> borders = new ArrayList<>(List.of(from));
        for (long time = from; time < to; ) {
            if (borders.size() > most) {
                throw new IllegalArgumentException("from " + Instant.ofEpochMilli(from) + " to "
                        + Instant.ofEpochMilli(to) + " there are more than " + most + " " + by.word() + "s");
            }
            time = Math.min(to, next(by, time));
            borders.add(time);
        }
        return borders;
    }

    /** The first start of a period after this time. */
    private long next(Period by, long time) {
        ZonedDateTime local = Instant.ofEpochMilli(time).atZone(zone);
        LocalDate day = local.toLocalDate();
        return switch (by) {
            case HOUR -> nextHour(local);
            case SHIFT -> firstAfter(time, day, 1, shifts);
            case DAY -> firstAfter(time, day, 1, List.of(LocalTime.MIDNIGHT));
            case WEEK ->
                firstAfter(time, day.with(TemporalAdjusters.next(DayOfWeek.MONDAY)), 7, List.of(LocalTime.MIDNIGHT));
        };
    }

    /** An hour that the clock repeats is two periods, and a change of the clock ends one. */
    private long nextHour(ZonedDateTime local) {
        Instant next = local.toOffsetDateTime()
                .truncatedTo(ChronoUnit.HOURS)
                .plusHours(1)
                .toInstant();
        ZoneOffsetTransition change = zone.getRules().nextTransition(local.toInstant());
        return (change != null && change.getInstant().isBefore(next) ? change.getInstant() : next).toEpochMilli();
    }

    private long firstAfter(long time, LocalDate first, int everyDays, List<LocalTime> starts) {
        for (LocalDate day = first; ; day = day.plusDays(everyDays)) {
            for (LocalTime start : starts) {
                long millis = instant(day.atTime(start)).toEpochMilli();
                if (millis > time) {
                    return millis;
                }
            }
        }
    }

    private Instant instant(LocalDateTime local) {
        ZoneOffsetTransition change = zone.getRules().getTransition(local);
        return change != null && change.isGap()
                ? change.getInstant()
                : local.atZone(zone).toInstant();
    }
}
