package dev.subspan.codec.state;

/** Bytes that give no model. The message is a clause that starts with "it". */
public final class ModelFileException extends Exception {

    private final boolean newer;

    public ModelFileException(String message, boolean newer) {
        super(message);
        this.newer = newer;
    }

    /** Whether a later release wrote them, so that they are not damaged. */
    public boolean isNewer() {
        return newer;
    }
}
