package dev.subspan.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The processor time that this process's threads have had, as Linux counts it. Other work on the machine moves it little. */
record ProcessorTime(Map<Path, Long> nanos, Map<Path, String> kinds) {

    /** A thread is of the first kind whose pattern its name begins with. */
    private static final List<Map.Entry<String, String>> KINDS = List.of(
            Map.entry("GC |G1 |VM Thread", "collector"),
            Map.entry("C[12] Comp", "compiler"),
            Map.entry("subspan-pipe|subspan-models|bare", "pipeline and models"),
            Map.entry("subspan-decode", "decoding"),
            Map.entry("subspan-send|kafka-producer", "sending"),
            Map.entry("subspan-solver", "full solves"),
            Map.entry("data-plane|kafka-|group-coord|Expiration", "broker"),
            Map.entry("", "other"));

    static ProcessorTime now() {
        var time = new ProcessorTime(new HashMap<>(), new HashMap<>());
        try (Stream<Path> threads = Files.list(Path.of("/proc/self/task"))) {
            threads.forEach(time::add);
        } catch (IOException e) {
            // Another system: there is nothing to tell.
        }
        return time;
    }

    /** In words, the microseconds that each of so many samples has cost since. */
    String perSample(long samples) {
        ProcessorTime later = now();
        Map<String, Double> micros = new TreeMap<>();
        later.nanos.forEach((thread, had) -> micros.merge(
                later.kinds.get(thread), (had - nanos.getOrDefault(thread, 0L)) / 1e3 / samples, Double::sum));
        double total = micros.values().stream().mapToDouble(each -> each).sum();
        return micros.entrySet().stream()
                .map(kind -> String.format(Locale.ROOT, "%s %.2f", kind.getKey(), kind.getValue()))
                .collect(Collectors.joining(
                        ", ", String.format(Locale.ROOT, "%.2f microseconds of processor each (", total), ")"));
    }

    private void add(Path thread) {
        try {
            String name = Files.readString(thread.resolve("comm"));
            nanos.put(
                    thread,
                    Long.parseLong(Files.readString(thread.resolve("schedstat")).split(" ")[0]));
            kinds.put(
                    thread,
                    KINDS.stream()
                            .filter(kind -> name.matches("(?s)(" + kind.getKey() + ").*"))
                            .findFirst()
                            .orElseThrow()
                            .getValue());
        } catch (IOException e) {
            // The thread has ended.
        }
    }
}
