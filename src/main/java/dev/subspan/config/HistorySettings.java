package dev.subspan.config;

import java.time.DateTimeException;
import java.time.Duration;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.List;

/** How time is counted, and cut into shifts and days. */
public final class HistorySettings {

    public static final Setting<Duration> MAX_GAP = Setting.duration(
            "history.max-gap",
            "0",
            "0",
            "365d",
            "A longer silence ends a segment, and counts as no data. 0 finds it from each stream's own pace.");
    public static final Setting<ZoneId> TIMEZONE = Setting.of(
            "history.timezone",
            "a time zone such as Europe/Berlin",
            "UTC",
            "The zone in which usage is cut into hours, shifts, days and weeks.",
            HistorySettings::zone);
    public static final Setting<List<LocalTime>> SHIFTS = Setting.of(
            "history.shifts",
            "a list of times of day such as 06:00,14:00,22:00",
            "06:00,14:00,22:00",
            "The times of day at which shifts begin.",
            HistorySettings::shifts);

    private HistorySettings() {}

    private static ZoneId zone(String text) {
        try {
            return ZoneId.of(text);
        } catch (DateTimeException e) {
            throw new IllegalArgumentException(e);
        }
    }

    private static List<LocalTime> shifts(String text) {
        Values.require(!Values.list(text).isEmpty());
        try {
            return Values.list(text).stream()
                    .map(each -> LocalTime.parse(each, DateTimeFormatter.ofPattern("H:mm")))
                    .distinct()
                    .sorted()
                    .toList();
        } catch (DateTimeException e) {
            throw new IllegalArgumentException(e);
        }
    }
}
