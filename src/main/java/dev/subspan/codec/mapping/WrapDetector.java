package dev.subspan.codec.mapping;

import dev.subspan.codec.text.FieldRules;
import dev.subspan.codec.text.Names;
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

    /** A register often holds tenths, hundredths or thousandths. */
    private static final double FINEST_SCALE = 1000;

    /** Ordinary values lie just below 6553.6 or 655.36 too, so negative ones must come within so many steps of it. */
    private static final int SCALED_REACH = 16;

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

    /** The least power of ten that makes each value whole; above {@link #FINEST_SCALE} if there is none. */
    private double scale = 1;

    private double nearTop = 0xf800;
    private boolean doubted;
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
                && value < nearTop
                && (noAngle || Math.abs(value - before) < period / 2)) {
            return false;
        }
        while (scale <= FINEST_SCALE && !isWhole(value * scale)) {
            scale *= 10;
            nearTop = scale > FINEST_SCALE ? Double.POSITIVE_INFINITY : 0xf800 / scale;
            negatives.clear();
            midRange = false;
        }
        low = Math.min(low, value);
        high = Math.max(high, value);
        lostSign = lostSign || hasLostItsSign(value);
        return lostSign || (!noAngle && isAngle(value, Math.abs(value - before)));
    }

    /** True once, when scaled values lie as if they had lost their signs, but do not prove it. */
    boolean raisesDoubt() {
        boolean raised =
                last >= nearTop && !doubted && seen >= FIRST && scale > 1 && signed == Prior.MAYBE && liesAtBothEnds();
        doubted |= raised;
        return raised;
    }

    /** See {@link Wrap#angle}. */
    Wrap wrap(boolean afresh) {
        return lostSign ? Wrap.signed(range()) : Wrap.angle(period, !negative, visits, afresh);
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
            return around < period / 4 && around >= 0 && (period == 360 || (scale > 1 && around < period / 8));
        }
        double usual = steps / (double) stepCount;
        jumps += around > 0 && around <= 4 * usual && usual < period / 20 ? 1 : 0;
        double bottom = negative ? -period / 2 : 0;
        return jumps >= JUMPS_WITHOUT_A_NAME
                && low >= bottom
                && high <= bottom + period
                && period - (high - low) <= (scale == 1 && period == 360 ? 1 : usual / 2);
    }

    private boolean hasLostItsSign(double value) {
        double range = range();
        midRange |= Math.abs(value - range / 2) < range / 16;
        if (signed == Prior.NO || scale > FINEST_SCALE || low < 0 || high >= range) {
            return false;
        } else if (value >= range - (scale == 1 ? range / 32 : SCALED_REACH / scale) && negatives.size() < NEGATIVES) {
            negatives.add(value);
        }
        return signed == Prior.YES ? high >= range / 2 : negatives.size() == NEGATIVES && liesAtBothEnds();
    }

    private boolean liesAtBothEnds() {
        double range = range();
        return low >= 0 && low < range / 4 && !midRange && high >= range - range / 32 && high < range;
    }

    private double range() {
        return (high * scale < 0x1p16 ? 0x1p16 : 0x1p32) / scale;
    }

    /** The value may have been a 32-bit float on its way. */
    private static boolean isWhole(double steps) {
        return Math.abs(steps - Math.rint(steps)) <= 1e-7 * Math.min(Math.abs(steps), 0x1p16);
    }
}
