package dev.subspan.codec.record;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.subspan.codec.text.BadInput;
import dev.subspan.codec.text.Names;
import dev.subspan.codec.text.Numbers;
import dev.subspan.codec.text.Times;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The lines of an MTConnect adapter: {@code time|key|value|key|value}. They report what has changed, and so are readings. */
public final class ShdrForm implements Form {

    private static final Pattern PIPE = Pattern.compile("(?<!\\\\)\\|");
    private static final Pattern LEVEL = Pattern.compile("(?i)normal|warning|fault|unavailable");

    private final RowBuilder rows;

    ShdrForm(RowBuilder rows) {
        this.rows = rows;
    }

    /** Whether a line is a command, or has a time or none and then keys with their values, or a condition. */
    public static boolean recognises(String line) {
        List<String> cells = cells(line);
        return line.matches("\\* *(PONG|[a-zA-Z]+:).*")
                || (cells.size() > 2
                        && (cells.get(0).isEmpty() || time(cells) != null)
                        && (isCondition(cells)
                                || (cells.size() % 2 == 1
                                        && IntStream.range(0, cells.size() / 2)
                                                .allMatch(i ->
                                                        cells.get(2 * i + 1).matches("[@\\p{L}_].*")))));
    }

    @Override
    public String name() {
        return "MTConnect's adapter lines";
    }

    @Override
    public void read(byte[] bytes, int from, int to) {
        rows.skip();
        // Commands and the XML of assets hold no readings.
        new String(bytes, from, to - from, UTF_8)
                .lines()
                .map(String::strip)
                .filter(line -> !line.matches("([*<]|--multiline).*|"))
                .forEach(this::line);
    }

    private void line(String line) {
        List<String> cells = cells(line);
        if (cells.size() < 3 || (!cells.get(0).isEmpty() && time(cells) == null)) {
            throw new BadInput(
                    "not a line of an MTConnect adapter: expected time|key|value, with an ISO 8601 time or none");
        }
        NamedReadings values = new NamedReadings(rows);
        if (cells.size() == 5
                && (double) numbers(cells.get(4)).length == Numbers.plain(cells.get(2))
                && cells.get(3).matches("[\\d.]*")) {
            values.put(
                    cells.get(1), Arrays.stream(numbers(cells.get(4))).average().orElse(Double.NaN));
        } else if (!isCondition(cells)
                && !cells.get(1).startsWith("@")
                && (cells.size() != 4 || cells.get(3).isEmpty())) {
            // The line of four cells is a message, with its code and its text.
            IntStream.range(0, (cells.size() - 1) / 2)
                    .forEach(i -> pair(cells.get(2 * i + 1), cells.get(2 * i + 2), values));
        }
        rows.begin();
        values.end("data item", time(cells));
    }

    private void pair(String key, String text, NamedReadings values) {
        double[] numbers = numbers(text);
        double state = Numbers.state(text, true);
        if (numbers.length == 0 && (!Double.isNaN(state) || rows.missing.is(text))) {
            values.put(key, state);
        }
        IntStream.range(0, numbers.length)
                .forEach(i -> values.put(numbers.length == 1 ? key : key + "." + i, numbers[i]));
    }

    /** None unless all its words are numbers, as those of a position are. */
    private static double[] numbers(String text) {
        double[] numbers =
                Arrays.stream(text.split(" +", -1)).mapToDouble(Numbers::plain).toArray();
        return Arrays.stream(numbers).anyMatch(Double::isNaN) ? new double[0] : numbers;
    }

    /** A condition has a level, a code, a severity, a qualifier and a text. */
    private static boolean isCondition(List<String> cells) {
        return cells.size() == 7
                && LEVEL.matcher(cells.get(2)).matches()
                && cells.get(5).matches("(?i)|high|low");
    }

    /** A duration may follow it, after an @. */
    private static @Nullable Long time(List<String> cells) {
        return Times.iso(cells.get(0).replaceFirst("@.*", ""));
    }

    private static List<String> cells(String line) {
        return Arrays.stream(PIPE.split(line, -1)).map(Names::trim).toList();
    }
}
