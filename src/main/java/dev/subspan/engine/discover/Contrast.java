package dev.subspan.engine.discover;

import dev.subspan.engine.channel.Member;
import dev.subspan.engine.segment.Hop;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleBiFunction;

/** How far some of a regime's samples are from its others, in the channel that differs most. */
final class Contrast {
    /** A contrast of 1 is a mean that has moved by a standard deviation, or one of these that has changed so many times. */
    private static final double SPREAD_RATIO = 1.6;

    /** The same for a channel's short-term movements, whose values are far from independent. */
    private static final double MOVEMENT_RATIO = 2.5;

    /** A difference counts only beyond so many standard errors, since many channels are tried. */
    private static final double SIGNIFICANT = 4;

    /** The first samples of a visit still show the step that began it. */
    private static final int TRANSIENT = 64;

    /** A solve may have given a visit so many hops of the next. */
    private static final int BLURRED_HOPS = 2;

    private record Moments(int count, double mean, double variance) {
        static Moments of(List<double[]> rows, int column) {
            double[] values = rows.stream()
                    .mapToDouble(row -> row[column])
                    .filter(Double::isFinite)
                    .toArray();
            double mean = Arrays.stream(values).sum() / values.length;
            double squares =
                    Arrays.stream(values).map(v -> (v - mean) * (v - mean)).sum();
            return new Moments(values.length, mean, squares / (values.length - 1));
        }

        double shift(Moments other) {
            return significant(Math.abs(mean - other.mean) / Math.sqrt(Math.max(variance, other.variance)), other);
        }

        double spread(Moments other) {
            return significant(Math.abs(Math.log(variance / other.variance)) / 2, other);
        }

        private double significant(double difference, Moments other) {
            return difference > SIGNIFICANT * Math.sqrt(1.0 / (count - 1) + 1.0 / (other.count - 1)) ? difference : 0;
        }
    }

    private Contrast() {}

    static double within(int regime, List<Hop> hops, Hop.Filter stretch) {
        List<Member> own = new ArrayList<>();
        List<Member> rest = new ArrayList<>();
        int run = 0;
        for (int h = 0; h < hops.size(); h++) {
            Hop hop = hops.get(h);
            boolean lasts = hops.subList(h, Math.min(hops.size(), h + 1 + BLURRED_HOPS)).stream()
                    .allMatch(later -> later.regime() == regime);
            for (int i = 0; i < hop.size(); i++) {
                run = hop.regime(i) == regime ? run + 1 : 0;
                Member member = run > TRANSIENT && lasts ? hop.member(i) : null;
                if (member != null && stretch.takes(hop, i)) {
                    own.add(member);
                } else if (member != null && !hop.isOutlier(i)) {
                    rest.add(member);
                }
            }
        }
        double ofValues = most(
                Member.rows(own),
                Member.rows(rest),
                (one, other) -> Math.max(one.shift(other), one.spread(other) / Math.log(SPREAD_RATIO)));
        double ofMovements = most(Member.laggedRows(own), Member.laggedRows(rest), Moments::spread);
        return Math.max(ofValues, ofMovements / Math.log(MOVEMENT_RATIO));
    }

    private static double most(
            List<double[]> some, List<double[]> others, ToDoubleBiFunction<Moments, Moments> difference) {
        double most = 0;
        for (int column = 0; !some.isEmpty() && column < some.get(0).length; column++) {
            Moments own = Moments.of(some, column);
            Moments rest = Moments.of(others, column);
            if (own.count > 2 && rest.count > 2) {
                most = Math.max(most, difference.applyAsDouble(own, rest));
            }
        }
        return most;
    }
}
