package dev.subspan.engine.segment;

import dev.subspan.engine.assign.Scorer;
import dev.subspan.engine.channel.ChannelScales;
import dev.subspan.engine.channel.Member;
import dev.subspan.engine.channel.PackedMembers;
import dev.subspan.engine.channel.Rows;
import dev.subspan.engine.describe.Describer;
import dev.subspan.engine.describe.PackedStatistics;
import dev.subspan.engine.describe.Plan;
import dev.subspan.engine.regime.Journal;
import dev.subspan.engine.state.DynamicsState;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A few samples in a row: their statistics, the regime that each is now thought to be in, and those that are kept. */
public final class Hop {
    /** The model changes only between hops. */
    public static final int LENGTH = Scorer.BLOCK;

    /** Stands for a time that a sample does not have. */
    public static final long NO_TIME = Journal.NO_TIME;

    private static final int BLOCK = 64;
    private static final double[] NO_VALUES = {};
    private static final float[] NO_COSTS = {};

    private final long position;
    private final int[] regimes;
    private PackedMembers members = PackedMembers.NONE;
    private int size;
    private long start = NO_TIME;
    private long end = NO_TIME;
    private double[] statistics = NO_VALUES;
    private @Nullable PackedStatistics packed;
    private int outliers;
    private int taught;

    /** A bit for each of the members that is kept. */
    private int kept;

    /** Each sample's squared distance from its regime's place, while the hop is recent. */
    double[] distances = NO_VALUES;

    /** For each sample, what each regime costs more than the best, while the hop is recent. */
    float[] costs = NO_COSTS;

    /** What the brief and the broad window that end here add to a point; empty until worked out. */
    double[] brief = NO_VALUES;

    double[] broad = NO_VALUES;

    Hop(long position) {
        this.position = position;
        regimes = new int[LENGTH];
    }

    public Hop(DynamicsState.Hop state) {
        this(state.position());
        size = state.regimes().length;
        System.arraycopy(state.regimes(), 0, regimes, 0, size);
        start = state.start();
        end = state.end();
        statistics = state.statistics();
        outliers = state.outlierMask();
        taught = state.taughtMask();
        distances = state.distances().clone();
        costs = state.costs().clone();
        brief = state.brief();
        broad = state.broad();
        members = PackedMembers.of(position, Member.of(state.kept(), position));
        kept = members.slots();
        if (kept >>> size != 0) {
            throw new IllegalArgumentException("the hop at " + position + " keeps a sample past its end");
        }
    }

    public DynamicsState.Hop state(boolean withSamples) {
        return new DynamicsState.Hop(
                position,
                start,
                end,
                statistics(),
                Arrays.copyOf(regimes, size),
                outliers,
                taught,
                members.only(withSamples ? kept : 0).state(),
                distances.clone(),
                costs.clone(),
                brief,
                broad);
    }

    /** One that a solve may relabel on another thread. */
    public Hop copy() {
        Hop copy = new Hop(position);
        copy.members = members;
        System.arraycopy(regimes, 0, copy.regimes, 0, LENGTH);
        copy.size = size;
        copy.statistics = statistics();
        copy.outliers = outliers;
        copy.taught = taught;
        copy.kept = kept;
        return copy;
    }

    public long position() {
        return position;
    }

    public int size() {
        return size;
    }

    public double[] statistics() {
        return packed == null ? statistics : packed.unpacked();
    }

    /** Rounds its statistics and samples far below their noise, so that a stored model is small. */
    public void round(Plan plan, ChannelScales scales) {
        ChannelScales.Rounding rounding = scales.rounding();
        PackedStatistics fewer = PackedStatistics.of(statistics, plan);
        statistics = new PackedStatistics(rounding.of(fewer.levels()), fewer.moments()).unpacked();
        members = members.rounded(rounding);
    }

    /** From now on its statistics take less memory, and longer to read. */
    public void pack(Plan plan) {
        packed = PackedStatistics.of(statistics(), plan);
        statistics = NO_VALUES;
    }

    /** The regime of its middle sample. */
    public int regime() {
        return regimes[size / 2];
    }

    public int regime(int sample) {
        return regimes[sample];
    }

