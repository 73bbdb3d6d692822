package dev.subspan.cli;

import com.fasterxml.jackson.databind.JsonNode;
import dev.subspan.codec.text.SafeText;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;

/** The service's answers about edits, as lines for a terminal. */
final class EditLines {

    private EditLines() {}

    /** Says what an edit or its undoing does, and how to go on from there. */
    static void sayEffect(String stream, JsonNode answer, boolean undoes) {
        Messages.say(SafeText.line(answer.path("effect").asText()));
        if (answer.hasNonNull("warning")) {
            Messages.say(SafeText.line(answer.path("warning").asText()));
        }
        String edit = answer.path("edit").asText();
        if (answer.path("dryRun").asBoolean()) {
            Messages.say("this was a dry run, and nothing has changed");
        } else {
            Messages.say(
                    "edit " + edit + " of " + stream + (undoes ? " is undone" : " stands; 'model undo' takes it back"));
        }
    }

    /** One line for each edit. */
    static List<String> list(JsonNode edits) {
        List<String> lines = new ArrayList<>();
        for (JsonNode edit : edits) {
            String range = edit.hasNonNull("from") && edit.hasNonNull("to")
                    ? ", from " + time(edit.path("from")) + " to " + time(edit.path("to"))
                    : "";
            String undone = edit.path("undone").asBoolean()
                    ? " (undone " + time(edit.path("undoneAt")) + by(edit.path("undoneBy")) + ")"
                    : "";
            lines.add(edit.path("id").asText() + "\t" + time(edit.path("at")) + by(edit.path("by")) + "\t"
                    + SafeText.line(edit.path("summary").asText()) + range + undone);
        }
        return lines;
    }

    private static String by(JsonNode user) {
        return user.isTextual() ? " by " + SafeText.line(user.asText()) : "";
    }

    private static Instant time(JsonNode millis) {
        return Instant.ofEpochMilli(millis.asLong()).truncatedTo(ChronoUnit.SECONDS);
    }
}
