package dev.subspan.kafka;

import org.apache.kafka.common.errors.RecordBatchTooLargeException;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.jspecify.annotations.Nullable;

/** Looks through the wrappers that Kafka's clients put around a failure. */
public final class Causes {

    private static final int MAX_DEPTH = 16;

    private Causes() {}

    /** The innermost message, on one line. */
    public static String of(Throwable failure) {
        String message = failure.getClass().getSimpleName();
        Throwable cause = failure;
        for (int depth = 0; cause != null && depth < MAX_DEPTH; depth++, cause = cause.getCause()) {
            String own = cause.getMessage();
            if (own != null && !own.isBlank()) {
                message = own;
            }
        }
        return message.strip().replaceAll("\\s+", " ");
    }

    public static boolean isTooLarge(Throwable failure) {
        return find(failure, RecordTooLargeException.class) != null
                || find(failure, RecordBatchTooLargeException.class) != null;
    }

    /** The outermost failure of a type in the chain. */
    public static <T extends Throwable> @Nullable T find(Throwable failure, Class<T> type) {
        Throwable cause = failure;
        for (int depth = 0; cause != null && depth < MAX_DEPTH; depth++, cause = cause.getCause()) {
            if (type.isInstance(cause)) {
                return type.cast(cause);
            }
        }
        return null;
    }
}
