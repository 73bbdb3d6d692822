package dev.subspan.codec.file;

import dev.subspan.codec.text.Cells;
import dev.subspan.codec.text.Hint;
import dev.subspan.codec.text.Names;
import dev.subspan.codec.text.Numbers;
import dev.subspan.codec.text.Role;
import dev.subspan.codec.text.SafeText;
import dev.subspan.codec.text.Times;
import dev.subspan.codec.text.WrittenTime;
import dev.subspan.config.InputSettings;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds the columns of a table that hold its time, and reads a row's. */
final class TableClock {

    /** Access, Excel and SQL Server give a time of day this date. */
    private static final Pattern ZERO_DATE =
            Pattern.compile("^(12/3[01]/1899|3[01][./]12[./]1899|1899-12-3[01]|1900-01-01)[ T]");

    /** One column with a date or a whole time, or the year, the month and the day; or none. */
    private final int[] date;

    /** One column with the time of day, or the hour and what follows it; or none. */
    private final int[] clock;

    /** The column that says AM or PM, and that of the milliseconds; or -1. */
    private final int half;

    private final int millis;

    private final Columns columns;
    private final FileClock times;
    private final boolean serial;
    private final boolean epoch;
    private final @Nullable ZoneOffset offset;
    private String lastDate = "";

    TableClock(Columns columns, List<Line> head, FileClock times, Notes notes) {
        this.columns = columns;
        this.times = times;
        int[] candidates = columns.times();
        int timeOfDay = IntStream.of(candidates)
                .filter(i -> isClock(columns.get(i), candidates.length > 1))
                .findFirst()
                .orElse(-1);
        int[] hours = timeOfDay >= 0 ? new int[] {timeOfDay} : columns.clockParts;
        int[] parts = columns.dateParts;
        int best = IntStream.of(candidates)
                .filter(i -> i != timeOfDay)
                .boxed()
                .min(Comparator.comparingInt(
                        i -> !isDated(columns.get(i)) ? 2 : hours.length == 0 && isDateAlone(i, head) ? 1 : 0))
                .orElse(-1);
        boolean dated = best >= 0 && isDated(columns.get(best));
        date = !dated && parts.length == 3
                ? parts
                : IntStream.of(best >= 0 ? best : timeOfDay >= 0 ? timeOfDay : unnamedEpoch())
                        .filter(i -> i >= 0)
                        .toArray();
        boolean apart = date.length == 3 || (dated && isDateAlone(best, head));
        clock = apart
                ? hours
                : columns.namesTimes && candidates.length == 2 && !times.takesEpochs()
                        ? new int[] {candidates[1]}
                        : new int[0];
        int next = clock.length == 1 ? clock[0] + 1 : columns.width;
        half = next < columns.width && columns.get(next).firstText().matches("(?i)[AP]M") ? next : -1;
        millis = columns.millis >= 0
                        && date.length > 0
                        && (clock.length > 0 || columns.role(columns.millis - 1) == Role.TIME)
                ? columns.millis
                : -1;
        offset = times.hasZone()
                ? null
                : WrittenTime.offsetIn(IntStream.concat(IntStream.of(date), IntStream.of(clock))
                        .mapToObj(columns::title)
                        .collect(Collectors.joining(" ")));
        serial = date.length == 1 && columns.get(date[0]).isSerial();
        epoch = date.length == 1
                && !serial
                && !columns.get(date[0]).isText()
                && !columns.get(date[0]).isCompact()
                && times.takesEpochs();
        head.stream()
                .filter(line -> dated)
                .map(line -> written(dateText(line::text), line::text))
                .forEach(time -> Optional.ofNullable(time).ifPresent(times::learn));
        tell(head, apart, notes);
    }

    boolean exists() {
        return date.length > 0;
    }

    /** Whether a column is the time, or a part of it. */
    boolean uses(int column) {
        return column == half
                || column == millis
                || IntStream.concat(IntStream.of(date), IntStream.of(clock)).anyMatch(i -> i == column);
    }

    /** A count of seconds since the start of a recording is no time that others can use, so samples of sensors get none. */
    @Nullable
    Long time(Cells cells, char decimalMark) {
        double number = count(cells);
        if (times.takesElapsed && number < 1e8 && columns.role(date[0]) == Role.TIME) {
            return Math.round(number * (columns.title(date[0]).matches("(?i).*[\\W_](ms|millis)\\W?") ? 1 : 1000));
        } else if (!exists() || (epoch && columns.role(date[0]) != Role.TIME) || number < 1e8) {
            return null;
        } else if (number < 1e15) {
            return Times.epoch(number);
        }
        IntFunction<String> row = i -> i >= cells.count()
                ? ""
                : decimalMark == ',' && Numbers.isWritten(cells.text(i))
                        ? cells.text(i).replace(',', '.')
                        : cells.text(i);
        // A report may give each date only in its first row.
        String own = dateText(row);
        String text = own.isEmpty() && !clockText(row).isEmpty() ? lastDate : own;
        lastDate = text;
        Long time = epoch || !times.takesEpochs() ? times.read(text, clockText(row)) : times.read(written(text, row));
        // A column of text may have a number in a later row.
        time = time == null && Times.isRecent(Numbers.plain(text)) ? Times.parse(text) : time;
        if (time == null && !text.isEmpty()) {
            times.unreadable(columns.title(date[0]), text);
        }
        return time == null || Math.abs(time) < 1e8
                ? null
                : time + (millis < 0 ? 0 : (long) Numbers.plain(row.apply(millis)));
    }

