package dev.subspan.codec.file;

import dev.subspan.codec.text.BadInput;
import dev.subspan.codec.text.Numbers;
import dev.subspan.codec.text.SafeText;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Columns whose cells carry a unit, as {@code 31.7 m3/h} does. Dashboards scale a unit to the value, so {@code 950 W}
 * may be followed by {@code 1.02 kW}: values are given in the unit that the column has first.
 */
final class Units {

    /** Without a space, only what no serial number or ordinal would end in. */
    private static final Pattern CELL = Pattern.compile("([-+\u2212]?\\d(?:[\\d.,]{0,30}\\d)?(?:[eE][-+]?\\d{1,3})?)"
            + "(?:[ \u00a0\u202f]([\\p{L}\u00b0\u2103\u2109%][\\p{L}\u00b0\u00b2\u00b3/^\u00b723]{0,11})"
            + "|([\u00b0\u2103\u2109][CF]?|[kmM]?(?:V|A|W|Wh|Hz|Pa|bar)|rpm|ppm|psi|hPa|dB|mm|ms|kg))");

    private static final String PREFIXES = "n\u00b5\u03bcumchkKMG";
    private static final int[] POWERS = {-9, -6, -6, -6, -3, -2, 2, 3, 3, 6, 9};
    private static final Set<String> SCALED = Set.of(
            "A", "V", "W", "Wh", "VA", "var", "Hz", "Pa", "bar", "m", "g", "s", "J", "N", "Nm", "L", "l", "B", "\u03a9",
            "m/s");

    private static final int MOST_UNITS = 1000;

    private final Map<Integer, String> byColumn = new HashMap<>();
    private final Map<String, String> firstOfBase = new HashMap<>();

    /** Finds the columns, and puts their numbers into the head's lines. */
    Units(List<Line> head) {
        List<Line> tail = head.subList(head.size() / 2, head.size());
        int width = tail.stream().mapToInt(Line::count).max().orElse(0);
        boolean anyPlain = tail.stream().anyMatch(Line::hasNumber);
        for (int column = 0; column < width; column++) {
            List<Matcher> cells = cellsWithUnits(tail, column);
            String unit = cells.isEmpty() ? "" : unitOf(cells.get(0));
            boolean measured = !cells.isEmpty()
                    && cells.stream().allMatch(cell -> base(unitOf(cell)).equals(base(unit)))
                    && (!anyPlain
                            || cells.stream()
                                    .anyMatch(cell ->
                                            !cell.group().equals(cells.get(0).group())));
            if (measured) {
                adopt(head, column, base(unit));
            }
        }
    }

    /** Whether a cell is a number with a unit. */
    static boolean isIn(String cell) {
        return CELL.matcher(cell).matches();
    }

    /** The cell's number, which {@code plain} reads once it has lost its unit. */
    double read(int column, String text, DecimalMark plain) {
        String unit = byColumn.get(column);
        Matcher cell = unit == null ? null : CELL.matcher(text);
        if (unit == null || cell == null || !cell.matches()) {
            return plain.read(text);
        } else if (!base(unitOf(cell)).equals(base(unit))) {
            throw new BadInput(SafeText.quoted(text) + " is not in " + SafeText.quoted(unit)
                    + " as the cells above it are; export the values without units");
        }
        return scaled(cell, unit, plain);
    }

    private static double scaled(Matcher cell, String unit, DecimalMark plain) {
        double value = plain.read(cell.group(1));
        return Double.isFinite(value)
                ? BigDecimal.valueOf(value)
                        .scaleByPowerOfTen(power(unitOf(cell)) - power(unit))
                        .doubleValue()
                : value;
    }

    /** A cell of a column that holds the values of all tags, each in its own unit. NaN if it has none. */
    double readAny(String text, DecimalMark plain) {
        Matcher cell = CELL.matcher(text);
        if (!cell.matches() || firstOfBase.size() > MOST_UNITS) {
            return Double.NaN;
        }
        return scaled(cell, firstOfBase.computeIfAbsent(base(unitOf(cell)), base -> unitOf(cell)), plain);
    }

    /** The text without its unit. */
    String bare(int column, String text) {
        Matcher cell = byColumn.containsKey(column) ? CELL.matcher(text) : null;
        return cell != null && cell.matches() ? cell.group(1) : text;
    }

    /** None unless most of the column's filled cells have one. */
    private static List<Matcher> cellsWithUnits(List<Line> lines, int column) {
        List<Matcher> cells = new ArrayList<>();
        int others = 0;
        for (int i = 0; i < lines.size() && 2 * others <= lines.size(); i++) {
            Line line = lines.get(i);
            Matcher cell = line.isText(column) ? CELL.matcher(line.text(column)) : null;
            if (cell != null && cell.matches()) {
                cells.add(cell);
            } else if (cell != null || line.isNumber(column)) {
                others++;
            }
        }
        return cells.size() > others ? cells : List.of();
    }

    private void adopt(List<Line> head, int column, String base) {
        for (Line line : head) {
            Matcher cell = CELL.matcher(line.isText(column) ? line.text(column) : "");
            if (cell.matches() && base(unitOf(cell)).equals(base)) {
                byColumn.putIfAbsent(column, unitOf(cell));
                double value = Numbers.written(cell.group(1), '.');
                line.numbers()[column] = Double.isNaN(value) ? Numbers.written(cell.group(1), ',') : value;
            }
        }
    }

    private static String unitOf(Matcher cell) {
        return cell.group(2) != null ? cell.group(2) : cell.group(3);
    }

    private static String base(String unit) {
        return power(unit) == 0 ? unit : unit.substring(1);
    }

    private static int power(String unit) {
        int prefix = PREFIXES.indexOf(unit.charAt(0));
        return prefix >= 0 && SCALED.contains(unit.substring(1)) ? POWERS[prefix] : 0;
    }
}
