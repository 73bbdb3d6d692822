package dev.subspan.cli.demo;

import com.fasterxml.jackson.databind.JsonNode;
import dev.subspan.codec.text.SafeText;
import java.io.PrintStream;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Prints what the machine was really doing beside what Subspan said, a line for each bout. */
final class Narrator {

    private static final String LINE = "%-19s %-16s %s%n";
    private static final int LONGEST_BOUT = 8000;
    private static final int MOST_UNANSWERED = 100_000;
    private static final double LEAST_SHARE = 0.02;
    private static final double LEAST_BLAMED_SHARE = 0.08;

    private record Sent(long id, long step, String truth) {}

    private final Machine machine;
    private final PrintStream out;
    private final Deque<Sent> unanswered = new ArrayDeque<>();
    private final Deque<JsonNode> untold = new ArrayDeque<>();
    private final Map<String, Map<String, Integer>> answersByTruth = new LinkedHashMap<>();
    private final Map<String, Integer> blamed = new TreeMap<>();
    private long firstStep;
    private long lastStep;
    private int count;

    Narrator(Machine machine, PrintStream out) {
        this.machine = machine;
        this.out = out;
    }

    void introduce() {
        out.printf("%n%s%n%n", machine.introduction());
        out.printf(LINE, machine.unit() + "s", "in truth", "Subspan says");
    }

    void sent(long id, long step, String truth) {
        unanswered.add(new Sent(id, step, truth));
    }

    boolean isCaughtUp() {
        return unanswered.isEmpty();
    }

    boolean isFarBehind() {
        return unanswered.size() > MOST_UNANSWERED;
    }

    /** Answers come in order, but a refused record gets none. */
    void answered(JsonNode assignment) {
        long id = assignment.path("id").asLong(-1);
        while (!unanswered.isEmpty() && unanswered.peek().id() <= id) {
            Sent sent = unanswered.remove();
            if (sent.step() != lastStep && (count >= LONGEST_BOUT || !answersByTruth.containsKey(sent.truth()))) {
                tellBout();
                firstStep = sent.step();
            }
            lastStep = sent.step();
            count++;
            answersByTruth
                    .computeIfAbsent(sent.truth(), truth -> new TreeMap<>())
                    .merge(sent.id() == id ? inWords(assignment) : "unanswered", 1, Integer::sum);
        }
        if (assignment.has("blame")) {
            blamed.merge(assignment.get("blame").path(0).asText(), 1, Integer::sum);
        }
        while (!untold.isEmpty()
                && untold.peek().path("model").asLong()
                        <= assignment.path("model").asLong()) {
            tellEvent(untold.remove());
        }
    }

    /** An event can be read before the answers that led to it, so it waits for the first answer of its model. */
    void happened(JsonNode event) {
        untold.add(event);
    }

    private void tellEvent(JsonNode event) {
        String type = event.path("type").asText();
        if (!type.equals("solved")) {
            List<String> ids = new ArrayList<>();
            event.path("clusters").forEach(id -> ids.add(id.asText()));
            String detail = SafeText.line(event.path("detail").asText());
            out.printf(LINE, "", "", "* regime " + String.join(", ", ids) + " " + type + ": " + detail);
        }
    }

    private void tellBout() {
        String steps = String.format(Locale.ROOT, "%,d to %,d", firstStep, lastStep);
        List<String> culprits =
                commonest(blamed, count * LEAST_BLAMED_SHARE).stream().limit(3).toList();
        String blame = culprits.isEmpty() ? "" : "; blame " + SafeText.line(String.join(", ", culprits));
        answersByTruth.forEach((truth, answers) -> {
            double total = answers.values().stream().mapToInt(Integer::intValue).sum();
            String shares = commonest(answers, total * LEAST_SHARE).stream()
                    .map(answer -> answer + " (" + Math.round(100 * answers.getOrDefault(answer, 0) / total) + "%)")
                    .collect(Collectors.joining(", "));
            out.printf(LINE, steps, truth, shares + blame);
        });
        answersByTruth.clear();
        blamed.clear();
        count = 0;
    }

    private static List<String> commonest(Map<String, Integer> counts, double least) {
        return counts.entrySet().stream()
                .filter(entry -> entry.getValue() >= least)
                .sorted(Map.Entry.<String, Integer>comparingByValue().reversed())
                .map(Map.Entry::getKey)
                .toList();
    }

    private static String inWords(JsonNode assignment) {
        String status = assignment.path("status").asText();
        if (!status.equals("assigned")) {
            return status;
        }
        String name = assignment.has("name")
                ? " " + SafeText.quoted(assignment.get("name").asText())
                : "";
        return "regime " + assignment.path("cluster").asInt() + name;
    }
}