    /** The same time for joining, where fractions and the seconds of a recording count too; or NaN. */
    double millis(Cells cells, @Nullable Long time) {
        double number = count(cells);
        return !Double.isNaN(number) ? Times.millis(number) : time == null ? Double.NaN : (double) time;
    }

    /** The time as a number with either decimal mark, or NaN. */
    private double count(Cells cells) {
        if (!epoch || date[0] >= cells.count()) {
            return Double.NaN;
        }
        double number = cells.number(date[0]);
        return Double.isNaN(number) ? Numbers.plain(cells.text(date[0]).replace(',', '.')) : number;
    }

    private @Nullable WrittenTime written(String text, IntFunction<String> row) {
        WrittenTime day = serial ? WrittenTime.serial(Numbers.plain(text)) : WrittenTime.of(text);
        WrittenTime time = day == null || clock.length == 0 ? day : day.at(clockText(row));
        return time == null || offset == null ? time : time.orAt(offset);
    }

    private String dateText(IntFunction<String> row) {
        return date.length == 1
                ? row.apply(date[0])
                : row.apply(date[0]) + "-" + row.apply(date[1]) + "-" + row.apply(date[2]);
    }

    private String clockText(IntFunction<String> row) {
        String text = clock.length == 0 ? "" : row.apply(clock[0]);
        text = text.length() > 12 ? ZERO_DATE.matcher(text).replaceFirst("") : text;
        double number = Numbers.plain(text);
        if (clock.length > 0 && columns.role(clock[0]) != Role.TIME) {
            return IntStream.range(0, 3)
                    .mapToObj(i -> i < clock.length ? row.apply(clock[i]).replaceFirst("^\\d(?!\\d)", "0$0") : "00")
                    .collect(Collectors.joining(":"));
        } else if (serial && number >= 0 && number < 1) {
            return LocalTime.ofSecondOfDay(Math.round(number * 86_400) % 86_400).toString();
        } else if (times.takesEpochs() && text.matches("\\d{1,6}")) {
            return ("0".repeat(6 - text.length()) + text).replaceFirst("(..)(..)", "$1:$2:");
        }
        return half < 0 ? text : text + " " + row.apply(half);
    }

    private void tell(List<Line> head, boolean apart, Notes notes) {
        if (serial) {
            notes.mapping.pin(InputSettings.TIME_FORMAT, "excel");
            notes.say("read " + SafeText.quoted(columns.title(date[0])) + " as Excel's serial dates");
        } else if (epoch && columns.get(date[0]).mayBeSerial()) {
            times.mayBeSerial(columns.title(date[0]));
        } else if (epoch && columns.get(date[0]).numbers().limit(1).anyMatch(Times::isLabView)) {
            notes.say("read " + SafeText.quoted(columns.title(date[0])) + " as LabVIEW's seconds since 1904");
        } else if (date.length == 1 && times.takesEpochs() && mayStartWithShortYear(columns.get(date[0]))) {
            notes.say(
                    "the dates in " + SafeText.quoted(columns.title(date[0]))
                            + (epoch ? " are not read" : " are read with the day first")
                            + "; if they start with a year of two digits, input.time-format (--time-format) takes a pattern such as yy/MM/dd HH:mm:ss");
        }
        if (apart
                && clock.length == 0
                && !columns.mayBeReadings
                && 4
                                * head.stream()
                                        .map(line -> dateText(line::text))
                                        .distinct()
                                        .count()
                        < head.size()) {
            notes.say(
                    "many rows share a date that has no time of day; input.time-field names the columns of both, and input.time-format their pattern");
        }
    }

    private static boolean mayStartWithShortYear(Column dates) {
        return dates.isText()
                ? dates.firstText().matches("2\\d[/-]\\d\\d[/-][0-3]\\d\\b.*")
                : Names.fold(dates.name).equals("date") && dates.isBetween(1e5, 1e6);
    }

    /** Among whole samples such a column may well be a sensor. */
    private int unnamedEpoch() {
        boolean ofReadings = columns.mayBeReadings || (columns.channelNames == null && columns.channels.length == 2);
        return IntStream.of(columns.channels)
                .filter(i -> ofReadings
                        && !columns.isChosen(i)
                        && columns.get(i).isEpoch()
                        && Hint.of(columns.title(i)) == Hint.NONE)
                .findFirst()
                .orElse(-1);
    }

    private boolean isDateAlone(int column, List<Line> head) {
        Column dates = columns.get(column);
        return dates.isSerial()
                ? dates.isWhole()
                : (!dates.isEpoch() || dates.isCompact())
                        && head.stream()
                                .map(line -> WrittenTime.of(line.text(column)))
                                .allMatch(time -> time == null || time.millisOfDay() == 0);
    }

    /** Beside a date, a column named time may hold a fraction of the day, or digits such as 104640. */
    private static boolean isClock(Column column, boolean besideDate) {
        boolean digits = column.isWhole()
                && column.isBetween(0, 240_001)
                && column.numbers().anyMatch(number -> number > 2400)
                && column.numbers().allMatch(number -> number % 100 < 60 && number % 10_000 < 6000);
        return WrittenTime.isClock(column.firstText())
                || (besideDate && ZERO_DATE.matcher(column.firstText()).find())
                || (besideDate && Names.fold(column.name).equals("time") && (digits || column.isBetween(0, 1)));
    }

    private static boolean isDated(Column column) {
        return column.isText()
                ? WrittenTime.of(column.firstText()) != null
                : column.isEpoch() || column.isSerial() || column.isCompact();
    }
}
