package dev.subspan.kafka;

/** The service cannot start as it is set up. The message is one line that names the cause. */
public final class SetupException extends RuntimeException {

    public SetupException(String message) {
        super(message);
    }

    public SetupException(String message, Throwable cause) {
        super(message, cause);
    }
}
