package dev.subspan.codec.text;

/** A record or a line that cannot be read. Whoever knows its place turns it into a dead letter or an error. */
public final class BadInput extends RuntimeException {

    public BadInput(String reason) {
        // A flood of bad records should not pay for stack traces.
        super(reason, null, false, false);
    }

    public String reason() {
        return String.valueOf(getMessage());
    }
}
