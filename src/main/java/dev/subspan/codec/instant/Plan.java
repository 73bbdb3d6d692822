package dev.subspan.codec.instant;

import dev.subspan.codec.text.SafeText;
import java.util.List;

/**
 * How rows become instants.
 *
 * @param timed false where readings have no times, so that a tag that comes again starts the next instant
 * @param coarse whether the clock is slower than the readings, so that a tag has several values at one time
 * @param lateness how far behind the newest time a reading has come, in milliseconds
 */
public record Plan(Naming naming, Quality quality, boolean timed, boolean coarse, double lateness) {

    /** Whether another plan gives the same channels, on the same clock. */
    public boolean namesAlike(Plan other) {
        return naming.fields().equals(other.naming.fields()) && timed == other.timed;
    }

    /** One line for the user. */
    public String describe() {
        List<String> guessed = naming.guessed();
        return "joined the readings into instants " + (timed ? "by their times" : "by their order")
                + (naming.fields().isEmpty() ? "" : ", with a channel for each " + Survey.quoted(naming.fields()))
                + (guessed.isEmpty()
                        ? "; --join no takes each row as a sample"
                        : "; if " + SafeText.quoted(guessed.get(0)) + " names machines, give it as --stream-column");
    }
}
