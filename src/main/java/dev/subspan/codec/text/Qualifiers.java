package dev.subspan.codec.text;

import java.util.HashSet;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The fields of a row that qualify a channel beside them: its quality, as {@code flow_quality} does, or its hemisphere. */
public final class Qualifiers {

    private static final Pattern QUALIFIER =
            Pattern.compile("(.+)_(?:(quality|qual|qc|q|valid)|(status)|dir|direction|hem|hemisphere|ref)");
    private static final Pattern VALUE = Pattern.compile("_(value|val|v|pv)$");
    private static final Set<String> BAD_FLAGS = Set.of("false", "invalid", "error", "failed", "stale");
    private static final double CLASSIC_GOOD = 192;
    private static final double CLASSIC_LAST_BAD = 31;

    /** What a name says that its field is. */
    public enum Kind {
        VALUE,
        QUALITY,
        /** May as well be the state of a machine, so only OPC's own word counts. */
        STATUS,
        HEMISPHERE
    }

    /** A channel and those that qualify it have the same subject. */
    public record Name(String subject, Kind kind) {

        public static Name of(String path) {
            String words = Names.words(path);
            Matcher parts = QUALIFIER.matcher(words);
            Kind kind = !parts.matches()
                    ? Kind.VALUE
                    : parts.group(2) != null
                            ? Kind.QUALITY
                            : parts.group(3) != null
                                    ? Kind.STATUS
                                    : Coordinates.isOne(parts.group(1)) ? Kind.HEMISPHERE : Kind.VALUE;
            return new Name(kind == Kind.VALUE ? VALUE.matcher(words).replaceFirst("") : parts.group(1), kind);
        }
    }

    private final Set<String> bad = new HashSet<>();
    private final Set<String> lowCodes = new HashSet<>();
    private final Set<String> negative = new HashSet<>();

    /** Code 0 is bad in OPC Classic and good in OPC UA, so low codes count only once Classic's good code has come. */
    private boolean classic;

    /** Whether a number has come that is no such code, as it would from a measured signal quality. */
    private boolean measured;

    /** Whether a flag says in words that a value is not to be trusted. */
    public static boolean isBad(String flag) {
        String word = Names.fold(flag);
        return word.contains("bad") || word.contains("(0x8") || BAD_FLAGS.contains(word);
    }

    public void add(Name name, String text) {
        double code = name.kind == Kind.QUALITY ? Numbers.plain(text) : Double.NaN;
        classic |= code == CLASSIC_GOOD;
        measured |= !Double.isNaN(code) && !(Numbers.isWhole(code) && isClassic((int) code));
        if (code <= CLASSIC_LAST_BAD) {
            lowCodes.add(name.subject);
        } else if (name.kind == Kind.QUALITY
                ? isBad(text)
                : name.kind == Kind.STATUS && Names.fold(text).startsWith("bad")) {
            bad.add(name.subject);
        } else if (name.kind == Kind.HEMISPHERE && (text.equals("S") || text.equals("W"))) {
            negative.add(name.subject);
        }
    }

    /** Changes the values by what was added, and is then ready for the next row of the same table. */
    public void apply(IntFunction<Name> names, double[] values, int count) {
        if (classic && !measured) {
            bad.addAll(lowCodes);
        }
        for (int i = 0; i < count && !(bad.isEmpty() && negative.isEmpty()); i++) {
            Name name = names.apply(i);
            if (name.kind == Kind.VALUE) {
                values[i] = bad.contains(name.subject)
                        ? Double.NaN
                        : negative.contains(name.subject) ? -Math.abs(values[i]) : values[i];
            }
        }
        bad.clear();
        lowCodes.clear();
        negative.clear();
    }

    /** Whether OPC Classic defines a code: as bad, uncertain, good, or good by a local override. */
    private static boolean isClassic(int code) {
        return (code >= 0 && code <= CLASSIC_LAST_BAD)
                || (code >= 64 && code < 92)
                || (code >= 192 && code < 196)
                || (code >= 216 && code < 220);
    }
}
