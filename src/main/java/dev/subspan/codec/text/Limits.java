package dev.subspan.codec.text;

/** The limits on input that are not settings. */
public final class Limits {

    public static final int DEPTH = 32;
    public static final int NAME_LENGTH = 512;
    public static final int SAMPLES_IN_RECORD = 50_000;

    private Limits() {}

    /** A field's name, an id, a label, a track or a stream's name, once its length is checked. */
    public static String name(String text) {
        if (text.length() > NAME_LENGTH) {
            throw new BadInput("the name " + SafeText.quoted(text) + " is longer than " + NAME_LENGTH + " characters");
        }
        return text;
    }

    public static BadInput tooWide(int maxChannels) {
        return new BadInput("more than " + maxChannels + " fields (input.max-channels)");
    }

    public static BadInput tooLong(int maxBytes) {
        return new BadInput("longer than " + maxBytes + " bytes (input.max-record-bytes)");
    }
}
