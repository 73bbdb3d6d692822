package dev.subspan.codec.file;

import dev.subspan.codec.text.Numbers;
import dev.subspan.codec.text.SafeText;
import dev.subspan.engine.Sample;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Tells once of a value such as -9999 that a channel jumps to or from, as loggers write it for "no value". */
final class Sentinels {

    private static final Set<Double> USUAL = Set.of(
            -999.0, -999.9, -999.25, -999.99, -6999.0, -7999.0, -9999.0, -9999.9, -99999.0, -999999.0, -32768.0, 9999.0,
            99999.0, 999999.0, 32767.0, 65535.0, 9.9e37, -9.9e37, 9.91e37);
    private static final double SMALLEST = 999;
    private static final double JUMP_FACTOR = 5;

    /** A sensor may pass through such a value by chance, but not this often. */
    private static final int FEWEST = 3;

    private static final int MOST_WATCHED = 1000;

    private record Suspect(int channel, double value) {}

    private final Map<Suspect, Integer> jumps = new HashMap<>();
    private final Notes notes;
    private @Nullable Sample last;
    private boolean lastHadOne;
    private boolean told;

    Sentinels(Notes notes) {
        this.notes = notes;
    }

    void watch(Sample sample) {
        boolean hasOne = false;
        for (double value : sample.values()) {
            hasOne |= isUsual(value);
        }
        if ((hasOne || lastHadOne) && !told && last != null && last.values().length == sample.values().length) {
            for (int i = 0; i < sample.values().length; i++) {
                noteJump(sample, i, sample.values()[i], last.values()[i]);
                noteJump(sample, i, last.values()[i], sample.values()[i]);
            }
        }
        last = sample;
        lastHadOne = hasOne;
    }

    private static boolean isUsual(double value) {
        return Math.abs(value) >= SMALLEST && USUAL.contains(value);
    }

    private void noteJump(Sample sample, int channel, double value, double neighbour) {
        if (told || !isUsual(value) || jumps.size() > MOST_WATCHED) {
            return;
        }
        Suspect suspect = new Suspect(channel, value);
        boolean jump = JUMP_FACTOR * Math.abs(neighbour) < Math.abs(value) || (value < 0 && neighbour > 0);
        if ((jump || (value == neighbour && jumps.containsKey(suspect)))
                && jumps.merge(suspect, 1, Integer::sum) > FEWEST) {
            told = true;
            String name = sample.channels() == null
                    ? "channel " + (channel + 1)
                    : SafeText.quoted(sample.channels().get(channel));
            String text = Numbers.text(value);
            notes.say(name + " leaps to " + text + "; if that means no value, give --missing=" + text
                    + (value == 0xffff ? ", and if it means -1, set input.signed" : ""));
        }
    }
}
