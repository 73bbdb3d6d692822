package dev.subspan.config;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;

/** Bad usage or input. The program prints the message as one line and exits with 2, so it names cause and place. */
public final class UsageException extends RuntimeException {

    public UsageException(String message) {
        super(message);
    }

    public UsageException(String message, Throwable cause) {
        super(message, cause);
    }

    /** For example, {@code cannot("read", path, e)} says "cannot read a.csv: no such file or directory". */
    public static UsageException cannot(String verb, Object file, IOException cause) {
        String why = cause.getMessage();
        if (cause instanceof NoSuchFileException) {
            why = "no such file or directory";
        } else if (cause instanceof AccessDeniedException) {
            why = "permission denied";
        } else if (cause instanceof FileSystemException system && system.getReason() != null) {
            why = system.getReason();
        }
        return new UsageException("cannot " + verb + " " + file + ": " + (why == null ? cause : why), cause);
    }
}