    boolean isAllIn(int regime) {
        int others = 0;
        for (int i = 0; i < size; i++) {
            others |= regimes[i] ^ regime;
        }
        return others == 0;
    }

    public @Nullable Member member(int sample) {
        return isKept(sample) ? members.member(sample) : null;
    }

    public double @Nullable [] row(int sample) {
        return isKept(sample) ? members.row(sample) : null;
    }

    public boolean isKept(int sample) {
        return (kept >> sample & 1) != 0;
    }

    /** Some of its kept samples, given as a bit for each. */
    PackedMembers packedMembers(int samples) {
        return members.only(samples);
    }

    public boolean isOutlier(int sample) {
        return (outliers >> sample & 1) != 0;
    }

    public int outliers() {
        return Integer.bitCount(outliers);
    }

    /** Whether a user has said which regime the sample is in. */
    public boolean isTaught(int sample) {
        return (taught >> sample & 1) != 0;
    }

    /** Whether a user has said which regime its middle sample is in. */
    public boolean isTaught() {
        return isTaught(size / 2);
    }

    /** The sample's time, if times are even within the hop; {@link #NO_TIME} if it has none. */
    public long time(int sample) {
        return start == NO_TIME || end == NO_TIME
                ? NO_TIME
                : start + Math.round((double) (end - start) * sample / Math.max(1, size - 1));
    }

    /** Makes the sample a member of the regime, unless it was taught. */
    public void assign(int sample, int regime) {
        if (!isTaught(sample)) {
            regimes[sample] = regime;
            outliers &= ~(1 << sample);
        }
    }

    public void teach(int sample, int regime) {
        taught &= ~(1 << sample);
        assign(sample, regime);
        taught |= 1 << sample;
    }

    /** Takes back what was taught of the sample. */
    public void release(int sample, int regime) {
        taught &= ~(1 << sample);
        assign(sample, regime);
    }

    /** Hands all of one regime's samples to another. */
    public void rename(int from, int to) {
        for (int i = 0; i < size; i++) {
            regimes[i] = regimes[i] == from ? to : regimes[i];
        }
    }

    /** Takes over the labels of a copy, and returns how many of its own that changes. */
    public int follow(Hop copy, IntPredicate stands) {
        int changed = 0;
        for (int i = 0; i < copy.size; i++) {
            boolean moved = copy.regimes[i] != regimes[i] || (isOutlier(i) && !copy.isOutlier(i));
            if (moved && stands.test(copy.regimes[i])) {
                changed += copy.regimes[i] == regimes[i] || isTaught(i) ? 0 : 1;
                assign(i, copy.regimes[i]);
            }
        }
        return changed;
    }

    /** Takes back a sample that it has dropped. */
    public void keep(int sample, Member member) {
        members = members.withRoom(position, 1 << sample, member);
        members.put(member);
        kept |= 1 << sample;
    }

    public void drop(int sample) {
        kept &= ~(1 << sample);
    }

    /** Frees the memory of the samples that it has dropped. */
    public void compact() {
        // Even a store of the same reference would have the collector scan each old hop again.
        if (kept != members.slots()) {
            members = members.only(kept);
        }
    }

    public void widen(int width, Plan plan) {
        rewrite(member -> member.widened(width), values -> plan.widened(values, width), plan);
    }

    /** Makes it as if the channel had sent nothing. */
    public void silence(int channel, Plan plan) {
        rewrite(member -> member.without(channel), values -> plan.silenced(values, channel), plan);
    }

    private void rewrite(UnaryOperator<Member> sample, UnaryOperator<double[]> values, Plan plan) {
        members = members.only(kept).map(sample);
        statistics = size < LENGTH ? statistics : values.apply(statistics());
        if (packed != null) {
            packed = null;
            pack(plan);
        }
    }

    void add(Member member, long time) {
        start = size == 0 ? time : start;
        end = time;
        if ((members.slots() >> size & 1) == 0) {
            members = members.withRoom(position, (1 << LENGTH) - 1, member);
        }
        members.put(member);
        kept |= 1 << size++;
    }

