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
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the columns of a table that hold its time, and reads a row's. */
final class TableClock {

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

    TableClock(Columns columns, List<Line> head, FileClock times, Notes notes) {
        this.columns = columns;
        this.times = times;
        int[] candidates = columns.times();
        int timeOfDay = IntStream.of(candidates)
                .filter(i -> isClock(columns.get(i), candidates.length > 1))
                .findFirst()
                .orElse(-1);
        int[] hours = timeOfDay >= 0 ? new int[] {timeOfDay} : named("hour", "minute", "second");
        int[] parts = named("year", "month", "day");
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
        millis = IntStream.concat(IntStream.of(named("millisecond")), IntStream.of(named("millitm")))
                .filter(i -> clock.length > 0)
                .findFirst()
                .orElse(-1);
        serial = date.length == 1 && columns.get(date[0]).isSerial();
        epoch = date.length == 1
                && !serial
                && !columns.get(date[0]).isText()
                && !isCompact(columns.get(date[0]))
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

    /** A count of seconds since the start of a recording is no time that others can use. */
    @Nullable
    Long time(Cells cells, char decimalMark) {
        double number = epoch ? cells.number(date[0]) : Double.NaN;
        if (!exists() || (epoch && columns.role(date[0]) != Role.TIME) || number < 1e8) {
            return null;
        } else if (number < 1e15) {
            return Times.epoch(number);
        }
        IntFunction<String> row = i -> i >= cells.count()
                ? ""
                : decimalMark == ',' && Numbers.isWritten(cells.text(i))
                        ? cells.text(i).replace(',', '.')
                        : cells.text(i);
        String text = dateText(row);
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
        double number = !epoch
                ? Double.NaN
                : Double.isNaN(cells.number(date[0]))
                        ? Numbers.plain(cells.text(date[0]).replace(',', '.'))
                        : cells.number(date[0]);
        return !Double.isNaN(number) ? Times.millis(number) : time == null ? Double.NaN : (double) time;
    }

    private @Nullable WrittenTime written(String text, IntFunction<String> row) {
        WrittenTime day = serial ? WrittenTime.serial(Numbers.plain(text)) : WrittenTime.of(text);
        return day == null || clock.length == 0 ? day : day.at(clockText(row));
    }

    private String dateText(IntFunction<String> row) {
        return date.length == 1
                ? row.apply(date[0])
                : row.apply(date[0]) + "-" + row.apply(date[1]) + "-" + row.apply(date[2]);
    }

    private String clockText(IntFunction<String> row) {
        String text = clock.length == 0 ? "" : row.apply(clock[0]);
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
            notes.say(
                    "took " + SafeText.quoted(columns.title(date[0]))
                            + " for seconds since a start; if it holds Excel's serial dates, set input.time-format (--time-format) to excel");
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

    /** The columns with the first so many of these names. */
    private int[] named(String... names) {
        return Stream.of(names)
                .mapToInt(name -> IntStream.range(0, columns.width)
                        .filter(i -> columns.role(i) == Role.BOOKKEEPING
                                && Names.words(columns.title(i)).equals(name))
                        .findFirst()
                        .orElse(-1))
                .takeWhile(i -> i >= 0)
                .toArray();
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
                : !dates.isEpoch()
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
                || (besideDate && Names.fold(column.name).equals("time") && (digits || column.isBetween(0, 1)));
    }

    private static boolean isDated(Column column) {
        return column.isText()
                ? WrittenTime.of(column.firstText()) != null
                : column.isEpoch() || column.isSerial() || isCompact(column);
    }

    /** Such as 20260316060000. */
    private static boolean isCompact(Column column) {
        return column.isWhole()
                && column.isBetween(1e7, 1e14)
                && column.numbers()
                        .mapToObj(number -> Long.toString((long) number))
                        .allMatch(digits ->
                                digits.matches("(19|20)\\d{6}(\\d{4}|\\d{6})?") && WrittenTime.of(digits) != null);
    }
}
