package dev.subspan.codec.record;

import dev.subspan.codec.text.Numbers;
import dev.subspan.codec.text.Role;
import dev.subspan.codec.text.TimeReader;
import dev.subspan.codec.text.Times;
import dev.subspan.codec.text.WrittenTime;
import java.util.Arrays;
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
    private final String[] calendar = new String[6];
    private @Nullable Field minuteField;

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
        minuteField = null;
        Arrays.fill(calendar, "");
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
        } else if (text.length() <= 11
                && text.indexOf(':') < 0
                && (Double.isNaN(Numbers.plain(text))
                        || (text.length() == 5 && times.serial(field.path, Numbers.plain(text)) != null))
                && (field.role == Role.TIME
                        ? dateField == null || dateField.role != Role.TIME
                        : dateField == null && WrittenTime.isPlainlyOne(text))) {
            dateField = field;
            date = text;
        } else {
            offer(field, read(field, text, ""));
        }
    }

    /** One of the parts of a time that is given as an object, as an array or in several fields. */
    @SuppressWarnings("ReferenceEquality") // A field is one object.
    void offerPart(Field part, String text) {
        double number = Numbers.plain(text);
        if (part.stampUnit > 0) {
            stamp = stampHolder == null ? 0 : stamp;
            stampHolder = stampHolder == null ? part.parent : stampHolder;
            stamp += stampHolder == part.parent ? Math.floor(number * part.stampUnit) : 0;
        } else if (part.calendarPart >= 0 && part.calendarPart < calendar.length) {
            calendar[part.calendarPart] = text.length() == 1 ? "0" + text : text;
            minuteField = part.calendarPart == 4 ? part : minuteField;
        } else if (part.calendarPart < 0
                && (Double.isNaN(number) ? WrittenTime.isPlainlyOne(text) : Times.isRecent(number))) {
            offer(part, text);
            return;
        }
        report.accept(part, Role.OTHER_TIME);
    }

    /** Once all the fields have come. */
    @Nullable
    Long settle() {
        if (dateField != null) {
            Long millis =
                    time == null || (isOpen() && dateField.role == Role.TIME) ? read(dateField, date, clock) : null;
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
        if (time == null && minuteField != null) {
            // A date and an hour alone more often name a partition than the sample's time.
            time = times.read(WrittenTime.of(calendar[0] + "-" + calendar[1] + "-" + calendar[2] + "T" + calendar[3]
                    + ":" + calendar[4] + (calendar[5].isEmpty() ? "" : ":" + calendar[5])));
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
        double number = Numbers.plain(text);
        WrittenTime serial = times.serial(field.path, number);
        if (serial == null && WrittenTime.mayBeSerial(number) && WrittenTime.hasDecimals(number, 3)) {
            times.mayBeSerial(field.path);
        }
        Long millis = serial == null
                ? times.read(text, timeOfDay)
                : times.read(timeOfDay.isEmpty() ? serial : serial.at(timeOfDay));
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
