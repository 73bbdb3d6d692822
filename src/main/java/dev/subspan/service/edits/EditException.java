package dev.subspan.service.edits;

/** Why an edit cannot be made. Nothing has changed. */
public final class EditException extends RuntimeException {

    private final boolean absent;

    private EditException(String message, boolean absent) {
        super(message, null, false, false);
        this.absent = absent;
    }

    static EditException absent(String message) {
        return new EditException(message, true);
    }

    static EditException conflict(String message) {
        return new EditException(message, false);
    }

    /** Whether the request names a regime or an edit that does not exist. */
    public boolean isAbsent() {
        return absent;
    }
}
