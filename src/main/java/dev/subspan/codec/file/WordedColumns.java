package dev.subspan.codec.file;

import dev.subspan.codec.text.Cells;
import dev.subspan.codec.text.Coordinates;
import dev.subspan.codec.text.Numbers;
import dev.subspan.codec.text.Qualifiers;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Columns whose numbers are written with words: switches that are on or off, coordinates with their hemispheres, and channels with their qualities. */
final class WordedColumns {

    private static final String PRECISE = "\\d+[.,]\\d{4,} ?";

    private final Set<Integer> switches = new HashSet<>();
    private final Set<Integer> coordinates = new HashSet<>();

    /** Coordinates whose hemisphere is in the next column. */
    private final Set<Integer> unsigned = new HashSet<>();

    private final Qualifiers qualifiers = new Qualifiers();
    private List<Qualifiers.Name> names = List.of();
    private int[] flags = {};

    /** Finds the columns, and puts their numbers into the head's lines. */
    WordedColumns(List<Line> head) {
        List<Line> tail = head.subList(head.size() / 2, head.size());
        boolean precise = IntStream.range(0, tail.get(0).count())
                .anyMatch(i -> tail.get(0).isText(i) && tail.get(0).text(i).matches(PRECISE + "[NS]"));
        for (int column = 0; column < tail.get(0).count(); column++) {
            int at = column;
            boolean named = head.stream()
                    .limit(20)
                    .anyMatch(
                            line -> line.isText(at) && line.text(at).length() > 2 && Coordinates.isOne(line.text(at)));
            if (holds(tail, column, text -> !Double.isNaN(Numbers.state(text, false)))) {
                switches.add(column);
            } else if (holds(
                    tail,
                    column,
                    text -> !Double.isNaN(Coordinates.read(text))
                            && (named || text.contains("\u00b0") || (precise && text.matches(PRECISE + "[NSEW]"))))) {
                // Without such a sign, 63.5W is a power.
                coordinates.add(column);
            } else {
                if (named && holds(tail, column + 1, text -> text.matches("[NSEW]"))) {
                    unsigned.add(column);
                }
                continue;
            }
            head.stream().filter(line -> line.isText(at)).forEach(line -> line.numbers()[at] = read(at, line.text(at)));
        }
    }

    boolean isSwitch(int column) {
        return switches.contains(column);
    }

    /** NaN for any other cell. */
    double read(int column, String text) {
        return isSwitch(column)
                ? Numbers.state(text, false)
                : coordinates.contains(column) ? Coordinates.read(text) : Double.NaN;
    }

    /** Once the columns have their names. */
    void findQualifiers(Columns columns) {
        names = IntStream.range(0, columns.width)
                .mapToObj(i -> Qualifiers.Name.of(columns.title(i)))
                .toList();
        flags = IntStream.range(0, columns.width)
                .filter(i -> names.get(i).kind() != Qualifiers.Kind.VALUE)
                .toArray();
    }

    /** Changes a row's values by the hemispheres and the qualities beside them. */
    void qualify(Cells cells, int[] channels, double[] values) {
        for (int i = 0; !unsigned.isEmpty() && i < channels.length; i++) {
            if (unsigned.contains(channels[i]) && channels[i] + 1 < cells.count() && !Double.isNaN(values[i])) {
                double degrees = Coordinates.read(
                        cells.text(channels[i]).replaceFirst("^[-+]", "") + cells.text(channels[i] + 1));
                values[i] = !Double.isNaN(degrees)
                        ? degrees
                        : cells.text(channels[i] + 1).matches("[SW]") ? -Math.abs(values[i]) : values[i];
            }
        }
        if (flags.length > 0) {
            IntStream.of(flags)
                    .filter(i -> i < cells.count())
                    .forEach(i -> qualifiers.add(names.get(i), cells.text(i)));
            qualifiers.apply(i -> names.get(channels[i]), values, values.length);
        }
    }

    private static boolean holds(List<Line> lines, int column, Predicate<String> word) {
        return lines.stream().anyMatch(line -> line.isText(column))
                && lines.stream()
                        .allMatch(line ->
                                !line.isNumber(column) && (!line.isText(column) || word.test(line.text(column))));
    }
}
