package dev.subspan.codec.mapping;

import dev.subspan.codec.text.FieldRules;
import dev.subspan.codec.text.Names;
import dev.subspan.codec.text.Numbers;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * Watches one channel for jumps from one end of a period to the other. One jump is enough for a channel that is named as
 * an angle. Any other must jump often, by no more than its usual step around the circle, and come right up to both ends.
 */
final class WrapDetector {

    /** What the settings or its name say that a channel is. */
    enum Prior {
        NO,
        MAYBE,
        LIKELY,
        YES
    }

    /** Radians are often written as 6.2832 or 3.15. */
    static final double SLACK = 1.004;

    private static final double RADIANS = 2 * Math.PI;
    private static final int JUMPS_WITHOUT_A_NAME = 10;

    /** Of a channel that has no name of an angle, so many first values count, and then one in so many. */
    private static final int FIRST = 128;

    private static final int SAMPLED_EVERY = 32;

    /** Error codes are a few values at the top of the range, and negative numbers are many. */
    private static final int NEGATIVES = 4;

    private static final Pattern ANGLE = Pattern.compile(
            "(.*_)?((heading|hdg|yaw|azimuth|angle|cog|(wind|w)?dir(ection)?|lon|lng|longitude|winkel|windrichtung)\\d*(_.*)?"
                    + "|(bearing|course|phase|roll|theta|wd|deg(rees)?|rad(ians)?)(_?(deg(rees)?|rad(ians)?|avg|true|\\d))*)");
    private static final Pattern OTHER =
            Pattern.compile(".*(rate|speed|veloc|accel|power|temp|torque|current|count|std|_s$).*");

    private final Prior angle;
    private final Prior signed;
    private final boolean named;
    private final Set<Double> negatives = new HashSet<>();
    private final double[] visits = new double[Wrap.BINS];
    private double period;
    private double last = Double.NaN;
    private double low = Double.POSITIVE_INFINITY;
    private double high = Double.NEGATIVE_INFINITY;
    private double outside = Double.NaN;
    private double steps;
    private long stepCount;
    private long seen;
    private int jumps;
    private boolean whole = true;
    private boolean noAngle;
    private boolean midRange;
    private boolean negative;
    private boolean lostSign;

    WrapDetector(String channel, List<String> angles, List<String> signedOnes) {
        String name = Names.words(channel.replaceAll("[(\\[]", " "));
        angle = prior(
                channel,
                angles,
                ANGLE.matcher(name).matches() && !OTHER.matcher(name).matches() ? Prior.LIKELY : Prior.MAYBE);
        signed = prior(channel, signedOnes, Prior.MAYBE);
        period = name.contains("deg") || channel.contains("\u00b0") ? 360 : RADIANS;
        noAngle = angle == Prior.NO;
        named = angle.compareTo(Prior.LIKELY) >= 0;
    }

    /** Returns whether the channel is now known to wrap. Most values take only the first lines. */
    boolean observe(double value) {
        double before = last;
        last = value;
        boolean sampled = ++seen < FIRST || seen % SAMPLED_EVERY == 0 || named;
        if (!sampled
                && value >= low
                && value <= high
                && value < 0xf800
                && (noAngle || Math.abs(value - before) < period / 2)) {
            return false;
        }
        whole &= Numbers.isWhole(value);
        low = Math.min(low, value);
        high = Math.max(high, value);
        lostSign = lostSign || hasLostItsSign(value);
        return lostSign || (!noAngle && isAngle(value, Math.abs(value - before)));
    }

    /** See {@link Wrap#angle}. */
    Wrap wrap(boolean afresh) {
        return lostSign ? Wrap.signed(high < 0x1p16 ? 0x1p16 : 0x1p32) : Wrap.angle(period, !negative, visits, afresh);
    }

    static Prior prior(String channel, List<String> given, Prior found) {
        return given.isEmpty()
                ? found
                : given.stream().anyMatch(name -> FieldRules.names(name, List.of(channel))) ? Prior.YES : Prior.NO;
    }

    private boolean isAngle(double value, double step) {
        if (period < 360 && Math.abs(value) > SLACK * period) {
            period = 360;
            visits[0] = Arrays.stream(visits).sum();
            Arrays.fill(visits, 1, Wrap.BINS, 0);
            jumps = 0;
        }
        if (Math.abs(value) > SLACK * period) {
            // One value out of range may stand for none, as 511 does for a ship's heading.
            noAngle = angle == Prior.MAYBE || (angle == Prior.LIKELY && !Double.isNaN(outside) && outside != value);
            outside = value;
            last = Double.NaN;
            return false;
        }
        negative |= value < 0;
        visits[Wrap.bin(value, period)]++;
        if (step < period / 2) {
            steps += step;
            stepCount++;
        }
        double around = period - step;
        if (named) {
            return around < period / 4 && around >= 0 && (period == 360 || (!whole && around < period / 8));
        }
        double usual = steps / (double) stepCount;
        jumps += around > 0 && around <= 4 * usual && usual < period / 20 ? 1 : 0;
        double bottom = negative ? -period / 2 : 0;
        return jumps >= JUMPS_WITHOUT_A_NAME
                && low >= bottom
                && high <= bottom + period
                && period - (high - low) <= (whole && period == 360 ? 1 : usual / 2);
    }

    private boolean hasLostItsSign(double value) {
        double range = high < 0x1p16 ? 0x1p16 : 0x1p32;
        midRange |= Math.abs(value - range / 2) < range / 16;
        if (signed == Prior.NO || !whole || low < 0 || high >= range) {
            return false;
        } else if (value >= range - range / 32 && negatives.size() < NEGATIVES) {
            negatives.add(value);
        }
        return signed == Prior.YES
                ? high >= range / 2
                : negatives.size() == NEGATIVES && low < range / 4 && !midRange && high >= range - range / 32;
    }
}
