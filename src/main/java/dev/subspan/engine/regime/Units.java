package dev.subspan.engine.regime;

import dev.subspan.engine.channel.ChannelScales;
import dev.subspan.engine.channel.Member;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The standard units that a stream's regimes share.
 *
 * @param motion those of lagged samples; null where the stream has none
 */
public record Units(ChannelScales place, @Nullable ChannelScales motion) {

    /** Enough for quartiles. */
    private static final int MOST_ROWS = 200;

    /** Units that know no channel yet. */
    public static Units unknown(int width, int lags) {
        return new Units(ChannelScales.unknown(width), lags == 0 ? null : ChannelScales.unknown(width * (1 + lags)));
    }

    /** The units that these regimes and further groups of samples call for. A part that is near enough stays as it is. */
    Units suiting(List<Regime> regimes, List<List<Member>> groups, List<Member> latest, double[] least) {
        ChannelScales places = suiting(place, regimes.stream().map(Regime::place), Member::rows, groups, latest, least);
        if (motion == null) {
            return new Units(places, null);
        }
        Stream<Subspace> motions = regimes.stream().map(Regime::motion).filter(Objects::nonNull);
        return new Units(places, suiting(motion, motions, Member::laggedRows, groups, latest, least));
    }

    @Nullable
    Subspace motionOf(List<Member> members, RandomGenerator random) {
        return motion == null
                ? null
                : new Subspace(Shape.of(Group.completed(Member.laggedRows(members, motion), random)));
    }

    Units widened(int width) {
        return new Units(
                place.widened(width), motion == null ? null : motion.widened(motion.width() / place.width() * width));
    }

    Units without(int channel) {
        return new Units(
                place.without(channel, place.width()), motion == null ? null : motion.without(channel, place.width()));
    }

    /** Whether some channel has yet to be heard from. */
    public boolean isUnsure() {
        return !place.knowsAll() || (motion != null && !motion.knowsAll());
    }

    private static ChannelScales suiting(
            ChannelScales scales,
            Stream<Subspace> fitted,
            Function<List<Member>, List<double[]>> rows,
            List<List<Member>> groups,
            List<Member> latest,
            double[] least) {
        List<ChannelScales.Spread> spreads = new ArrayList<>(scales.newlyHeard(() -> rows.apply(latest)));
        fitted.forEach(subspace -> spreads.add(subspace.shape().spread(scales)));
        groups.forEach(group -> spreads.add(ChannelScales.Spread.robust(rows.apply(Member.spaced(group, MOST_ROWS)))));
        ChannelScales wanted =
                spreads.isEmpty() ? scales : ChannelScales.of(spreads).atLeast(least);
        return wanted.differsFrom(scales) ? wanted.clipping(scales.clips()) : scales;
    }
}
