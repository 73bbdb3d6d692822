package dev.subspan.service.http;

import dev.subspan.codec.text.SafeText;
import dev.subspan.config.HistorySettings;
import dev.subspan.config.Setting;
import dev.subspan.history.Period;
import dev.subspan.history.Periods;
import dev.subspan.history.RelativeTime;
import dev.subspan.service.api.HistoryApi.Range;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The parameters of a request for history, checked. */
final class HistoryCall {

    /** A date, or a date and a time, that names no zone. */
    private static final String LOCAL_TIME = "\\d{4}[-/]\\d\\d[-/]\\d\\d([Tt ]\\d\\d:\\d\\d(:\\d\\d([.,]\\d+)?)?)?";

    /** From its start until just before its end. */
    record Bounds(long from, long to) {}

    final Range range;
    final boolean csv;
    final boolean geoJson;
    final Periods periods;
    final @Nullable Period by;

    private final Call call;
    private final long now = System.currentTimeMillis();

    /** {@code mappable} says whether the route can answer in GeoJSON. */
    HistoryCall(Call call, Periods usual, boolean mappable) {
        this.call = call;
        periods = new Periods(
                given("tz", HistorySettings.TIMEZONE, usual.zone()),
                given("shifts", HistorySettings.SHIFTS, usual.shifts()));
        range = new Range(time("from"), time("to"));
        Call.requireOrder(range.start(), range.end());
        String format = Objects.requireNonNullElse(call.query("format"), "json");
        geoJson = mappable && format.equals("geojson");
        if (!format.equals("json") && !format.equals("csv") && !geoJson) {
            throw Refusal.badRequest("format must be " + (mappable ? "json, csv or geojson" : "json or csv")
                    + ", but is " + SafeText.quoted(format));
        }
        csv = format.equals("csv");
        String period = call.query("by");
        by = period == null ? null : Period.named(period);
        if (period != null && by == null) {
            throw Refusal.badRequest("by must be " + Period.CHOICES + ", but is " + SafeText.quoted(period));
        }
    }

    ZoneId zone() {
        return periods.zone();
    }

    /**
     * The range, closed where it is open: by the ends of the data, or at the present if it starts at a relative time.
     * Null where nothing closes it.
     */
    @Nullable
    Bounds bounds(@Nullable Bounds data) {
        Long from = range.from();
        Long to = range.to();
        if (to == null && from != null && (isRelative("from") || data == null)) {
            return new Bounds(from, Math.max(from, now));
        } else if (from != null && to != null) {
            return new Bounds(from, to);
        } else if (data == null) {
            return null;
        }
        long start = from == null ? Math.min(data.from, range.end()) : from;
        return new Bounds(start, to == null ? Math.max(start, data.to) : to);
    }

    /** The starts of the periods that were asked for, and the end; none if none were. */
    List<Long> borders(@Nullable Bounds bounds, int most) {
        try {
            return by == null || bounds == null ? List.of() : periods.borders(by, bounds.from, bounds.to, most);
        } catch (IllegalArgumentException e) {
            throw Refusal.badRequest("the range is too large: " + e.getMessage()
                    + "; narrow it with from and to, or choose a longer period");
        }
    }

    private boolean isRelative(String name) {
        return RelativeTime.parse(Objects.requireNonNullElse(call.query(name), ""), now) != null;
    }

    /** Both ends count from one present, and a time that names no zone is in the request's. */
    private @Nullable Long time(String name) {
        String text = Objects.requireNonNullElse(call.query(name), "");
        Long relative = RelativeTime.parse(text, now);
        Long time = relative == null ? call.time(name) : relative;
        if (time == null || !text.matches(LOCAL_TIME)) {
            return time;
        }
        return Instant.ofEpochMilli(time)
                .atZone(ZoneOffset.UTC)
                .withZoneSameLocal(zone())
                .toInstant()
                .toEpochMilli();
    }

    private <T> T given(String name, Setting<T> setting, T usual) {
        String text = call.query(name);
        try {
            // A plus sign that was not percent-encoded has become a space.
            return text == null || text.isEmpty()
                    ? usual
                    : setting.parser().apply(name.equals("tz") ? text.replace(' ', '+') : text);
        } catch (IllegalArgumentException e) {
            throw Refusal.badRequest(name + " must be " + setting.accepts() + ", but is " + SafeText.quoted(text));
        }
    }
}
