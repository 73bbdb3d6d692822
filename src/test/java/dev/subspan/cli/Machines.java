package dev.subspan.cli;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;

/** Files of like machines, each of which goes through three regimes in turn, and ways to read what is printed of them. */
final class Machines {
    static final long START = 1_797_850_000_000L;
    static final int BOUT = 400;
    static final List<String> REGIMES = List.of("idle", "pumping", "cleaning");

    private Machines() {}

    /** The machine numbered m starts in regime m. Its {@code lesson} cells name the first half of each first visit. */
    static String file(int rowsEach, int... machines) {
        StringBuilder text = new StringBuilder("time,machine,truth,lesson,flow,heat,noise\n");
        List<Random> randoms = IntStream.of(machines).mapToObj(Random::new).toList();
        for (int row = 0; row < rowsEach; row++) {
            for (int m = 0; m < machines.length; m++) {
                int regime = (row / BOUT + machines[m]) % 3;
                String name = REGIMES.get(regime);
                text.append(START + 1000L * row)
                        .append(",m")
                        .append(machines[m])
                        .append(',')
                        .append(name);
                text.append(',').append(row < 3 * BOUT && row % BOUT < BOUT / 2 ? name : "");
                for (int c = 0; c < 3; c++) {
                    double value = 20 + randoms.get(m).nextGaussian() + (c == regime ? 8 : 0);
                    text.append(String.format(Locale.ROOT, ",%.3f", value));
                }
                text.append('\n');
            }
        }
        return text.toString();
    }

    static Outcome run(String command, String file, Object... options) {
        List<Object> args = new ArrayList<>(List.of(command, "-", "--columns", "flow,heat,noise"));
        args.addAll(List.of(options));
        return Outcome.fed(file, args.toArray());
    }

    /** One column of CSV lines in which no cell has a comma. */
    static List<String> column(List<String> lines, String name) {
        int index = List.of(lines.get(0).split(",")).indexOf(name);
        return lines.stream().skip(1).map(line -> line.split(",", -1)[index]).toList();
    }

    static double agreement(List<String> some, List<String> others) {
        return IntStream.range(0, some.size())
                        .filter(i -> some.get(i).equals(others.get(i)))
                        .count()
                / (double) some.size();
    }

    /** The lines that {@code --segments} should print, without times, for these lines of answers with a stream column. */
    static List<String> runs(List<String> answers) {
        List<String> ids = column(answers, "cluster");
        List<String> streams = column(answers, "stream");
        List<int[]> runs = new ArrayList<>();
        Map<String, int[]> open = new LinkedHashMap<>();
        for (int row = 0; row < ids.size(); row++) {
            int[] run = open.get(streams.get(row));
            if (run == null || !ids.get(run[0]).equals(ids.get(row))) {
                run = new int[] {row, row};
                runs.add(run);
                open.put(streams.get(row), run);
            }
            run[1] = row;
        }
        return runs.stream()
                .map(run -> ids.get(run[0]) + "," + run[0] + "," + run[1] + "," + streams.get(run[0]))
                .toList();
    }

    static List<String> withoutTimes(List<String> segments) {
        return segments.stream()
                .skip(1)
                .map(line -> line.replaceFirst(",\\d{13},\\d{13}", ""))
                .toList();
    }
}
