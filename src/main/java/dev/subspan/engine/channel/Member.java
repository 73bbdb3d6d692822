package dev.subspan.engine.channel;

import dev.subspan.engine.state.DynamicsState;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A sample that a model holds on to, in the channels' own units.
 *
 * @param bands what came before it: the bands of one channel after another. They have no offset, so single precision is enough.
 */
public record Member(long position, double[] row, float[] bands) {
    public static final float[] NO_BANDS = {};

    public static List<double[]> rows(List<Member> members) {
        List<double[]> rows = new ArrayList<>(members.size());
        members.forEach(member -> rows.add(member.row));
        return rows;
    }

    public static List<double[]> laggedRows(List<Member> members) {
        List<double[]> rows = new ArrayList<>(members.size());
        members.forEach(member -> rows.add(member.lagged()));
        return rows;
    }

    /** The {@link #laggedRows} in standard units. */
    public static double[][] laggedRows(List<Member> members, ChannelScales scales) {
        double[][] rows = new double[members.size()][];
        for (int i = 0; i < rows.length; i++) {
            rows[i] = members.get(i).lagged();
            scales.standardize(rows[i], rows[i]);
        }
        return rows;
    }

    /** Each channel's value and then its bands, which are missing where the value is. */
    private double[] lagged() {
        int lags = bands.length / row.length;
        double[] lagged = new double[row.length + bands.length];
        // The channels are the inner loop, since one over a channel's few bands costs more to enter than to run.
        for (int c = 0; c < row.length; c++) {
            lagged[c * (1 + lags)] = row[c];
        }
        for (int lag = 0; lag < lags; lag++) {
            for (int c = 0; c < row.length; c++) {
                lagged[c * (1 + lags) + 1 + lag] = bands[c * lags + lag] + 0 * row[c];
            }
        }
        return lagged;
    }

    /** With a gap in the channel. */
    public Member without(int channel) {
        double[] gappy = row.clone();
        gappy[channel] = Double.NaN;
        return new Member(position, gappy, bands);
    }

    /** With further channels, which it did not have. */
    public Member widened(int width) {
        return new Member(
                position, Rows.padded(row, width, Double.NaN), Arrays.copyOf(bands, bands.length / row.length * width));
    }

    public static List<Member> of(DynamicsState.Members state, long origin) {
        int count = state.positions().length;
        List<Member> members = new ArrayList<>(count);
        for (int i = 0; i < count; i++) {
            int width = state.rows().length / count;
            int bands = state.bands().length / count;
            members.add(new Member(
                    origin + state.positions()[i],
                    Arrays.copyOfRange(state.rows(), i * width, (i + 1) * width),
                    bands == 0 ? NO_BANDS : Arrays.copyOfRange(state.bands(), i * bands, (i + 1) * bands)));
        }
        return members;
    }

    /** The origin is taken from each position, which keeps them short. */
    public static DynamicsState.Members state(List<Member> members, long origin) {
        if (members.isEmpty()) {
            return DynamicsState.Members.NONE;
        }
        int width = members.get(0).row.length;
        int bands = members.get(0).bands.length;
        int count = members.size();
        var state = new DynamicsState.Members(new long[count], new double[count * width], new float[count * bands]);
        for (int i = 0; i < count; i++) {
            state.positions()[i] = members.get(i).position - origin;
            System.arraycopy(members.get(i).row, 0, state.rows(), i * width, width);
            System.arraycopy(members.get(i).bands, 0, state.bands(), i * bands, bands);
        }
        return state;
    }

    /** Up to so many of the members, evenly spaced. */
    public static List<Member> spaced(List<Member> members, int count) {
        if (members.size() <= count) {
            return members;
        }
        List<Member> some = new ArrayList<>(count);
        for (int i : Rows.spaced(members.size(), count)) {
            some.add(members.get(i));
        }
        return some;
    }
}
