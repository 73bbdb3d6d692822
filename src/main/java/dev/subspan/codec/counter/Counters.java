package dev.subspan.codec.counter;

import dev.subspan.codec.text.Names;
import dev.subspan.engine.Sample;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Tells one stream's clocks and counters from its sensors. A counter rises, and never falls but to start again. A ramp
 * does the same for a while, so a channel must rise at nearly every step unless its name suggests a counter, and it
 * stays if its name is that of something measured.
 */
public final class Counters {

    /** What a channel has shown itself to be. */
    public enum Kind {
        /** It has fallen. */
        SENSOR,
        /** It may be a counter, but has too few steps to tell. */
        UNKNOWN,
        /** It has only risen, but may well be a sensor. */
        RAMP,
        /** It rises with the time or the rows, and so says nothing. */
        CLOCK,
        /** It adds something up, so its rate may say something. */
        TOTAL,
        /** It belongs with a counter, as yesterday's total or a second's fraction does. */
        COMPANION;

        public boolean counts() {
            return this == CLOCK || this == TOTAL || this == COMPANION;
        }
    }

    private static final int STEPS_WITH_A_NAME = 20;
    private static final int STEPS_WITHOUT = 100;
    private static final int FEWEST_RISES = 5;
    private static final int RISES_A_RESET = 8;
    private static final int STEPS_A_RESET = 50;
    private static final Set<String> CLOCKS = words("time timestamp stamp elapsed uptime clock tick ticks millis micros"
            + " sec secs seconds record recno rec number num no nr sequence lsn offset");
    private static final Set<String> TOTALS =
            words("total totals totalizer totaliser today yesterday count counts counter"
                    + " cnt cumulative cum accumulated sum energy kwh wh mwh kvarh odometer mileage hours hrs runtime cycles"
                    + " pulses bytes packets consumption meter");
    private static final Set<String> FRACTIONS = words("nanosec nsec nsecs nanos");
    private static final Set<String> MEASURED = words("temp temperature pressure level position pos angle phase speed"
            + " velocity rpm flow current voltage power force load torque strain stress displacement depth height"
            + " altitude weight humidity setpoint sp set target command ramp wear soc charge frequency vibration"
            + " concentration lat latitude lon longitude x y z");

    private final Map<String, StepCounts> byChannel = new LinkedHashMap<>();
    private @Nullable List<String> lastChannels;

    /** Where, in samples with those channels, the ones lie that are still watched. */
    private int[] watched = {};

    /** Channels without names are not judged. */
    public void observe(Sample sample) {
        List<String> channels = sample.channels();
        if (channels == null) {
            return;
        } else if (!channels.equals(lastChannels)) {
            lastChannels = channels;
            watched = IntStream.range(0, channels.size()).toArray();
        }
        int kept = 0;
        for (int place : watched) {
            double value = sample.values()[place];
            StepCounts counts = byChannel.get(channels.get(place));
            if (!Double.isNaN(value) && (counts == null || !counts.rulesOutACounter())) {
                counts = byChannel.computeIfAbsent(channels.get(place), channel -> new StepCounts());
                counts.add(value);
            }
            if (counts == null || !counts.rulesOutACounter()) {
                watched[kept++] = place;
            }
        }
        watched = kept == watched.length ? watched : Arrays.copyOf(watched, kept);
    }

    /** Each channel that has had a value. */
    public Map<String, Kind> kinds() {
        Map<String, Kind> kinds = new LinkedHashMap<>();
        byChannel.forEach((channel, counts) -> kinds.put(channel, kindOf(channel, counts)));
        if (kinds.values().stream().anyMatch(Kind::counts)) {
            kinds.replaceAll((channel, kind) ->
                    !kind.counts() && isCompanion(channel, Objects.requireNonNull(byChannel.get(channel)))
                            ? Kind.COMPANION
                            : kind);
        }
        return kinds;
    }

    /** Whether a channel has gone down too often for that to be a slip or a restart. */
    public boolean hasOftenFallen(String channel) {
        StepCounts counts = byChannel.get(channel);
        return counts != null && counts.falls + counts.resets >= StepCounts.MOST_FALLS;
    }

    /** Whether a channel's name suggests a clock or a counter. */
    public static boolean isNamedAsOne(String channel) {
        return has(channel, CLOCKS) || has(channel, TOTALS);
    }

    private static Kind kindOf(String channel, StepCounts counts) {
        if (!counts.seldomFalls() || RISES_A_RESET * (counts.resets - 1) > counts.rises) {
            return Kind.SENSOR;
        }
        boolean always = counts.rises == counts.steps && counts.steps > 1;
        boolean enough = counts.steps >= STEPS_WITH_A_NAME && counts.rises >= FEWEST_RISES;
        if (counts.epoch && (enough || always) && !has(channel, TOTALS)) {
            return Kind.CLOCK;
        } else if (has(channel, TOTALS) && enough) {
            return Kind.TOTAL;
        } else if (has(channel, CLOCKS) && !has(channel, MEASURED) && (enough || (always && counts.isEven()))) {
            return Kind.CLOCK;
        } else if (counts.steps < STEPS_WITHOUT || 4 * counts.rises < counts.steps) {
            return counts.falls + counts.resets == 0
                            && counts.rises >= STEPS_WITH_A_NAME
                            && counts.steps >= STEPS_WITHOUT
                    ? Kind.RAMP
                    : Kind.UNKNOWN;
        } else if (counts.falls > 0 || STEPS_A_RESET * counts.resets > counts.steps) {
            return Kind.SENSOR;
        } else if (has(channel, MEASURED) || 10 * counts.rises < 9 * counts.steps || counts.isNoisyRamp()) {
            return Kind.RAMP;
        }
        return counts.isEven() ? Kind.CLOCK : Kind.TOTAL;
    }

    private static boolean isCompanion(String channel, StepCounts counts) {
        boolean still = RISES_A_RESET * (counts.rises + counts.resets + counts.falls) <= counts.steps;
        return has(channel, FRACTIONS) || (still && has(channel, TOTALS) && !has(channel, MEASURED));
    }

    /** Only the last step of a path counts, as {@code ENERGY.Power} is no total. Digits do not: {@code temp2}. */
    private static boolean has(String channel, Set<String> words) {
        String name = channel.substring(channel.lastIndexOf('.') + 1).replaceAll("[(\\[\\d]", " ");
        return Stream.of(Names.words(name), Names.words(name.toLowerCase(Locale.ROOT)))
                .flatMap(spelling -> Arrays.stream(spelling.split("_", -1)))
                .anyMatch(words::contains);
    }

    private static Set<String> words(String text) {
        return Set.of(text.split(" ", -1));
    }
}
