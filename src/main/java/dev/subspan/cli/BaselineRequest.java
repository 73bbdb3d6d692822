package dev.subspan.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.subspan.config.UsageException;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags of {@code model baseline}. */
final class BaselineRequest {

    @Option(names = "--from", paramLabel = "TIME", description = "When the healthy time began, such as now-14d.")
    @Nullable
    String from;

    @Option(names = "--to", paramLabel = "TIME", description = "When it ended.")
    @Nullable
    String to;

    @Option(names = "--add", description = "Adds to the baseline, and does not replace it.")
    boolean add;

    @Option(
            names = "--sensitivity",
            paramLabel = "S",
            description = "low, normal or high. Alone, it keeps the baseline.")
    @Nullable
    String sensitivity;

    @Option(names = "--clear", description = "Ends the baseline.")
    boolean clear;

    String method() {
        return clear ? "DELETE" : "PUT";
    }

    String json() {
        ObjectNode body = JsonNodeFactory.instance
                .objectNode()
                .put("from", from)
                .put("to", to)
                .put("sensitivity", sensitivity);
        body.removeNulls();
        if (add) {
            body.put("add", true);
        }
        if (clear && !body.isEmpty()) {
            throw new UsageException("--clear ends the baseline, so it goes with no other flag");
        }
        return body.isEmpty() ? "" : body.toString();
    }

    static String summary(String stream, JsonNode answer) {
        if (!answer.path("baseline").asBoolean()) {
            return stream + " has no baseline now";
        }
        return stream
                + (answer.hasNonNull("fleet")
                        ? " has the baseline of fleet " + answer.get("fleet").asText()
                        : " has a baseline")
                + (answer.hasNonNull("samples")
                        ? String.format(
                                Locale.ROOT,
                                " of %s, of which %.1f%% depart when they are held out of it",
                                Messages.count(answer.get("samples").asLong(), "sample"),
                                100 * answer.path("departingShare").asDouble())
                        : "")
                + "; its sensitivity is " + answer.path("sensitivity").asText();
    }
}
