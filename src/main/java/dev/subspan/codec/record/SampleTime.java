package dev.subspan.codec.record;

import dev.subspan.codec.text.Numbers;
import dev.subspan.codec.text.Role;
import dev.subspan.codec.text.TimeReader;
import dev.subspan.codec.text.WrittenTime;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Picks a sample's time among its fields. Of several, the first counts, unless a later one is the contract's. */
final class SampleTime {

    private final TimeReader times;
    private final BiConsumer<Field, Role> report;
    private @Nullable Long time;
    private @Nullable Field source;
    private @Nullable Field dateField;
    private String date = "";
    private String clock = "";
    private @Nullable Field stampHolder;
    private double stamp;

    SampleTime(TimeReader times, BiConsumer<Field, Role> report) {
        this.times = times;
        this.report = report;
    }

    void clear() {
        time = null;
        source = null;
        dateField = null;
        clock = "";
        stampHolder = null;
    }

    /** The time that the form itself gives, which only a field that is plainly the time overrules. */
    void offer(@Nullable Long millis) {
        if (millis != null && isOpen()) {
            take(null, millis);
        }
    }

    void offer(Field field, @Nullable Long millis) {
        if (millis != null && (time == null || field.path.equals("timestamp"))) {
            take(field, millis);
        } else {
            report.accept(field, Role.OTHER_TIME);
        }
    }

    /** A date alone waits for a time of day in another field. */
    void offer(Field field, String text) {
        if (text.length() < 20 && text.indexOf(':') > 0 && WrittenTime.isClock(text)) {
            clock = text;
            report.accept(field, Role.TIME);
        } else if (dateField == null
                && text.length() <= 11
                && text.indexOf(':') < 0
                && Double.isNaN(Numbers.plain(text))
                && field.role == Role.TIME) {
            dateField = field;
            date = text;
        } else {
            offer(field, read(field, text, ""));
        }
    }

    /** One of the parts of a time that is given as an object. */
    @SuppressWarnings("ReferenceEquality") // A field is one object.
    void offerPart(Field part, double number) {
        stamp = stampHolder == null ? 0 : stamp;
        stampHolder = stampHolder == null ? part.parent : stampHolder;
        stamp += stampHolder == part.parent ? Math.floor(number * part.stampUnit) : 0;
        report.accept(part, Role.OTHER_TIME);
    }

    /** Once all the fields have come. */
    @Nullable
    Long settle() {
        if (dateField != null) {
            Long millis = isOpen() ? read(dateField, date, clock) : null;
            if (millis != null) {
                take(dateField, millis);
            } else {
                report.accept(dateField, Role.OTHER_TIME);
            }
            dateField = null;
        }
        if (time == null && stampHolder != null && stamp >= Piece.EPOCH_FROM) {
            take(stampHolder, (long) stamp);
        }
        if (source != null) {
            report.accept(source, Role.TIME);
        }
        return time;
    }

    private boolean isOpen() {
        return time == null || (source != null && source.role == Role.TIME_OR_CHANNEL);
    }

    private @Nullable Long read(Field field, String text, String timeOfDay) {
        Long millis = times.read(text, timeOfDay);
        if (millis == null && field.role == Role.TIME && !text.isEmpty()) {
            times.unreadable(field.path, text);
        }
        return millis;
    }

    private void take(@Nullable Field field, long millis) {
        if (source != null) {
            report.accept(source, Role.OTHER_TIME);
        }
        source = field;
        time = millis;
    }
}
