package dev.subspan.engine.segment;

import dev.subspan.engine.Answer;
import dev.subspan.engine.assign.Assigner;
import dev.subspan.engine.channel.ChannelScales;
import dev.subspan.engine.channel.Member;
import dev.subspan.engine.describe.Plan;
import dev.subspan.engine.regime.Regime;
import dev.subspan.engine.regime.Roster;
import dev.subspan.solver.partition.Partitions;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A sensor that was stuck or silent from the start, and now works, is no change in the machine. Its past is forgotten, and each
 * regime takes the level at which it first meets the channel, as long as the other channels show that regime.
 */
public final class WakingChannels {
    /** Until then a channel may be constant because the machine has not started. */
    private static final int FEWEST_SAMPLES = 256;

    private final Roster roster;
    private final Assigner assigner;
    private final Plan plan;
    private final List<Hop> earlier;
    private final List<Member> latest;

    /** @param hops the window and the recent hops, whose last is all outliers */
    public WakingChannels(List<Hop> hops, Roster roster, Assigner assigner, Plan plan) {
        this.roster = roster;
        this.assigner = assigner;
        this.plan = plan;
        earlier = hops.subList(0, hops.size() - 1);
        latest = hops.get(hops.size() - 1).kept();
    }

    /** Forgets the channels that have had one value until now, and vary all through the hop. Returns whether there were any. */
    public boolean forgetStuck() {
        ChannelScales scales = roster.units().place();
        // A channel that reads zero in the only regime so far is more likely of a part that was off.
        int[] stuck = IntStream.range(0, scales.width())
                .filter(c -> scales.isConstant(c)
                        && (scales.centre()[c] != 0 || roster.regimes().size() > 1))
                .filter(c -> 2
                                * latest.stream()
                                        .mapToDouble(sample -> sample.row()[c])
                                        .distinct()
                                        .count()
                        > latest.size())
                .toArray();
        if (latest.get(0).position() < FEWEST_SAMPLES || regimeWithout(stuck) == null) {
            return false;
        }
        for (int channel : stuck) {
            roster.forget(channel);
            earlier.forEach(hop -> hop.silence(channel, plan));
        }
        roster.rescale(List.of(), latest);
        return true;
    }

    /** Gives the regime that the stream is in the levels of the channels that it has never had. */
    public void meetLate() {
        if (earlier.isEmpty()) {
            return;
        }
        int[] late = earlier.get(0).silentChannels(plan);
        Regime regime = regimeWithout(late);
        if (regime == null) {
            return;
        }
        List<Hop> own = Hop.where(earlier, hop -> hop.regime() == regime.id() && hop.outliers() < Hop.LENGTH / 2);
        double[] means = ChannelScales.Spread.of(Member.rows(latest)).mean();
        for (int channel : own.isEmpty() ? new int[0] : own.get(own.size() - 1).silentChannels(plan)) {
            if (Double.isFinite(means[channel]) && IntStream.of(late).anyMatch(c -> c == channel)) {
                roster.recentre(regime, channel, means[channel]);
            }
        }
    }

    /** The regime that most of the latest samples fit if some channels, but not all that vary, are left out. */
    private @Nullable Regime regimeWithout(int[] channels) {
        ChannelScales scales = roster.units().place();
        if (channels.length == 0
                || IntStream.range(0, scales.width())
                        .allMatch(c ->
                                scales.isConstant(c) || IntStream.of(channels).anyMatch(left -> left == c))) {
            return null;
        }
        int[] fitting = latest.stream()
                .map(sample -> {
                    double[] row = sample.row().clone();
                    IntStream.of(channels).forEach(c -> row[c] = Double.NaN);
                    return assigner.alone(row);
                })
                .filter(answer -> answer.status() == Answer.Status.ASSIGNED)
                .mapToInt(Answer::cluster)
                .toArray();
        return 2 * fitting.length > latest.size() ? roster.find(Partitions.usual(fitting)) : null;
    }
}
