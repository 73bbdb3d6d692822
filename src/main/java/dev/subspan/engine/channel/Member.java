package dev.subspan.engine.channel;

import dev.subspan.engine.state.SensorState;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A sample that a model holds on to, in the channels' own units.
 *
 * @param lagged the row with what came before it; the same array where the stream is too wide for lags
 */
public record Member(long position, double[] row, double[] lagged) {

    public static List<double[]> rows(List<Member> members) {
        return members.stream().map(Member::row).toList();
    }

    public static List<double[]> laggedRows(List<Member> members) {
        return members.stream().map(Member::lagged).toList();
    }

    /** With further channels, which it did not have. */
    public Member widened(int width) {
        double[] wider = Rows.padded(row, width, Double.NaN);
        int each = lagged.length / row.length;
        return new Member(position, wider, each == 1 ? wider : Rows.padded(lagged, each * width, Double.NaN));
    }

    public static Member of(SensorState.Row state, int lags) {
        double[] lagged = state.values();
        double[] row = lags == 0
                ? lagged
                : IntStream.range(0, lagged.length / (1 + lags))
                        .mapToDouble(c -> lagged[c * (1 + lags)])
                        .toArray();
        return new Member(state.position(), row, lagged);
    }

    public SensorState.Row state() {
        return new SensorState.Row(position, lagged);
    }

    /** Up to so many of the members, evenly spaced. */
    public static List<Member> spaced(List<Member> members, int count) {
        return members.size() <= count
                ? members
                : Arrays.stream(Rows.spaced(members.size(), count))
                        .mapToObj(members::get)
                        .toList();
    }
}
