package dev.subspan.codec.file;

import dev.subspan.codec.file.Head.Line;
import dev.subspan.codec.text.BadInput;
import dev.subspan.codec.text.Cells;
import dev.subspan.codec.text.Hint;
import dev.subspan.codec.text.Names;
import dev.subspan.codec.text.Numbers;
import dev.subspan.codec.text.SafeText;
import dev.subspan.codec.text.Times;
import dev.subspan.config.FileSettings.DateOrder;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A row's time as far as joining needs it: also in local spellings, and with the time of day in a column of its own. */
final class TableClock {

    private static final String TIME_OF_DAY =
            "(\\d\\d?)[:.](\\d\\d)(?:[:.](\\d\\d)(?:[.,:](\\d{1,9}))?)? ?([AaPp][Mm])?";
    private static final Pattern CLOCK = Pattern.compile(TIME_OF_DAY);
    private static final Pattern DATE = Pattern.compile(
            "(\\d{1,4})([./ -])(\\d\\d?|[A-Za-z]{3,9})\\2(\\d{1,4})(?:,?[ T]+(" + TIME_OF_DAY + ")(?: ?(?:Z|UTC))?)?");
    private static final List<String> MONTHS =
            List.of("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec");

    /** The column with the date or the whole time, and that with the time of day; or -1. */
    final int column;

    final int timeOfDay;
    private DateOrder order;
    private @Nullable String ambiguous;
    private String lastText = "";
    private double lastMillis = Double.NaN;

    TableClock(Columns columns, List<Line> head, DateOrder setting) {
        order = setting;
        int named = columns.time;
        int dated = IntStream.range(0, columns.width)
                .filter(i -> columns.isAside(i)
                        && DATE.matcher(columns.get(i).firstText()).matches())
                .findFirst()
                .orElse(-1);
        int epoch = IntStream.of(columns.channels)
                .filter(i -> !columns.isChosen(i) && columns.get(i).isEpoch() && Hint.of(columns.title(i)) == Hint.NONE)
                .findFirst()
                .orElse(-1);
        // Among whole samples such a column may well be a sensor.
        boolean ofReadings = columns.mayBeReadings || (columns.channelNames == null && columns.channels.length == 2);
        column = named >= 0 && (dated < 0 || isDate(columns.get(named)))
                ? named
                : dated >= 0 || !ofReadings ? dated : epoch;
        boolean dateOnly = column >= 0
                && columns.get(column).isText()
                && columns.get(column).firstText().indexOf(':') < 0;
        timeOfDay = IntStream.range(0, dateOnly ? columns.width : 0)
                .filter(i -> columns.isAside(i)
                        && CLOCK.matcher(columns.get(i).firstText()).matches())
                .findFirst()
                .orElse(-1);
        for (int i = 0; column >= 0 && i < head.size() && order == DateOrder.AUTO; i++) {
            learnOrder(head.get(i).text(column));
        }
    }

    private static boolean isDate(Column named) {
        return named.isText()
                ? !named.isForeignTime() || DATE.matcher(named.firstText()).matches()
                : named.isEpoch();
    }

    /** Refuses dates whose order is not known. */
    void check() {
        if (order == DateOrder.AUTO && ambiguous != null) {
            throw new BadInput(SafeText.quoted(ambiguous)
                    + " may have its day or its month first; give --set file.date-order=dmy or mdy");
        }
    }

    /** NaN where there is none. */
    double millis(Cells cells, char decimalMark) {
        if (column < 0) {
            return Double.NaN;
        } else if (!Double.isNaN(cells.number(column))) {
            return Times.millis(cells.number(column));
        }
        String text = cells.text(column);
        if (!text.equals(lastText)) {
            lastText = text;
            double number = Numbers.plain(decimalMark == ',' ? text.replace(',', '.') : text);
            Long iso = Double.isNaN(number) ? Times.iso(text) : null;
            lastMillis = iso != null ? (double) iso : Double.isNaN(number) ? local(text) : Times.millis(number);
        }
        return timeOfDay < 0 ? lastMillis : lastMillis + sinceMidnight(cells.text(timeOfDay));
    }

    private void learnOrder(String text) {
        Matcher date = DATE.matcher(text);
        if (date.matches()
                && date.group(1).length() < 3
                && Character.isDigit(date.group(3).charAt(0))) {
            int first = Integer.parseInt(date.group(1));
            int second = Integer.parseInt(date.group(3));
            order = second > 12 ? DateOrder.MDY : first > 12 || date.group(2).equals(".") ? DateOrder.DMY : order;
            ambiguous = text;
        }
    }

    private double local(String text) {
        Matcher date = DATE.matcher(text);
        if (!date.matches()) {
            return Double.NaN;
        }
        int first = Integer.parseInt(date.group(1));
        int last = Integer.parseInt(date.group(4));
        boolean worded = Character.isLetter(date.group(3).charAt(0));
        int middle = worded
                ? MONTHS.indexOf(Names.fold(date.group(3)).substring(0, 3)) + 1
                : Integer.parseInt(date.group(3));
        int year = last < 100 ? 2000 + last : last;
        try {
            LocalDate day = date.group(1).length() == 4
                    ? LocalDate.of(first, middle, last)
                    : order == DateOrder.MDY && !worded
                            ? LocalDate.of(year, first, middle)
                            : LocalDate.of(year, middle, first);
            return day.toEpochDay() * 86_400_000.0 + (date.group(5) == null ? 0 : sinceMidnight(date.group(5)));
        } catch (DateTimeException e) {
            return Double.NaN;
        }
    }

    private static double sinceMidnight(String text) {
        Matcher time = CLOCK.matcher(text);
        if (!time.matches()) {
            return Double.NaN;
        }
        int hour = Integer.parseInt(time.group(1));
        if (time.group(5) != null) {
            hour = hour % 12 + (time.group(5).equalsIgnoreCase("pm") ? 12 : 0);
        }
        int second = time.group(3) == null ? 0 : Integer.parseInt(time.group(3));
        int millis = time.group(4) == null ? 0 : Integer.parseInt(time.group(4) + "00", 0, 3, 10);
        return ((hour * 60 + Integer.parseInt(time.group(2))) * 60 + second) * 1000.0 + millis;
    }
}
