package dev.subspan.codec.text;

import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.Month;
import java.time.Year;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.TextStyle;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalQueries;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A time as its text gives it. The two dates differ where the text does not say whether the day or the month comes first.
 *
 * @param dayFirst null where the first number cannot be a day, as {@code monthFirst} is where it cannot be a month
 * @param dotted whether dots part the date, as they do where the day comes first
 */
public record WrittenTime(
        @Nullable LocalDate dayFirst,
        @Nullable LocalDate monthFirst,
        boolean dotted,
        long millisOfDay,
        @Nullable ZoneOffset offset) {

    public static final long DAY = 86_400_000;

    private static final int LONGEST = 80;
    private static final LocalDate EXCEL_ZERO = LocalDate.of(1899, 12, 30);
    private static final String OFFSET = "([+-](?:0\\d|1[0-8])(?::?[0-5]\\d)?)";
    private static final String SHORT_OFFSET = "([+-](?:[01]?\\d)(?::[0-5]\\d)?|[+-][01]\\d[0-5]\\d)(?!\\d)";
    private static final Pattern ZONE_IN_HEADING = Pattern.compile("(?:GMT|UTC) ?" + SHORT_OFFSET);
    private static final Pattern COMPACT = Pattern.compile("(19|20)\\d{6}((\\d\\d){1,3}|\\d{9})?");
    private static final Pattern MICROSOFT_JSON = Pattern.compile("/Date\\((\\d{1,13})(?:[+-]\\d{4})?\\)/");

    /** Chinese, Japanese and Korean put their words for AM and PM before the time. */
    private static final Pattern HALF_FIRST = Pattern.compile(
            "(?:(\u4e0a\u5348|\u5348\u524d|\uc624\uc804)|\u4e0b\u5348|\u5348\u5f8c|\uc624\ud6c4) ?([\\d:.]+)");

    private static final Pattern ISO = Pattern.compile(
            "(\\d{4})[-/]?(\\d\\d)[-/]?(\\d\\d)(?:[Tt _]?(\\d\\d)(?::?(\\d\\d)(?::?(\\d\\d)(?:[.,]?(\\d{1,12}))?)?)?)?"
                    + " ?(?:([Zz]|UTC)|" + OFFSET + ")?(?:\\[[\\w/+-]{1,40}])?");
    private static final String AFTER_MINUTES = "(?:[.,:](\\d{1,12}))?)?(?:\\h?([AaPp])\\.?\\h?[Mm]\\.?)?"
            + "(?: ?([A-Z][a-z]+/[A-Za-z_/]+|Z|[A-Z]{2,3}[TZ]|UTC)\\b)?(?: ?" + SHORT_OFFSET + "(?: [A-Z]{3,4}$)?)?";
    private static final Pattern CLOCK =
            Pattern.compile("(?<!\\d)(\\d\\d?):(\\d\\d)(?::(\\d\\d)" + AFTER_MINUTES + "(?: \\(.*\\))?");
    private static final Pattern CLOCK_WITHOUT_COLONS =
            Pattern.compile("(?<![^ _T])(\\d\\d?)[.-](\\d\\d)(?:[.-](\\d\\d)" + AFTER_MINUTES + "$");
    private static final Pattern PART = Pattern.compile("\\d+|\\p{IsLatin}+");
    private static final Pattern FILLER =
            Pattern.compile("(?i)t|l?dtl?|at|of|de|um|uhr|st|nd|rd|th|(mon|tue|wed|thu|fri|sat|sun)[a-z]*");

    /** Loaded with the first name of a month. */
    private static final class Months {
        static final Map<String, Integer> BY_NAME = new HashMap<>(Map.of("sept", 9, "m\u00e4r", 3, "mrz", 3));

        static {
            for (String language : List.of("en", "de", "fr", "es", "it", "nl", "pt")) {
                for (Month month : Month.values()) {
                    for (TextStyle style : List.of(TextStyle.FULL, TextStyle.SHORT)) {
                        BY_NAME.putIfAbsent(
                                Names.fold(month.getDisplayName(style, Locale.forLanguageTag(language))
                                        .replace(".", "")),
                                month.getValue());
                    }
                }
            }
        }
    }

    /** A date with or without a time of day, or null for any other text. */
    public static @Nullable WrittenTime of(String text) {
        WrittenTime iso = iso(text);
        if (iso != null || text.length() > LONGEST) {
            return iso;
        }
        Matcher count = MICROSOFT_JSON.matcher(text);
        if (count.matches()) {
            long millis = Long.parseLong(count.group(1));
            return of(LocalDate.ofEpochDay(millis / DAY), millis % DAY, ZoneOffset.UTC);
        }
        int dash = text.indexOf(" - ");
        // A period counts from its start.
        String start = dash > 0 && text.length() == 2 * dash + 3 && dash > 10 ? text.substring(0, dash) : text;
        return inWords(HALF_FIRST.matcher(start).replaceFirst(half -> half.group(1) != null ? "$2 AM" : "$2 PM"));
    }

    /** Whether digits are a date and perhaps a time, such as 20260316060000. */
    public static boolean isCompact(String digits) {
        return COMPACT.matcher(digits).matches() && iso(digits) != null;
    }

    /** The offset that a heading such as "Time, GMT-05:00" names. */
    public static @Nullable ZoneOffset offsetIn(String heading) {
        Matcher zone = ZONE_IN_HEADING.matcher(heading);
        return zone.find() ? offsetOf(zone.group(1)) : null;
    }

    /** This time at an offset, unless it has its own. */
    public WrittenTime orAt(@Nullable ZoneOffset other) {
        return offset != null ? this : new WrittenTime(dayFirst, monthFirst, dotted, millisOfDay, other);
    }

    private static @Nullable WrittenTime inWords(String text) {
        WrittenTime dateAlone = text.indexOf(':') < 0 ? date(text) : null;
        Matcher clock = (text.indexOf(':') < 0 ? CLOCK_WITHOUT_COLONS : CLOCK).matcher(text);
        if (dateAlone != null || !clock.find()) {
            return dateAlone;
        }
        WrittenTime date = date(text.substring(0, clock.start()) + " " + text.substring(clock.end()));
        return date == null ? null : date.at(clock);
    }

    static @Nullable WrittenTime iso(String text) {
        Matcher iso = ISO.matcher(text);
        LocalDate day = iso.matches() ? day(part(iso, 1), part(iso, 2), part(iso, 3)) : null;
        return day == null
                ? null
                : of(day, 0, null)
                        .at(
                                part(iso, 4),
                                iso,
                                5,
                                iso.group(9) != null
                                        ? ZoneOffset.of(iso.group(9))
                                        : iso.group(8) != null ? ZoneOffset.UTC : null);
    }

    static @Nullable WrittenTime by(DateTimeFormatter pattern, String text) {
        try {
            TemporalAccessor parsed = pattern.parse(text);
            LocalTime time = Objects.requireNonNullElse(parsed.query(TemporalQueries.localTime()), LocalTime.MIDNIGHT);
            ZoneId zone = parsed.query(TemporalQueries.zone());
            LocalDate day = LocalDate.from(parsed);
            return of(
                    day,
                    time.toNanoOfDay() / 1_000_000,
                    zone == null ? null : zone.getRules().getOffset(day.atTime(time)));
        } catch (DateTimeException e) {
            return null;
        }
    }

    /** Excel's days since 1899. Five decimals of a day hold little more than the second, so fewer than nine are rounded to it. */
    public static @Nullable WrittenTime serial(double days) {
        long millis = hasDecimals(days, 8) ? Math.round(days * DAY) : 1000 * Math.round(days * DAY / 1000);
        return days > 0 && days < 1e6 ? of(EXCEL_ZERO.plusDays(millis / DAY), millis % DAY, null) : null;
    }

    /** Whether a number is as large as Excel's serial dates of the years 1990 to 2049. */
    public static boolean mayBeSerial(double number) {
        return number >= 32_874 && number < 54_789;
    }

    /** Whether a field's name says that it holds a date, and so no seconds since a start. */
    public static boolean namesADate(String name) {
        return Names.words(name).matches("(.*_)?dat(e|um|etime)(_.*)?");
    }

    public static boolean hasDecimals(double number, int moreThan) {
        return Double.isFinite(number) && BigDecimal.valueOf(number).scale() > moreThan;
    }

    /** Whether the text is a time of day without a date. */
    public static boolean isClock(String text) {
        return CLOCK.matcher(text).matches()
                || (text.length() > 5 && CLOCK_WITHOUT_COLONS.matcher(text).matches() && !Numbers.isWritten(text));
    }

    /** Whether text that no name calls a time is one, and not a version such as 1.2.10. */
    public static boolean isPlainlyOne(String text) {
        return text.length() >= 8 && !text.matches("[\\d.-]{8}") && of(text) != null;
    }

    /** This date at a time of day, or null if that cannot be read. */
    public @Nullable WrittenTime at(String clock) {
        Matcher time = (clock.indexOf(':') < 0 ? CLOCK_WITHOUT_COLONS : CLOCK).matcher(clock);
        return time.matches() ? at(time) : null;
    }

    public boolean isAmbiguous() {
        return dayFirst != null && monthFirst != null && !dayFirst.equals(monthFirst);
    }

    /** Milliseconds since 1970 by the clock on the wall, or NaN if there is no such date. */
    public double local(boolean dayComesFirst) {
        LocalDate day = dayComesFirst ? dayFirst : monthFirst;
        return day == null ? Double.NaN : (double) (day.toEpochDay() * DAY + millisOfDay);
    }

    private static WrittenTime of(LocalDate day, long millisOfDay, @Nullable ZoneOffset offset) {
        return new WrittenTime(day, day, false, millisOfDay, offset);
    }

    private @Nullable WrittenTime at(Matcher clock) {
        int hour = clock.group(5) == null || part(clock, 1) > 12
                ? part(clock, 1)
                : part(clock, 1) % 12 + (clock.group(5).equalsIgnoreCase("p") ? 12 : 0);
        return at(
                hour,
                clock,
                2,
                clock.group(7) != null
                        ? offsetOf(clock.group(7))
                        : clock.group(6) != null ? offsetOf(clock.group(6), hour) : null);
    }

    private static @Nullable ZoneOffset offsetOf(String signed) {
        String padded = signed.replaceFirst("(?<=[+-])\\d(?!\\d)", "0$0");
        return padded.matches(".(0.|1[0-7]).*") ? ZoneOffset.of(padded) : null;
    }

    /** Null for an abbreviation with several meanings, such as CST or IST. */
    private @Nullable ZoneOffset offsetOf(String zone, int hour) {
        if (zone.contains("/") && ZoneId.getAvailableZoneIds().contains(zone)) {
            return ZoneId.of(zone)
                    .getRules()
                    .getOffset(Objects.requireNonNull(dayFirst != null ? dayFirst : monthFirst)
                            .atStartOfDay()
                            .plusHours(hour));
        }
        return switch (zone) {
            case "Z", "UTC", "GMT", "WET" -> ZoneOffset.UTC;
            case "CET", "MEZ", "BST", "WEST" -> ZoneOffset.ofHours(1);
            case "CEST", "MESZ", "EET" -> ZoneOffset.ofHours(2);
            case "EEST" -> ZoneOffset.ofHours(3);
            case "JST", "KST" -> ZoneOffset.ofHours(9);
            case "AEST" -> ZoneOffset.ofHours(10);
            case "AEDT" -> ZoneOffset.ofHours(11);
            case "NZST" -> ZoneOffset.ofHours(12);
            case "NZDT" -> ZoneOffset.ofHours(13);
            case "EDT" -> ZoneOffset.ofHours(-4);
            case "EST", "CDT" -> ZoneOffset.ofHours(-5);
            case "MDT" -> ZoneOffset.ofHours(-6);
            case "MST", "PDT" -> ZoneOffset.ofHours(-7);
            case "PST" -> ZoneOffset.ofHours(-8);
            default -> null;
        };
    }

    /** The minutes, the seconds and their fraction are groups that follow each other. A day ends at 24:00:00. */
    private @Nullable WrittenTime at(int hour, Matcher match, int minutes, @Nullable ZoneOffset zone) {
        String fraction = match.group(minutes + 2);
        long millis = ((hour * 60L + part(match, minutes)) * 60 + part(match, minutes + 1)) * 1000
                + (fraction == null ? 0 : Integer.parseInt(fraction + "00", 0, 3, 10));
        boolean valid = part(match, minutes) < 60 && part(match, minutes + 1) <= 60 && (hour < 24 || millis == DAY);
        return valid ? new WrittenTime(dayFirst, monthFirst, dotted, millis, zone) : null;
    }

    private static @Nullable WrittenTime date(String text) {
        List<Integer> numbers = new ArrayList<>();
        int month = 0;
        boolean yearFirst = false;
        for (Matcher part = PART.matcher(text); part.find(); ) {
            String word = part.group();
            if (word.charAt(0) <= '9' && (word.length() <= 2 || word.length() == 4)) {
                yearFirst |= numbers.isEmpty() && word.length() == 4;
                numbers.add(Integer.parseInt(word));
            } else if (month == 0
                    && word.length() > 2
                    && word.charAt(0) > '9'
                    && Months.BY_NAME.containsKey(Names.fold(word))) {
                month = Months.BY_NAME.getOrDefault(Names.fold(word), 0);
            } else if (!FILLER.matcher(word).matches()) {
                return null;
            }
        }
        if (numbers.size() != (month > 0 ? 2 : 3)) {
            return null;
        } else if (month > 0) {
            numbers.add(1, month);
        }
        int last = numbers.get(2);
        int year = last >= 100 ? last : last + (last < 70 ? 2000 : 1900);
        LocalDate dayFirst =
                yearFirst ? day(numbers.get(0), numbers.get(1), last) : day(year, numbers.get(1), numbers.get(0));
        LocalDate monthFirst = yearFirst || month > 0 ? dayFirst : day(year, numbers.get(0), numbers.get(1));
        return dayFirst == null && monthFirst == null
                ? null
                : new WrittenTime(dayFirst, monthFirst, text.indexOf('.') >= 0, 0, null);
    }

    private static @Nullable LocalDate day(int year, int month, int day) {
        return month >= 1 && month <= 12 && day >= 1 && day <= Month.of(month).length(Year.isLeap(year))
                ? LocalDate.of(year, month, day)
                : null;
    }

    private static int part(Matcher match, int group) {
        return match.group(group) == null ? 0 : Integer.parseInt(match.group(group));
    }
}
