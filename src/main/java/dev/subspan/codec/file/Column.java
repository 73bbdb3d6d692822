package dev.subspan.codec.file;

import dev.subspan.codec.text.FieldRules;
import dev.subspan.codec.text.Names;
import dev.subspan.codec.text.Numbers;
import dev.subspan.codec.text.Role;
import dev.subspan.codec.text.Times;
import dev.subspan.codec.text.WrittenTime;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** One column as the head of its table shows it. Its values settle what its name leaves open. */
final class Column {

    private static final int ROWS_TO_SHOW_A_COUNT = 10;
    private static final Set<String> COUNTERS =
            Set.of("#", "n", "no", "no.", "nr", "nr.", "i", "obs", "sample", "step");

    final int index;
    final String name;

    private final double[] numbers;
    private final int rows;
    private int texts;
    private boolean oneText = true;
    private String firstText = "";

    Column(int index, String name, List<Line> head) {
        this.index = index;
        this.name = name;
        rows = head.size();
        double[] found = new double[rows];
        int count = 0;
        for (Line line : head) {
            if (line.isNumber(index)) {
                found[count++] = line.numbers()[index];
            } else if (line.isText(index)) {
                firstText = texts++ == 0 ? line.text(index) : firstText;
                oneText &= firstText.equals(line.text(index));
            }
        }
        numbers = Arrays.copyOf(found, count);
    }

    /** Corrects the role that the name suggests. */
    Role settle(Role named, boolean hasHeader) {
        return switch (named) {
            case CHANNEL ->
                isText()
                        ? textRole()
                        : isBetween(1e11, 1e17) && isCompact()
                                ? Role.TIME
                                : index == 0 ? leadingRole(hasHeader) : Role.CHANNEL;
            case TIME_OR_CHANNEL ->
                isText() ? textRole() : isEpoch() || isSerial() || isCompact() || isClock() ? Role.TIME : Role.CHANNEL;
            // Id is also a motor's current.
            case ID, BOOKKEEPING -> isWhole() || isText() || !mayMeasure() ? named : Role.CHANNEL;
            default -> named;
        };
    }

    /** A column with numbers and only one word, such as "off", is still a channel, so that an error names the word. */
    boolean isText() {
        return texts > numbers.length && (numbers.length == 0 || !oneText);
    }

    String firstText() {
        return firstText;
    }

    boolean isEmpty() {
        return texts == 0 && numbers.length == 0;
    }

    DoubleStream numbers() {
        return Arrays.stream(numbers);
    }

    boolean isBetween(double low, double high) {
        return numbers.length > 0 && numbers().allMatch(number -> number >= low && number < high);
    }

    boolean isWhole() {
        return Arrays.stream(numbers).allMatch(Numbers::isWhole);
    }

    boolean isAlways(double value) {
        return numbers.length == rows && Arrays.stream(numbers).allMatch(number -> number == value);
    }

    boolean neverFalls() {
        for (int i = 1; i < numbers.length; i++) {
            if (numbers[i] < numbers[i - 1]) {
                return false;
            }
        }
        return numbers.length == rows;
    }

    private boolean mayMeasure() {
        return FieldRules.usual(name) == Role.ID
                || Names.fold(name).endsWith("id")
                || Names.fold(name).equals("index");
    }

    private Role textRole() {
        return WrittenTime.isPlainlyOne(firstText) || WrittenTime.isClock(firstText) ? Role.TIME : Role.BOOKKEEPING;
    }

    private Role leadingRole(boolean hasHeader) {
        if (isSerial()
                || (isEpoch()
                        && (neverFalls()
                                || IntStream.range(1, numbers.length).allMatch(i -> numbers[i] < numbers[i - 1]))
                        && (isWhole() || isEven())
                        && rows > 2)) {
            return Role.TIME;
        }
        boolean unnamed = hasHeader && name.isEmpty() && (isWhole() || neverFalls());
        int enough = COUNTERS.contains(Names.fold(name)) ? 2 : ROWS_TO_SHOW_A_COUNT;
        return unnamed || (rows >= enough && isEven()) ? Role.BOOKKEEPING : Role.CHANNEL;
    }

    boolean mayBeSerial() {
        return numbers.length > 0 && numbers().allMatch(WrittenTime::mayBeSerial);
    }

    /** Seconds since a start may be as large. A date has a name that says so, or fractions of a day that are whole seconds. */
    boolean isSerial() {
        String words = Names.words(name);
        return mayBeSerial()
                && (WrittenTime.namesADate(name)
                        || (numbers().anyMatch(days -> WrittenTime.hasDecimals(days, 3))
                                && (words.contains("stamp")
                                        || numbers()
                                                .allMatch(days ->
                                                        Math.abs(Math.IEEEremainder(days * 86_400, 1)) < 0.05))));
    }

    /** Whether it holds dates in digits alone, such as 20260316060000. */
    boolean isCompact() {
        return isBetween(1e7, 1e17) && numbers().mapToObj(Numbers::text).allMatch(WrittenTime::isCompact);
    }

    boolean isEpoch() {
        return numbers.length > 0 && Arrays.stream(numbers).allMatch(Times::isDate);
    }

    private boolean isClock() {
        boolean rises = rows > 1 && neverFalls() && numbers[rows - 1] > numbers[0];
        return rises
                && (name.matches("t\\b.*")
                        || (rows >= ROWS_TO_SHOW_A_COUNT && isEven())
                        || rows >= 10 * ROWS_TO_SHOW_A_COUNT);
    }

    /** Whether it rises in equal steps, as a count or a clock does. */
    private boolean isEven() {
        if (numbers.length < Math.max(2, rows)) {
            return false;
        }
        double step = (numbers[rows - 1] - numbers[0]) / (rows - 1);
        for (int i = 1; i < rows; i++) {
            if (!(Math.abs(numbers[i] - numbers[i - 1] - step) < step / 20)) {
                return false;
            }
        }
        return true;
    }
}
