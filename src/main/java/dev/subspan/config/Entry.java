package dev.subspan.config;

/**
 * A setting as a user gave it.
 *
 * @param place where it was given, for messages: a flag, a variable, or a file and line
 */
public record Entry(String name, String text, String place) {

    /** A typed value, such as that of a command's own flag. */
    public static Entry of(Setting<?> setting, Object value, String place) {
        return new Entry(setting.name(), Values.text(value), place);
    }

    /** Leaves out the text, which may be a password. */
    @Override
    public String toString() {
        return name + " from " + place;
    }
}