    /** Records the regime that a sample is given, and how well it fits there. */
    void judge(int sample, int regime, double distance, boolean outlier) {
        regimes[sample] = regime;
        distances[sample] = distance;
        outliers = outlier ? outliers | 1 << sample : outliers & ~(1 << sample);
    }

    void finish(double[] values) {
        statistics = values;
    }

    void forgetParts() {
        brief = NO_VALUES;
        broad = NO_VALUES;
    }

    void leaveRecent() {
        forgetParts();
        distances = NO_VALUES;
        costs = NO_COSTS;
    }

    /** Picks samples of hops. */
    @FunctionalInterface
    public interface Filter {
        boolean takes(Hop hop, int sample);
    }

    /** The kept samples that pass, in order. */
    public static List<Member> members(List<Hop> hops, Filter filter) {
        List<Member> members = new ArrayList<>();
        for (Hop hop : hops) {
            for (int i = hop.nextKept(0); i < hop.size; i = hop.nextKept(i + 1)) {
                if (filter.takes(hop, i)) {
                    members.add(hop.members.member(i));
                }
            }
        }
        return members;
    }

    /** The regime that most of some hops are in. */
    public static int usualRegime(List<Hop> hops) {
        int usual = 0;
        int most = 0;
        for (Map.Entry<Integer, Integer> size : sizes(hops).entrySet()) {
            if (size.getValue() > most) {
                usual = size.getKey();
                most = size.getValue();
            }
        }
        return usual;
    }

    private static Map<Integer, Integer> sizes(List<Hop> hops) {
        Map<Integer, Integer> sizes = new TreeMap<>();
        for (int from = 0, h = 1; h <= hops.size(); h++) {
            if (h == hops.size() || hops.get(h).regime() != hops.get(from).regime()) {
                sizes.merge(hops.get(from).regime(), h - from, Integer::sum);
                from = h;
            }
        }
        return sizes;
    }

    /** Its kept samples, in order. */
    List<Member> kept() {
        return members.only(kept).members();
    }

    /** The first kept sample from this one on, or the hop's length. */
    public int nextKept(int from) {
        return Integer.numberOfTrailingZeros((kept & -(1 << from)) | 1 << LENGTH);
    }

    public boolean follows(Hop other) {
        return position == other.position + LENGTH;
    }

    /** Whether nearly all of its samples are outliers, as after a move and unlike under shocks. */
    public boolean isMostlyOutliers() {
        return 8 * outliers() >= 7 * size;
    }

    /** Whether some channel sent nothing in all of it. */
    public boolean hasSilence(Plan plan) {
        int each = plan.statistics();
        for (int at = Describer.LEVEL; at < statistics.length; at += each) {
            if (Double.isNaN(statistics[at])) {
                return true;
            }
        }
        return false;
    }

    int[] silentChannels(Plan plan) {
        double[] values = statistics();
        return IntStream.range(0, values.length / plan.statistics())
                .filter(c -> Double.isNaN(values[c * plan.statistics() + Describer.LEVEL]))
                .toArray();
    }

    /** Each hop's statistics. */
    public static List<double[]> statistics(List<Hop> hops) {
        List<double[]> all = new ArrayList<>(hops.size());
        for (Hop hop : hops) {
            all.add(hop.statistics());
        }
        return all;
    }

    /** All of the hops, or else so many evenly spaced blocks of them. */
    public static List<Hop> spacedBlocks(List<Hop> hops, int most) {
        List<Hop> some = new ArrayList<>();
        for (int block : Rows.spaced((hops.size() + BLOCK - 1) / BLOCK, most)) {
            some.addAll(hops.subList(block * BLOCK, Math.min(hops.size(), (block + 1) * BLOCK)));
        }
        return some;
    }

    /** The hops that pass. */
    public static List<Hop> where(List<Hop> hops, Predicate<Hop> test) {
        List<Hop> some = new ArrayList<>(hops);
        some.removeIf(test.negate());
        return some;
    }

    /** The regimes that hops are in, in the order of their ids. */
    public static int[] regimes(List<Hop> hops) {
        return sizes(hops).keySet().stream().mapToInt(Integer::intValue).toArray();
    }
}
