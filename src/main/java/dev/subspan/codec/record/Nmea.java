package dev.subspan.codec.record;

import dev.subspan.codec.text.BadInput;
import java.util.regex.Pattern;

/** NMEA's sentences look like CSV, but each kind has cells of its own, with degrees and minutes run together. */
public final class Nmea {

    /** A logger may put a time before the sentence. Only a satellite receiver's is known without its checksum. */
    private static final Pattern SENTENCE =
            Pattern.compile("(?:.{0,80}[\\s,\\\\])?[$!](?:G[PNLAB][A-Z]{3},|[A-Z]{4,6},[^*]{0,200}\\*\\p{XDigit}{2})");

    private Nmea() {}

    public static boolean recognises(String line) {
        return (line.indexOf('$') >= 0 || line.indexOf('!') >= 0)
                && SENTENCE.matcher(line).lookingAt();
    }

    public static BadInput refusal() {
        return new BadInput(
                "raw NMEA sentences are not read; decode them to JSON or GPX first, as gpsd and GPSBabel do,"
                        + " or set input.format=csv to take the cells as they are");
    }
}
